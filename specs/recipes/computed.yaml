components:
  schemas:
    # r05
    Book:
      type: object
      required: [id, isFavorite, stock, reviews]
      x-serializer: {model: crate::computed::Book}
      properties:
        id: {type: integer}
        isFavorite: {type: boolean, x-serializer: {computed: true}}
        stock: {type: integer, x-serializer: {computed: {fallible: true}}}
        reviews:
          type: array
          items: {$ref: "#/components/schemas/Review"}
          x-serializer: {computed: {returns: "Vec<&crate::computed::Review>"}}

    # r08
    Review:
      type: object
      required: [url, isMine]
      x-serializer: {model: crate::computed::Review}
      properties:
        id: {type: integer, x-serializer: {deferred: true}}
        url: {type: string, x-serializer: {link: "/reviews/{id}"}}
        isMine: {type: boolean, x-serializer: {computed: true}}
    Permalink:
      type: object
      required: [id, url]
      x-serializer: {model: crate::computed::Book}
      properties:
        id: {type: integer}
        url: {type: string, x-serializer: {link: "/books/{id}"}}

    # r06
    Cover:
      type: object
      required: [image_sm, image_md, image_lg]
      x-serializer: {model: crate::computed::Book}
      properties:
        image_sm: {type: string, x-serializer: {computed: {hook: image, args: {width: 64, kind: png}}}}
        image_md: {type: string, x-serializer: {computed: {hook: image, args: {width: 256, kind: png}}}}
        image_lg: {type: string, x-serializer: {computed: {hook: image, args: {width: 1024, kind: jpg}}}}

    # r07
    Figures:
      type: object
      required: [id, words, minutes, sold]
      x-serializer:
        model: crate::computed::Book
        per-object: {count: usize}
        prepare: {sales: "std::collections::HashMap<i64, i64>"}
      properties:
        id: {type: integer}
        words: {type: integer, x-serializer: {computed: {uses: count}}}
        minutes: {type: integer, x-serializer: {computed: {uses: count}}}
        sold: {type: integer, x-serializer: {computed: {uses: sales}}}
    Shelf:
      type: object
      required: [books]
      x-serializer: {model: crate::computed::Shelf}
      properties:
        books: {type: array, items: {$ref: "#/components/schemas/Figures"}}
