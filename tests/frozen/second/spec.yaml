openapi: 3.1.0
info: {title: Tickets, version: "1"}
paths:
  /tickets:
    post:
      operationId: openTicket
      tags: [tickets]
      security: [{agent: []}]
      x-serializer: {view: brief}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Ticket"}}}
      responses:
        "201":
          description: The ticket.
          content: {application/json: {schema: {$ref: "#/components/schemas/OneTicket"}}}
        4XX: {description: It was refused.}
  /events/{day}:
    get:
      operationId: listEvents
      tags: [tickets]
      parameters:
        - {name: day, in: path, required: true, schema: {type: string, format: date}}
        - {name: limit, in: query, schema: {type: integer, maximum: 9, default: 5}}
      responses:
        "200":
          description: The events.
          content: {application/x-ndjson: {schema: {$ref: "#/components/schemas/Event"}}}
components:
  securitySchemes:
    agent: {type: http, scheme: bearer}
  schemas:
    Ticket:
      type: object
      required: [id, subject]
      properties:
        id: {type: integer, readOnly: true}
        subject: {type: string, minLength: 1}
        pin: {type: string, writeOnly: true}
        notes: {type: array, maxItems: 2, items: {$ref: "#/components/schemas/Note"}}
    OneTicket:
      type: object
      required: [ticket]
      properties:
        ticket: {$ref: "#/components/schemas/Ticket"}
    Note:
      type: object
      required: [text]
      x-serializer: {model: crate::second::Note, create: {}}
      properties:
        text: {type: string, pattern: '^\S', x-serializer: {messages: {required: Say something.}}}
    Event:
      oneOf:
        - $ref: "#/components/schemas/Opened"
        - $ref: "#/components/schemas/Closed"
    Opened:
      type: object
      required: [kind]
      properties:
        kind: {const: opened}
        by: {type: [string, "null"], maxLength: 3}
        check_in: {$ref: "#/components/schemas/Code"}
      patternProperties: {"^x-": {type: array, items: {type: integer, minimum: 0}}}
      additionalProperties: false
    Closed:
      type: object
      required: [kind]
      minProperties: 2
      properties:
        kind: {const: closed}
        reason: {type: string, enum: [solved, spam], x-serializer: {open: true}}
    Code: {type: string, maxLength: 2}
