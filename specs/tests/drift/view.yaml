overlay: 1.0.0
info: {title: View, version: "1"}
actions:
  - target: "$.paths['/books/{id}'].get"
    update: {x-serializer: {view: full}}
