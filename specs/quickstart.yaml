components:
  schemas:
    Book:
      type: object
      required: [id, title, isFavorite]
      x-serializer: {model: crate::Book, create: {id: i64}}
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, maxLength: 10, x-serializer: {source: name}}
        isFavorite: {type: boolean, x-serializer: {computed: true}}
