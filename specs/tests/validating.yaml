# Each way in which `validate` can judge a value, with `--strings compact` and `--serde`.
openapi: 3.1.0
components:
  schemas:
    Sample:
      type: object
      properties:
        text: {type: string, minLength: 2, maxLength: 3}
        word: {type: [string, "null"], pattern: '^[a-z]*$', not: {enum: [b]}}
        whole: {type: integer, format: int32, exclusiveMinimum: -2, maximum: 2.5}
        even: {type: integer, multipleOf: 2}
        real: {type: [number, "null"], minimum: 0, exclusiveMaximum: 1.5}
        listed: {type: number, enum: [0, 1.5]}
        tags: {type: array, maxItems: 2, uniqueItems: true, items: {type: [string, "null"], maxLength: 1}}
        counts: {type: object, maxProperties: 1, additionalProperties: {type: integer, maximum: 1}}
        code: {$ref: "#/components/schemas/Code"}
        either: {oneOf: [{type: integer}, {type: number, minimum: 2}]}
        next: {$ref: "#/components/schemas/Sample"}
      additionalProperties: {type: string, maxLength: 1}
    Code: {type: string, maxLength: 2}
    Id: {type: integer}
    Search:
      type: object
      properties:
        name: {type: string}
        limit: {type: integer, minimum: 0, maximum: 100}
        offset: {type: [integer, "null"]}
        price: {type: number}
        all: {type: boolean}
        size: {type: integer, enum: [1, 2]}
