components:
  schemas:
    # r32
    Product:
      type: object
      required: [id, name, aisle, slot]
      x-serializer:
        model: crate::storage::Product
        create: {id: i64}
        # r35
        key: id
        unique-together: [{fields: [aisle, slot]}]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, maxLength: 10, x-serializer: {unique: ignore-case}}
        aisle: {type: integer}
        slot: {type: integer}

    # r33
    Order:
      type: object
      required: [product]
      x-serializer: {model: crate::storage::Order, create: {}}
      properties:
        product: {type: integer, x-serializer: {relation: {to: Product, expandable: true}}}
        gift: {type: string, x-serializer: {relation: {to: Product, link: "/products/{id}", key: gift_id}}}
        tags:
          type: array
          items: {type: string}
          x-serializer: {relation: {to: Tag, by: name, get-or-create: true}}
    Tag:
      type: object
      required: [name]
      x-serializer: {model: crate::storage::Tag}
      properties:
        name: {type: string}

    # r34
    Invoice:
      type: object
      required: [lines]
      x-serializer: {model: crate::storage::Invoice, create: {}}
      properties:
        lines:
          type: array
          items: {$ref: "#/components/schemas/Line"}
          x-serializer: {link-existing: true}
    Line:
      type: object
      required: [id, text, total, owner]
      x-serializer: {model: crate::storage::Line, key: id, create: {id: i64, total: i64}}
      properties:
        id: {type: integer, readOnly: true}
        text: {type: string, maxLength: 10}
        total: {type: integer, readOnly: true}
        owner: {type: integer, x-serializer: {hidden: true, default: current_user, writable-on: create}}
        # r36
        discount: {type: integer, default: 0, x-serializer: {writable: is_manager}}

    # r37
    Subject:
      x-serializer: {input: true}
      oneOf:
        - {type: object, required: [book], properties: {book: {type: integer}}}
        - {type: object, required: [author], properties: {author: {type: integer}}}
