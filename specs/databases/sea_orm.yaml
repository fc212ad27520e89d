overlay: 1.0.0
info: {title: The shop on SeaORM, version: "1"}
actions:
  - target: $
    update:
      x-serializer: {connection: sea_orm::DatabaseTransaction}
  - target: $.components.schemas.Product['x-serializer']
    update:
      changeset: {type: crate::product::ActiveModel, set: sea_orm::Set}
