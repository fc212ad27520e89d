# A constant property picks the variant.
openapi: 3.1.0
components:
  schemas:
    Shape:
      oneOf:
        - {title: Dot, type: object, required: [kind], properties: {kind: {const: dot}}}
        - {title: Circle, type: object, required: [kind, radius], properties: {kind: {const: circle}, radius: {type: number}}}
