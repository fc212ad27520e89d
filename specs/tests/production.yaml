openapi: 3.2.0
info: {title: A helpdesk with what a service and an SDK need, version: "1"}
servers:
  - url: "http://127.0.0.1:{port}/{stage}"
    description: A local one.
    variables: {port: {default: "3000"}, stage: {default: live, enum: [live, test]}}
x-serializer: {shared-hooks: [known_word]}

paths:
  /tickets:
    get:
      operationId: listTickets
      tags: [tickets]
      x-serializer: {selection: true}
      parameters:
        - {name: page, in: query, schema: {type: integer}}
        - {name: page_size, in: query, schema: {type: integer}}
        - name: ordering
          in: query
          explode: false
          schema: {type: array, items: {type: string, enum: [id, -id, title, -title]}}
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/components/schemas/TicketPage"}}}
        "404": {description: There is no such page.}
    patch:
      operationId: updateTickets
      tags: [tickets]
      requestBody:
        required: true
        content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Ticket"}}}}
      responses: {"204": {description: Done.}}
  /tickets/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
    get:
      operationId: getTicket
      tags: [tickets]
      x-serializer: {selection: true}
      responses:
        "200":
          description: The ticket.
          headers: {ETag: {required: true, schema: {type: string}}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Ticket"}}}
        "304": {description: The client has it.}
    put:
      operationId: replaceTicket
      tags: [tickets]
      security: [{token: [write]}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Ticket"}}}
      responses:
        "200":
          description: The ticket.
          content: {application/json: {schema: {$ref: "#/components/schemas/Ticket"}}}
        "409": {description: It is closed.}
        "412": {description: It has changed.}
  /tickets/{id}/attachments:
    post:
      operationId: attach
      tags: [files]
      x-serializer: {stream: true}
      parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [files, note]
              properties:
                files: {type: array, maxItems: 3, items: {type: string, format: binary, maxLength: 2000000}}
                note: {type: string, maxLength: 10}
      responses: {"200": {$ref: "#/components/responses/Text"}}
  /files/{name+}:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getFile
      tags: [files]
      responses: {"200": {$ref: "#/components/responses/Text"}}
    put:
      operationId: putFile
      tags: [files]
      x-serializer: {stream: true}
      requestBody:
        required: true
        content: {application/octet-stream: {schema: {type: string, format: binary, maxLength: 5000000}}}
      responses: {"200": {$ref: "#/components/responses/Text"}}
  /files/{name}/size:
    get:
      operationId: getSize
      tags: [files]
      parameters: [{name: name, in: path, required: true, schema: {type: string}}]
      responses: {"200": {$ref: "#/components/responses/Text"}}
  /scans:
    post:
      operationId: addScan
      tags: [files]
      servers: [{url: /bulk}]
      requestBody:
        required: true
        content: {image/tiff: {schema: {type: string, format: binary, maxLength: 3000000}}}
      responses: {"200": {$ref: "#/components/responses/Text"}}
  /users/me:
    get:
      operationId: getMe
      security: [{token: []}, {app: [], key: []}, {session: []}]
      responses: {"200": {$ref: "#/components/responses/Text"}}
  /users/{id}:
    head:
      operationId: hasUser
      parameters: [{name: id, in: path, required: true, schema: {type: string}}]
      responses: {"204": {description: There is one.}}
  /builds/{id}/logs/{id}.txt:
    get:
      operationId: getLog
      parameters: [{name: id, in: path, required: true, schema: {type: string}}]
      responses: {"200": {$ref: "#/components/responses/Text"}}
  /echo:
    get:
      operationId: echo
      security: [{}, {key: []}]
      parameters:
        - {name: filter, in: query, schema: {type: object, additionalProperties: {type: string}}}
        - {name: under, in: query, allowReserved: true, schema: {type: string}}
        - {name: Via, in: header, schema: {type: string}}
        - {name: X-Auth-Token, in: header, schema: {type: string}}
        - {name: If-Modified-Since, in: header, schema: {type: string, format: date-time}}
        - {name: greeting, in: cookie, schema: {type: string}}
      responses:
        "200":
          description: What was understood.
          headers:
            Link: {schema: {type: array, items: {type: string}}}
            Last-Modified: {schema: {type: string, format: date-time}}
            Set-Cookie: {schema: {type: string}}
          content:
            application/json: {schema: {type: string, maxLength: 200}}
            "text/plain; charset=iso-8859-1": {}
  /customers:
    get:
      operationId: listCustomers
      security: [{app: []}, {key: []}]
      x-serializer:
        pages: {items: data, by: last, at: id, parameter: starting_after, more: has_more}
      parameters: [{name: starting_after, in: query, schema: {type: string}}]
      responses:
        "200":
          description: Some customers.
          content:
            application/json:
              schema:
                type: object
                required: [data, has_more]
                properties:
                  data: {type: array, items: {$ref: "#/components/schemas/Customer"}}
                  has_more: {type: boolean}
    post:
      operationId: addCustomer
      security: [{token: []}]
      parameters: [{name: Idempotency-Key, in: header, schema: {type: string}}]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                email: {type: string}
                age: {type: integer, format: uint32}
                note: {type: [string, "null"]}
                labels: {type: array, items: {type: string}}
                metadata:
                  anyOf: [{type: object, additionalProperties: {type: string}}, {type: string, enum: [""]}]
      responses:
        "200":
          description: The customer.
          content: {application/json: {schema: {$ref: "#/components/schemas/Customer"}}}
        "303":
          description: There is one already.
          headers: {Location: {required: true, schema: {type: string}}}
        default:
          description: A failure.
          content:
            application/json: {schema: {type: object, required: [why], properties: {why: {type: string}}}}
  /numbers:
    get:
      operationId: listNumbers
      security: [{app: [], key: []}]
      responses:
        "200":
          description: Some numbers.
          headers: {Link: {schema: {type: string}}}
          content: {application/json: {schema: {type: array, items: {type: integer}}}}
  /numbers/search:
    post:
      operationId: searchNumbers
      x-ms-pageable: {nextLinkName: nextLink}
      requestBody: {required: true, content: {application/json: {schema: {type: integer}}}}
      responses:
        "200":
          description: Some numbers.
          content:
            application/json:
              schema:
                type: object
                required: [value]
                properties: {value: {type: array, items: {type: integer}}, nextLink: {type: string}}
  /feed:
    get:
      operationId: getFeed
      responses:
        "200":
          description: The news.
          content:
            text/event-stream: {itemSchema: {$ref: "#/components/schemas/Customer"}}
            application/json-seq: {itemSchema: {$ref: "#/components/schemas/Customer"}}

webhooks:
  ticket.closed:
    post:
      operationId: ticketClosed
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Ticket"}}}
      responses: {"204": {description: Thanks.}}

components:
  schemas:
    Ticket:
      type: object
      required: [id, title, watchers]
      x-serializer: {model: crate::desk::Ticket, key: id, create: {id: i64, margin: Option<i64>}}
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, maxLength: 20, x-serializer: {validate: known_word}}
        watchers:
          type: array
          items: {type: integer}
          x-serializer: {relation: {to: Agent, expandable: true}}
        margin: {type: integer, readOnly: true, x-serializer: {visible: is_staff}}
    TicketV2:
      type: object
      required: [id, subject]
      x-serializer:
        model: crate::desk::Ticket
        key: id
        create: {id: i64, margin: Option<i64>, watchers: Vec<crate::desk::Agent>}
      properties:
        id: {type: integer, readOnly: true}
        subject: {type: string, x-serializer: {source: title, validate: known_word}}
    Agent:
      type: object
      required: [id]
      x-serializer: {model: crate::desk::Agent, input: false}
      properties:
        id: {type: integer}
    TicketPage:
      type: object
      required: [results]
      properties:
        next: {type: string}
        previous: {type: string}
        results: {type: array, items: {$ref: "#/components/schemas/Ticket"}}
    Customer:
      type: object
      required: [id]
      properties: {id: {type: string, minLength: 1}, name: {type: string}}
  responses:
    Text:
      description: Some text.
      content: {text/plain: {}}
  securitySchemes:
    token: {type: http, scheme: bearer}
    app: {type: apiKey, in: header, name: X-App}
    key: {type: apiKey, in: query, name: api_key}
    session: {type: apiKey, in: cookie, name: sid}
