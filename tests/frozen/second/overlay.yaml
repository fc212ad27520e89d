overlay: 1.0.0
info: {title: Our models, version: "1"}
actions:
  - target: $
    update:
      x-serializer: {connection: "Vec<String>"}
  - target: $.components.schemas.Ticket
    update:
      x-serializer:
        model: crate::second::Ticket
        key: id
        create: {id: crate::second::TicketId}
        changeset: {type: crate::second::TicketColumns, omit: [notes]}
        views: {brief: {fields: [id, subject]}}
      properties:
        subject: {x-serializer: {trim: true, unique: true}}
        pin: {x-serializer: {before-store: scramble}}
