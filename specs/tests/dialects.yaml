# What real generators write, and mean otherwise than the letter of JSON Schema does.
openapi: 3.0.3
info: {title: Dialects, version: "1"}
components:
  schemas:
    Pet:
      type: object
      required: [type]
      properties: {type: {type: string}}
      discriminator: {propertyName: type}
    Cat: {allOf: [{$ref: "#/components/schemas/Pet"}, {type: object, properties: {lives: {type: integer}}}]}
    Dog: {allOf: [{$ref: "#/components/schemas/Pet"}, {type: object, properties: {bark: {type: string}}}]}
    Found: {oneOf: [{$ref: "#/components/schemas/Cat"}, {$ref: "#/components/schemas/Dog"}]}
    Entity: {type: object, additionalProperties: false, properties: {id: {type: string}}}
    Invoice:
      allOf:
        - $ref: "#/components/schemas/Entity"
        - {type: object, additionalProperties: false, properties: {total: {type: number}}}
    Long: {type: string, pattern: '^.{1,262144}$'}
    Printable: {type: string, pattern: '^[^\p{C}]{1,2048}$'}
    Words: {type: string, pattern: '^(\p{L}{1,2000} ?){1,3}$'}
    FileName: {type: string, pattern: '^[^/\000-\037]+$'}
    Rule: {type: string, format: regex}
