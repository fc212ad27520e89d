overlay: 1.0.0
info: {title: The settings that a real service has on an order, version: "1"}
actions:
  - target: $.components.schemas.Customer.properties.name
    update: {x-serializer: {trim: true}}
  - target: $.components.schemas.Customer.properties.email
    update: {x-serializer: {case: lower}}
  - target: $.components.schemas.Address.properties.postcode
    update: {x-serializer: {validate: is_served}}
  - target: $.components.schemas.Order.properties.note
    update: {x-serializer: {writable: is_staff}}
  - target: $.components.schemas.Line
    update: {x-serializer: {key: sku}}
  - target: $.components.schemas.Line.properties.title
    update: {x-serializer: {trim: true}}
