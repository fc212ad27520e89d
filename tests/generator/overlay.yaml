overlay: 1.0.0
info: {title: Our settings and repairs, version: "1"}
actions:
  - target: $.components.schemas.Pet
    update: {x-serializer: {model: crate::Pet}}
  - target: $.components.schemas.Pet.properties.tag
    update: {nullable: true}
  - target: $.components.schemas.Pet.properties.legacy
    remove: true
