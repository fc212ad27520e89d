openapi: 3.0.3
info: {title: Lenient, version: "1"}
components:
  schemas:
    Visit:
      type: object
      required: [id]
      additionalProperties: false
      properties:
        id: {type: integer, maximum: 9}
        nick: {type: string, maxLength: 3}
        state: {type: string, enum: [new, old]}
        code: {type: integer, enum: [1, 2]}
        at: {type: string, format: date-time}
        day: {type: string, format: date}
        blob: {type: string, format: byte}
        pet: {$ref: "#/components/schemas/Pet"}
    Pet:
      oneOf: [{$ref: "#/components/schemas/Cat"}, {$ref: "#/components/schemas/Dog"}]
    Cat: {type: object, required: [kind], properties: {kind: {type: string, enum: [cat]}, lives: {type: integer}}}
    Dog: {type: object, required: [kind], properties: {kind: {type: string, enum: [dog]}}}
    Brief: {type: object, properties: {id: {type: integer}}}
    Full: {type: object, properties: {id: {type: integer}, name: {type: string}}}
    Account:
      oneOf: [{$ref: "#/components/schemas/Brief"}, {$ref: "#/components/schemas/Full"}]
