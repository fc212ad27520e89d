overlay: 1.0.0
info: {title: The shop on Diesel, version: "1"}
actions:
  - target: $
    update:
      x-serializer: {connection: diesel::SqliteConnection}
  - target: $.components.schemas.Product['x-serializer']
    update:
      changeset: crate::ProductColumns
