# For tests/compile_errors/drift. Each overlay beside it makes one edit.
openapi: 3.1.0
paths:
  /books/{id}:
    get:
      operationId: getBook
      x-serializer: {view: brief}
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}}
        - {name: draft, in: query, schema: {type: boolean}}
      responses:
        "200": {content: {application/json: {schema: {$ref: "#/components/schemas/Book"}}}}
        "404": {}
  /notes:
    post:
      operationId: addNote
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Note"}}}}
      responses:
        "201": {content: {application/json: {schema: {$ref: "#/components/schemas/Note"}}}}
components:
  schemas:
    Book:
      type: object
      required: [title]
      x-serializer: {model: crate::Book, views: {brief: {}, full: {}}}
      properties: {title: {type: string}}
    Note: {type: string}
    Stars: {type: integer}
  securitySchemes:
    token: {type: http, scheme: bearer}
