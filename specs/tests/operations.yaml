openapi: 3.1.0
info: {title: Operations, version: "1"}
paths:
  /simple/{one}/{list}/{map}/{exploded}:
    get:
      operationId: simple
      parameters:
        - {name: one, in: path, schema: {type: integer}}
        - {name: list, in: path, schema: &list {type: array, items: {type: string}}}
        - {name: map, in: path, schema: &size {$ref: "#/components/schemas/Size"}}
        - {name: exploded, in: path, explode: true, schema: *size}
        - {name: X-Sizes, in: header, schema: {type: array, items: {type: integer}}}
  /label/{one}/{list}/{exploded}/{map}:
    get:
      operationId: label
      parameters:
        - {name: one, in: path, style: label, schema: {type: number}}
        - {name: list, in: path, style: label, schema: *list}
        - {name: exploded, in: path, style: label, explode: true, schema: *list}
        - {name: map, in: path, style: label, explode: true, schema: *size}
  /matrix/{one}/{list}/{exploded}/{map}/{spread}:
    get:
      operationId: matrix
      parameters:
        - {name: one, in: path, style: matrix, schema: {type: string}}
        - {name: list, in: path, style: matrix, schema: *list}
        - {name: exploded, in: path, style: matrix, explode: true, schema: *list}
        - {name: map, in: path, style: matrix, schema: *size}
        - {name: spread, in: path, style: matrix, explode: true, schema: *size}
  /search:
    get:
      parameters:
        - {name: page, in: query, schema: {type: integer, minimum: 1, default: 1}}
        - {name: each, in: query, schema: *list}
        - {name: commas, in: query, explode: false, schema: *list}
        - {name: spaces, in: query, style: spaceDelimited, schema: *list}
        - {name: pipes, in: query, style: pipeDelimited, schema: *size}
        - {name: spread, in: query, schema: *size}
        - {name: deep, in: query, style: deepObject, explode: true, schema: *size}
        - {name: json, in: query, content: {application/json: {schema: *size}}}
    post:
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              properties: {plain: *list, pipes: *list, spread: *size, deep: *size}
            encoding:
              pipes: {style: pipeDelimited}
              spread: {explode: true}
              deep: {style: deepObject, explode: true}
  /pets:
    post:
      operationId: addPet
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
      responses:
        "201": {description: Added., content: {application/json: {schema: {type: object, required: [id], properties: {id: {type: integer, readOnly: true}}}}}}
        "409": {description: Known., content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
    patch:
      operationId: changePet
      requestBody: {content: {application/merge-patch+json: {schema: {$ref: "#/components/schemas/Pet"}}}}
    put:
      operationId: adopt
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                ticket: {type: integer, readOnly: true}
                pets: {type: array, items: {$ref: "#/components/schemas/Pet"}}
webhooks:
  petBorn:
    post:
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
components:
  schemas:
    Size: {type: object, properties: {w: {type: integer}, h: {type: integer}}}
    Pet:
      type: object
      required: [id, name]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, maxLength: 5}
        size: {$ref: "#/components/schemas/Size"}
        born: {type: string, format: date}
