# The parts of an allOf are merged into one struct.
openapi: 3.1.0
components:
  schemas:
    Named:
      type: object
      required: [name]
      properties: {name: {type: string}}
    Shape:
      allOf:
        - $ref: "#/components/schemas/Named"
        - {type: object, properties: {age: {type: integer}}}
