openapi: 3.1.0
info: {title: Edition 2, version: "1"}
components:
  schemas:
    JobState:
      type: integer
      enum: [0, 1]
      x-enum-varnames: [Queued, Done]
    Tier: {type: string, enum: [free, paid], x-ms-enum: {name: Tier, modelAsString: true}}
    Ordering: {type: string, enum: [-created, created, A+]}
    Phase: {type: string, enum: [PHASE_NEW, PHASE_OLD]}
    Port: {x-kubernetes-int-or-string: true}
    Resource:
      type: object
      properties: {kind: {type: string}}
      x-kubernetes-preserve-unknown-fields: true
    Counters:
      type: object
      properties:
        either: {type: [integer, string], format: int32, maximum: 9}
        number: {type: number, format: int64}
        quoted: {type: string, format: int64}
    Route:
      type: object
      properties:
        from: &point {type: object, required: [x], properties: {x: {type: integer}}}
        to: *point
    Token: {type: string, format: uuid}
    Slug: {type: string, pattern: "^[a-z]+$"}
    Content: {oneOf: [{type: string}, {type: array, items: {type: string}}]}
    ChatMessage:
      oneOf:
        - $ref: "#/components/schemas/ChatUserMessage"
        - $ref: "#/components/schemas/ChatToolMessage"
      discriminator:
        propertyName: role
        mapping: {user: ChatUserMessage, tool: ChatToolMessage}
    ChatUserMessage:
      type: object
      required: [role, content]
      properties: {role: {type: string}, content: {$ref: "#/components/schemas/Content"}}
    ChatToolMessage:
      type: object
      required: [role, done]
      properties: {role: {type: string}, done: {const: true}}
    Ledger:
      type: object
      required: [balance, limit]
      x-serializer: {model: crate::edition::Ledger, create: {}}
      properties:
        balance: {type: string, format: int64}
        limit: {type: [integer, string], format: int32, minimum: 0}
