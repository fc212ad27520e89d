openapi: 3.1.0
info: {title: Bookshop, version: 1.0.0}
components:
  schemas:
    Book:
      type: object
      required: [id, title]
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, minLength: 1, maxLength: 100}
