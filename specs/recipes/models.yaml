components:
  schemas:
    # r01
    Book:
      type: object
      required: [id, title, author, tags]
      x-serializer: {model: crate::models::Book}
      properties:
        id: {type: integer}
        title: {type: string}
        subtitle: {type: string}
        author: {$ref: "#/components/schemas/Author"}
        tags: {type: array, items: {type: string}}
    Author:
      type: object
      required: [name]
      x-serializer: {model: crate::models::Author}
      properties:
        name: {type: string}
    Quote:
      type: object
      required: [text, by]
      x-serializer: {model: "crate::models::Quote<'_>"}
      properties:
        text: {type: string}
        by: {$ref: "#/components/schemas/Author"}

    # r02
    User:
      type: object
      required: [display_name, my-field, type, 2fa]
      x-serializer: {model: crate::models::User}
      properties:
        display_name: {type: string, x-serializer: {source: name}}
        my-field: {type: integer}
        type: {type: string}
        2fa: {type: boolean, x-serializer: {source: two_factor}}

    # r03
    Offer:
      type: object
      required: [author, price, editor]
      x-serializer: {model: crate::models::Book}
      properties:
        author: {type: string, x-serializer: {source: author.name}}
        price: {type: number, x-serializer: {source: discount_price()}}
        editor: {type: [string, "null"], x-serializer: {source: "editor?.name"}}
    Signing:
      x-serializer: {model: "(crate::models::Author, crate::models::User)"}
      allOf:
        - {$ref: "#/components/schemas/Author", x-serializer: {source: "0"}}
        - {$ref: "#/components/schemas/User", x-serializer: {source: "1"}}

    # r04
    Country:
      type: object
      required: [names]
      x-serializer: {model: crate::models::Country, create: {}}
      properties:
        names:
          type: object
          required: [en, fr]
          x-serializer: {source: self}
          properties:
            en: {type: string, x-serializer: {source: name_en}}
            fr: {type: string, x-serializer: {source: name_fr}}
