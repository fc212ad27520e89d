# A Box stands only where it closes a cycle.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      properties:
        parent: {$ref: "#/components/schemas/Shape"}
        children: {type: array, items: {$ref: "#/components/schemas/Shape"}}
