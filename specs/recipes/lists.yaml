openapi: 3.1.0
components:
  schemas:
    # r18
    Content:
      x-serializer: {model: crate::lists::Content, input: true}
      oneOf:
        - $ref: "#/components/schemas/Video"
        - $ref: "#/components/schemas/Text"
      discriminator:
        propertyName: kind
        mapping: {video: Video, text: Text}
    Video:
      type: object
      required: [kind, seconds]
      x-serializer: {model: crate::lists::Video, create: {}}
      properties:
        kind: {type: string}
        seconds: {type: integer}
    Text:
      type: object
      required: [kind, body]
      x-serializer: {model: crate::lists::Text, create: {}}
      properties:
        kind: {const: text}
        body: {type: string}

    # r19
    Album:
      type: object
      required: [tracks]
      x-serializer: {model: crate::lists::Album}
      properties:
        tracks:
          type: array
          x-serializer: {order-by: [-rating, title], filter: is_released}
          items:
            type: object
            required: [title, rating]
            x-serializer: {model: crate::lists::Track}
            properties:
              title: {type: string}
              rating: {type: number}

    # r20
    Word:
      type: object
      required: [text, length]
      x-serializer:
        model: crate::lists::Word
        views: {bare: {fields: [text]}}
      properties:
        text: {type: string, x-serializer: {source: spelling, visible: is_polite}}
        length: {type: integer, x-serializer: {computed: true}}
    Verb:
      allOf:
        - $ref: "#/components/schemas/Word"
        - type: object
          required: [past]
          properties:
            text: {x-serializer: {source: infinitive()}}
            past: {type: string}
