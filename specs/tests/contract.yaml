# A service with every style, place and kind of body. Each `echo` operation replies with what it got.
openapi: 3.2.0
info: {title: Contract, version: "1"}

paths:
  /styles/{simple}/{simpleList}/{simpleObject}/{explodedObject}/{label}/{labelList}/{dottedList}/{dottedObject}/{matrix}/{matrixList}/{eachList}/{eachObject}:
    get:
      operationId: echoPath
      tags: [echo]
      parameters:
        - {name: simple, in: path, required: true, schema: {type: string}}
        - {name: simpleList, in: path, required: true, schema: {$ref: "#/components/schemas/Words"}}
        - {name: simpleObject, in: path, required: true, schema: {$ref: "#/components/schemas/Pair"}}
        - {name: explodedObject, in: path, required: true, explode: true, schema: {$ref: "#/components/schemas/Pair"}}
        - {name: label, in: path, required: true, style: label, schema: {type: string}}
        - {name: labelList, in: path, required: true, style: label, schema: {$ref: "#/components/schemas/Words"}}
        - {name: dottedList, in: path, required: true, style: label, explode: true, schema: {type: array, items: {type: number}}}
        - {name: dottedObject, in: path, required: true, style: label, explode: true, schema: {$ref: "#/components/schemas/Pair"}}
        - {name: matrix, in: path, required: true, style: matrix, schema: {type: string}}
        - {name: matrixList, in: path, required: true, style: matrix, schema: {$ref: "#/components/schemas/Words"}}
        - {name: eachList, in: path, required: true, style: matrix, explode: true, schema: {$ref: "#/components/schemas/Words"}}
        - {name: eachObject, in: path, required: true, style: matrix, explode: true, schema: {$ref: "#/components/schemas/Pair"}}
      responses: {200: {$ref: "#/components/responses/Echo"}}
  /query:
    get:
      operationId: echoQuery
      tags: [echo]
      parameters:
        - {name: text, in: query, schema: {type: string}}
        - {name: "odd name[]&", in: query, schema: {type: string}}
        - {name: number, in: query, schema: {type: [number, "null"]}}
        - {name: flag, in: query, schema: {type: boolean}}
        - {name: each, in: query, schema: {$ref: "#/components/schemas/Words"}}
        - {name: commas, in: query, explode: false, schema: {$ref: "#/components/schemas/Words"}}
        - {name: spaces, in: query, style: spaceDelimited, schema: {$ref: "#/components/schemas/Words"}}
        - {name: pipes, in: query, style: pipeDelimited, schema: {$ref: "#/components/schemas/Words"}}
        - {name: joined, in: query, explode: false, schema: {$ref: "#/components/schemas/Pair"}}
        - {name: spread, in: query, schema: {$ref: "#/components/schemas/Pair"}}
        - {name: deep, in: query, style: deepObject, schema: {$ref: "#/components/schemas/Nest"}}
        - {name: json, in: query, content: {application/json: {schema: {$ref: "#/components/schemas/Nest"}}}}
      responses: {200: {$ref: "#/components/responses/Echo"}}
  /headers:
    get:
      operationId: echoHeaders
      tags: [echo]
      parameters:
        - {name: X-Text, in: header, schema: {type: string}}
        - {name: X-List, in: header, schema: {$ref: "#/components/schemas/Words"}}
        - {name: X-Object, in: header, schema: {$ref: "#/components/schemas/Pair"}}
        - {name: X-Exploded, in: header, explode: true, schema: {$ref: "#/components/schemas/Pair"}}
        - {name: X-Json, in: header, content: {application/json: {schema: {$ref: "#/components/schemas/Pair"}}}}
        - {name: text, in: cookie, schema: {type: string}}
        - {name: each, in: cookie, schema: {$ref: "#/components/schemas/Words"}}
        - {name: commas, in: cookie, explode: false, schema: {type: array, items: {type: integer}}}
      responses:
        200:
          description: The headers and the cookies.
          headers:
            X-Text: {schema: {type: string}}
            X-List: {schema: {$ref: "#/components/schemas/Words"}}
            Set-Cookie: {schema: {$ref: "#/components/schemas/Words"}}
          content: {application/json: {}}
  /form:
    post:
      operationId: echoForm
      tags: [echo]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                text: {type: string}
                count: {type: [integer, "null"]}
                each: {$ref: "#/components/schemas/Words"}
                commas: {$ref: "#/components/schemas/Words"}
                object: {$ref: "#/components/schemas/Nest"}
                objects: {type: array, items: {$ref: "#/components/schemas/Pair"}}
                deep: {$ref: "#/components/schemas/Nest"}
                indexed: {$ref: "#/components/schemas/Words"}
                json: {$ref: "#/components/schemas/Words"}
            encoding:
              commas: {explode: false}
              deep: {style: deepObject}
              indexed: {style: deepObject}
              json: {contentType: application/json}
      responses: {200: {$ref: "#/components/responses/Echo"}}
  /multipart:
    post:
      operationId: echoMultipart
      tags: [echo]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                text: {type: string}
                count: {type: integer}
                each: {$ref: "#/components/schemas/Words"}
                object: {$ref: "#/components/schemas/Nest"}
                objects: {type: array, items: {$ref: "#/components/schemas/Pair"}}
                file: {type: string, format: binary}
                files: {type: array, items: {type: string, format: binary}}
      responses: {200: {$ref: "#/components/responses/Echo"}}
  /body:
    put:
      operationId: echoBody
      tags: [echo]
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Nest"}}
          application/jsonl: {itemSchema: {$ref: "#/components/schemas/Pair"}}
          text/plain: {schema: {type: string, maxLength: 50}}
          image/*: {schema: {type: string, format: binary, maxLength: 50}}
      responses:
        200:
          description: The body.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Nest"}}
            application/jsonl: {itemSchema: {$ref: "#/components/schemas/Pair"}}
            text/plain: {}
            image/*: {}
        204: {description: There was none.}
  /events:
    post:
      operationId: echoEvents
      tags: [echo]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Words"}}}
      parameters: [{name: as, in: query, required: true, schema: {type: string, enum: [json, text, whole]}}]
      responses:
        200: {description: As JSON., content: {text/event-stream: {schema: {$ref: "#/components/schemas/Pair"}}}}
        201: {description: As text., content: {text/event-stream: {}}}
        202:
          description: With all fields.
          content:
            text/event-stream:
              itemSchema:
                type: object
                required: [data]
                properties: {data: {type: string}, event: {type: string}, retry: {type: integer}}

  /files/latest:
    get: {operationId: latestFile, tags: [files], responses: {200: {$ref: "#/components/responses/Echo"}}}
  /files/{id}.json:
    get: {operationId: fileAsJson, tags: [files], parameters: [{name: id, in: path, required: true, schema: {type: integer}}], responses: {200: {$ref: "#/components/responses/Echo"}}}
  /files/{name}:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    get: {operationId: getFile, tags: [files], responses: {200: {$ref: "#/components/responses/Echo"}}}
    delete:
      operationId: deleteFile
      tags: [files]
      responses:
        204: {description: It is gone.}
        404: {description: There was none.}
        4XX: {description: It stays., content: {application/problem+json: {schema: {$ref: "#/components/schemas/Pair"}}}}
  /files/{base}...{head}/:compare/é?diff:
    get:
      operationId: compareFiles
      tags: [files]
      parameters:
        - {name: base, in: path, required: true, schema: {type: string}}
        - {name: head, in: path, required: true, schema: {type: string}}
      responses: {200: {$ref: "#/components/responses/Echo"}}

  /vault:
    get:
      operationId: peek
      security: [{}, {token: []}]
      responses: {200: {$ref: "#/components/responses/Echo"}}
    post:
      operationId: deposit
      security: [{oauth: [read, write]}, {login: []}, {key: [], session: []}, {signed: []}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Pair"}}}}
      responses: {200: {$ref: "#/components/responses/Echo"}}

  /notes:
    get:
      operationId: listNotes
      tags: [notes]
      x-serializer: {view: brief, selection: true}
      responses:
        200:
          description: All of them.
          content:
            application/json:
              schema: {type: object, required: [notes, count], properties: {notes: {type: array, items: {$ref: "#/components/schemas/Note"}}, count: {type: integer}}}
            application/x-ndjson: {schema: {$ref: "#/components/schemas/Note"}}
    post:
      operationId: addNote
      tags: [notes]
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/OneNote"}}}}
      responses: {201: {description: The note., content: {application/json: {schema: {$ref: "#/components/schemas/OneNote"}}}}}
    put:
      operationId: changeNote
      tags: [notes]
      requestBody: {content: {application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/Note"}}}}
      responses: {200: {description: The note., content: {application/json: {schema: {$ref: "#/components/schemas/Note"}}}}}
  /notes/batch:
    post:
      operationId: addNotes
      tags: [notes]
      requestBody: {required: true, content: {application/json: {schema: {type: array, maxItems: 2, items: {$ref: "#/components/schemas/Note"}}}}}
      responses: {201: {description: The notes., content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Note"}}}}}}

components:
  schemas:
    Words: {type: array, items: {type: string}}
    Pair: {type: object, required: [word, size], properties: {word: {type: string}, size: {type: integer}}}
    Nest:
      type: object
      required: [pair]
      properties:
        pair: {$ref: "#/components/schemas/Pair"}
        words: {$ref: "#/components/schemas/Words"}
        pairs: {type: array, items: {$ref: "#/components/schemas/Pair"}}
        sizes: {type: object, additionalProperties: {type: integer}}
    Note:
      type: object
      required: [id, text, length]
      x-serializer: {model: crate::service::Note, create: {id: i64}, views: {brief: {omit: [text]}}}
      properties:
        id: {type: integer, readOnly: true}
        text: {type: string, minLength: 1}
        length: {type: integer, x-serializer: {computed: true}}
    OneNote: {type: object, required: [note], properties: {note: {$ref: "#/components/schemas/Note"}}}
  responses:
    Echo: {description: What the handler got., content: {application/json: {}}}
  securitySchemes:
    token: {type: http, scheme: bearer}
    login: {type: http, scheme: basic}
    key: {type: apiKey, in: header, name: X-Key}
    session: {type: apiKey, in: cookie, name: session}
    signed: {type: apiKey, in: query, name: signature}
    oauth: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {read: Reading., write: Writing.}}}}
