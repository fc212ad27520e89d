openapi: 3.1.0
info: {title: The shop of the examples, version: "1"}
paths:
  /books/{id}:
    get:
      operationId: getBook
      x-serializer: {selection: true}
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}}
        - {name: limit, in: query, schema: {type: integer}}
        - {name: X-Trace, in: header, schema: {type: string}}
      responses:
        "200":
          description: The book.
          content: {application/json: {schema: {$ref: "#/components/schemas/Book"}}}
        "404": {description: There is no such book.}
components:
  schemas:
    Book:
      type: object
      required: [id, title]
      x-serializer: {key: id, create: {id: i64}, changeset: self::BookColumns}
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, maxLength: 10}
        genre: {type: string, enum: [novel, poetry]}
    OneBook:
      type: object
      required: [book]
      properties:
        book: {$ref: "#/components/schemas/Book"}
    Review:
      type: object
      required: [book]
      x-serializer: {input: true, model: self::StoredReview, create: {}}
      properties:
        book: {type: integer, x-serializer: {relation: {to: Book}}}
