# Other properties go into a map beside the fields.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      properties:
        name: {type: string}
      additionalProperties: {type: integer}
