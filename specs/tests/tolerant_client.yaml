openapi: 3.0.3
info: {title: A service that strays from its spec, version: "1"}
paths:
  /note:
    get:
      operationId: getNote
      parameters:
        - {name: Accept, in: header, required: true, schema: {type: string, enum: [application/json;version=2]}}
        - {name: theme, in: cookie, schema: {type: string}}
      responses:
        "200":
          description: The note.
          headers:
            X-Left: {schema: {type: integer}}
            X-Used: {required: true, schema: {type: integer}}
          content:
            application/json:
              schema:
                type: object
                required: [text, closed]
                properties: {text: {type: string}, closed: {type: string, nullable: true}}
            text/plain: {}
