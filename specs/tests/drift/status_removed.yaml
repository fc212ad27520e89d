overlay: 1.0.0
info: {title: Status removed, version: "1"}
actions:
  - target: "$.paths['/books/{id}'].get.responses['404']"
    remove: true
