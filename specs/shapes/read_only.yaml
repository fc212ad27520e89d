# Replies and requests get a type each.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      required: [id, password]
      properties:
        id: {type: integer, readOnly: true}
        password: {type: string, writeOnly: true}
