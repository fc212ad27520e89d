overlay: 1.0.0
info: {title: The shop on sqlx, version: "1"}
actions:
  - target: $
    update:
      x-serializer: {connection: sqlx::SqliteConnection}
  - target: $.components.schemas.Product['x-serializer']
    update:
      changeset: crate::ProductColumns
