# A union that a named property gets from a pattern is only checked.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      properties:
        size: {type: number}
      patternProperties:
        "^s": {oneOf: [{type: integer}, {type: array, items: {$ref: "#/components/schemas/Shape"}}]}
