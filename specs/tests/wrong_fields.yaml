# For those programs of tests/compile_errors in which one field has the wrong type.
components:
  schemas:
    Ticket:
      type: object
      required: [id, title, place]
      x-serializer: {model: crate::Ticket, create: {id: crate::Id}, key: id}
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, x-serializer: {trim: true}}
        place: {$ref: "#/components/schemas/Place"}
        assignee: {type: [integer, "null"], x-serializer: {relation: {to: User}}}
    Place:
      type: object
      required: [room]
      x-serializer: {model: crate::Place, create: {}}
      properties:
        room: {type: string}
    User:
      type: object
      required: [id]
      x-serializer: {model: crate::User}
      properties:
        id: {type: integer}
