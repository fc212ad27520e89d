# Operations with awkward names, paths and replies, in edition 1.
openapi: 3.2.0
info: {title: Odd, version: "1"}
x-serializer: {connection: String}
paths:
  /a/{id}:
    get:
      operationId: default
      parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
    head:
      operationId: report
      parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
      responses: {200: {content: {application/json: {schema: {type: string}}}}}
  /a/{self}:
    parameters: [{name: self, in: path, required: true, schema: {type: string}}]
    additionalOperations:
      PURGE:
        operationId: type
        parameters:
          - {name: self, in: query, required: true, schema: {type: string}}
          - {name: body, in: header, required: true, schema: {type: string}}
        requestBody: {required: true, content: {application/xml: {}}}
        security: [{JWT: []}, {tls: []}]
        responses: {299: {}, 2XX: {content: {text/plain: {schema: {type: integer}}}}}
  /*/a b/{{x:
    get: {operationId: Send, responses: {200: {content: {"*/*": {schema: {$ref: "#/components/schemas/Result"}}}}}}
  /tags:
    get:
      operationId: listTags
      responses:
        200: {content: {application/json: {schema: {$ref: "#/components/schemas/Outer"}}}}
        409: {content: {application/json: {schema: {$ref: "#/components/schemas/Label"}}}}
components:
  schemas:
    Credentials: {type: string}
    Send: {type: string}
    Result: {type: object, properties: {a: {type: string}}}
    Outer: {type: object, required: [data], properties: {data: {$ref: "#/components/schemas/Inner"}}}
    Inner: {type: object, required: [models], properties: {models: {type: array, items: {$ref: "#/components/schemas/Tag"}}}}
    Tag:
      type: object
      required: [uses]
      x-serializer: {model: crate::oddities::Tag, prepare: {total: usize}}
      properties: {uses: {type: integer, x-serializer: {computed: {uses: total}}}}
    Label:
      type: object
      required: [text]
      x-serializer: {model: "crate::oddities::Label<'_>"}
      properties: {text: {type: string}}
  securitySchemes:
    JWT: {type: http, scheme: bearer}
    tls: {type: mutualTLS}
