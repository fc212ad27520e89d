openapi: 3.1.0
info: {title: Crews, version: "1"}
servers: [{url: "http://127.0.0.1:{port}", variables: {port: {default: "80"}}}]
x-serializer: {refusals: Trouble}
paths:
  /crews/{id}:
    put:
      operationId: replaceCrew
      parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
      requestBody: &sailor
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Sailor"}}}
      responses:
        "200":
          description: The crew.
          content:
            application/json:
              schema: {type: object, additionalProperties: {$ref: "#/components/schemas/Sailor"}}
        "404":
          description: There is none.
          content: {application/json: {schema: {$ref: "#/components/schemas/Trouble"}}}
  /ports:
    get:
      operationId: listPorts
      x-serializer: {pages: {items: names, by: token, at: next, parameter: after}}
      parameters: [{name: after, in: query, schema: {type: string}}]
      responses:
        "200":
          description: Some ports.
          content:
            application/json:
              schema:
                type: object
                required: [names]
                properties: {names: {type: array, items: {type: string}}, next: {type: string}}
  /charts/{name+}:
    put:
      operationId: putChart
      x-serializer: {stream: true}
      parameters: [{name: name, in: path, required: true, schema: {type: string}}]
      requestBody:
        required: true
        content: {application/octet-stream: {schema: {type: string, format: binary, maxLength: 9}}}
      responses: {"200": {description: Its size., content: {text/plain: {}}}}
webhooks:
  hired:
    post:
      operationId: hired
      requestBody: *sailor
      responses: {"204": {description: Thanks.}}
components:
  schemas:
    Sailor:
      type: object
      required: [name, rank]
      x-serializer: {model: crate::third::Sailor, create: {wage: Option<i64>}}
      properties:
        name: {type: string, minLength: 1, x-serializer: {trim: true}}
        rank: {type: integer, minimum: 1, maximum: 9, default: 1, x-serializer: {required-on: replace}}
        wage: {type: integer, x-serializer: {visible: is_purser}}
    Trouble:
      type: object
      required: [why]
      properties: {why: {type: string}}
