overlay: 1.0.0
info: {title: Lines that have a setting and no key, and so are matched by content, version: "1"}
actions:
  - target: $.components.schemas.Line.properties.title
    update: {x-serializer: {trim: true}}
