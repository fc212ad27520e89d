overlay: 1.0.0
info: {title: Parameter removed, version: "1"}
actions:
  - target: "$.paths['/books/{id}'].get.parameters[1]"
    remove: true
