# An object with a required, an optional and a nullable property.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      required: [id, note]
      properties:
        id: {type: integer}
        nickName: {type: string}
        note: {type: [string, "null"]}
        rating: {type: [number, "null"]}
