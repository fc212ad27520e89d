components:
  schemas:
    # r39
    Search:
      type: object
      required: [a]
      x-serializer: {input: true}
      properties:
        a: {type: integer, minimum: 1}
        exact: {type: boolean, default: false}
        tags: {type: array, items: {type: string, maxLength: 3}}
        near:
          type: array
          items: {type: object, properties: {city: {type: string}, km: {type: number}}}

    # r40
    Portrait:
      type: object
      required: [image]
      x-serializer: {input: true}
      properties:
        width: {type: integer}
        image:
          type: string
          format: binary
          maxLength: 100
          contentMediaType: image/*
          x-serializer: {image: true}
        attachments: {type: array, items: {type: string, format: binary}}
