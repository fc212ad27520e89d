openapi: 3.2.0
info: {title: Forms, version: "1"}
paths:
  /reports:
    get:
      operationId: findReports
      parameters:
        - {name: note, in: query, schema: {type: string}}
        - {name: count, in: query, schema: {type: integer}}
        - {name: cities, in: query, schema: {type: array, items: {type: string}}}
    post:
      operationId: report
      requestBody:
        content:
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Report"}
            encoding:
              photo: {contentType: "image/png, image/jpeg"}
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/Report"}
      responses:
        "201":
          description: Filed.
          headers:
            X-Remaining: {required: true, schema: {type: integer, minimum: 0}}
            X-Labels: {schema: &texts {type: array, items: {type: string}}}
      callbacks:
        done:
          "{$request.body#/url}":
            post:
              requestBody:
                content:
                  application/json:
                    schema: {type: object, required: [ok], properties: {ok: {type: boolean}}}
    put:
      operationId: piped
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/Report"}
            encoding:
              cities: {style: pipeDelimited, explode: false}
              place: {contentType: application/json}
    patch:
      operationId: relabel
      requestBody:
        content:
          application/merge-patch+json:
            schema:
              type: object
              properties:
                labels: {type: object, additionalProperties: {type: string}}
                places: {type: object, additionalProperties: {$ref: "#/components/schemas/Place"}}
              additionalProperties: {type: integer}
  /trips/{cities}:
    get:
      operationId: trips
      parameters:
        - {name: cities, in: path, required: true, schema: *texts}
        - {name: via, in: query, explode: false, schema: *texts}
        - {name: code, in: query, content: {text/plain: {schema: {type: string, maxLength: 3}}}}
        - name: filter
          in: query
          required: true
          schema:
            type: object
            properties: {km: {type: integer}}
            additionalProperties: {type: string}
        - {name: X-Tags, in: header, schema: *texts}
      responses:
        "200":
          description: One to a line.
          content:
            application/jsonl: {$ref: "#/components/mediaTypes/Places"}
components:
  mediaTypes:
    Places: {itemSchema: {$ref: "#/components/schemas/Place"}}
  schemas:
    Place:
      type: object
      required: [city]
      properties: {city: {type: string}, km: {type: number}}
    Report:
      type: object
      properties:
        note: {type: string}
        'say "hi"': {type: string}
        count: {type: integer}
        urgent: {type: boolean}
        day: {type: string, format: date}
        size: {type: string, enum: [s, m]}
        cities: *texts
        ids: {type: array, items: {type: integer}}
        place: {$ref: "#/components/schemas/Place"}
        stops: {type: array, items: {$ref: "#/components/schemas/Place"}}
        photo: {type: string, format: binary}
        papers: {type: array, uniqueItems: true, items: {type: string, format: binary, maxLength: 2000}}
