components:
  schemas:
    Book:
      type: object
      required: [id, title, isbn, summary, pages, tags, author, isFavorite, salePrice]
      x-serializer: {model: crate::books::Book}
      properties:
        id: {type: integer}
        title: {type: string}
        isbn: {type: string}
        summary: {type: string}
        pages: {type: integer}
        tags: {type: array, items: {type: string}}
        author: {$ref: "#/components/schemas/Author"}
        isFavorite: {type: boolean, x-serializer: {computed: true}}
        salePrice: {type: integer, x-serializer: {computed: true}}
    Author:
      type: object
      required: [id, name, country]
      x-serializer: {model: crate::books::Author}
      properties:
        id: {type: integer}
        name: {type: string}
        country: {type: string}
