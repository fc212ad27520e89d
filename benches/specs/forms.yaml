openapi: 3.1.0
paths:
  /books:
    get:
      operationId: search
      parameters:
        - {name: q, in: query, required: true, schema: {type: string, maxLength: 100}}
        - {name: page, in: query, schema: {type: integer, minimum: 1}}
        - {name: per_page, in: query, schema: {type: integer, minimum: 1, maximum: 100}}
        - {name: sort, in: query, schema: {type: string, enum: [title, price]}}
        - {name: in_stock, in: query, schema: {type: boolean}}
        - {name: max_price, in: query, schema: {type: number, minimum: 0}}
        - {name: tags, in: query, schema: {type: array, items: {type: string}}}
    post:
      operationId: upload
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              required: [title, cover]
              properties:
                title: {type: string}
                cover: {type: string, format: binary, maxLength: 10000000}
