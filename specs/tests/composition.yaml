# Unions, inheritance and null, as OpenAPI 3.0 has them.
openapi: 3.0.3
info: {title: Composition, version: "1"}
components:
  schemas:
    # A parent that lists the children which extend it.
    Payment:
      type: object
      required: [method]
      properties:
        method: {type: string}
        note: {type: string}
      oneOf:
        - $ref: "#/components/schemas/Card"
        - $ref: "#/components/schemas/Voucher"
      discriminator:
        propertyName: method
        mapping:
          debit: "#/components/schemas/Card"
          credit: "#/components/schemas/Card"
          voucher: Voucher
    Card:
      allOf:
        - $ref: "#/components/schemas/Payment"
        - {type: object, required: [digits], properties: {digits: {type: integer}}}
    Voucher:
      allOf:
        - $ref: "#/components/schemas/Payment"
        - {type: object, properties: {code: {type: string}}}

    # A parent that does not.
    Shelf:
      type: object
      required: [holds]
      properties:
        holds: {$ref: "#/components/schemas/Medium"}
    Medium:
      type: object
      required: [medium]
      properties:
        medium: {type: string}
      discriminator: {propertyName: medium}
    Disc:
      allOf:
        - $ref: "#/components/schemas/Medium"
        - {type: object, required: [minutes], properties: {minutes: {type: integer}}}

    Door:
      oneOf:
        - {type: object, required: [state, angle], properties: {state: {type: string, enum: [open]}, angle: {type: integer, maximum: 180}}}
        - {type: object, required: [state], properties: {state: {type: string, enum: [shut]}}}
    Code:
      anyOf:
        - {type: string, minLength: 5}
        - {type: string, pattern: "^#"}
    Rating:
      allOf:
        - {type: object, properties: {stars: {type: integer, maximum: 5}}}
        - {type: object, required: [stars], properties: {stars: {type: integer, minimum: 2}}}
    Contradiction:
      allOf:
        - {type: object, properties: {side: {enum: [left]}, turns: {type: integer}}}
        - {type: object, properties: {side: {enum: [right]}}}
    Contact:
      oneOf:
        - {type: object, required: [schema, phone], properties: {schema: {enum: [2]}, phone: {type: string}}}
        - {type: object, required: [schema, post], properties: {schema: {enum: [2]}, post: {type: string, maxLength: 5}}}
    Size:
      anyOf:
        - {type: object, required: [width], properties: {width: {type: integer}}}
        - {type: object, required: [width, height], properties: {width: {type: integer}, height: {type: integer}}}
    Loan:
      type: object
      required: [shelf]
      properties:
        shelf: {nullable: true, allOf: [{$ref: "#/components/schemas/Shelf"}]}
        spare: {nullable: true, $ref: "#/components/schemas/Door"}
        cover:
          nullable: true
          oneOf:
            - $ref: "#/components/schemas/Cover"
            - $ref: "#/components/schemas/Unset"
            - $ref: "#/components/schemas/Nothing"
    Cover: {type: string, enum: [hard, soft]}
    Unset: {enum: [""]}
    Nothing: {enum: [null]}
    Floor: {type: integer, enum: [-2, 0, 7]}
    Remark: {type: string, maxLength: 3, nullable: true}

    # Every branch holds the union again, and none can be told by a tag.
    Nest:
      oneOf:
        - {type: object, required: [a], properties: {inner: {$ref: "#/components/schemas/Nest"}, a: {type: integer}}}
        - {type: object, required: [b], properties: {inner: {$ref: "#/components/schemas/Nest"}, b: {type: integer}}}
        - {type: object, required: [c], properties: {inner: {$ref: "#/components/schemas/Nest"}, c: {type: integer}}}
    NotNest:
      not: {$ref: "#/components/schemas/Nest"}
