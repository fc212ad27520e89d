components:
  schemas:
    Event:
      oneOf:
        - $ref: "#/components/schemas/Click"
        - $ref: "#/components/schemas/Purchase"
        - $ref: "#/components/schemas/Search"
      discriminator: {propertyName: type}
    Click:
      type: object
      required: [user, at, page, x, y, type]
      properties:
        user: {type: integer}
        at: {type: integer}
        page: {type: string}
        x: {type: integer}
        y: {type: integer}
        type: {const: Click}
    Purchase:
      type: object
      required: [user, at, items, currency, type]
      properties:
        user: {type: integer}
        at: {type: integer}
        items:
          type: array
          items:
            type: object
            required: [sku, quantity, cents]
            properties:
              sku: {type: string}
              quantity: {type: integer}
              cents: {type: integer}
        currency: {type: string}
        type: {const: Purchase}
    Search:
      type: object
      required: [user, at, query, hits, safe, type]
      properties:
        user: {type: integer}
        at: {type: integer}
        query: {type: string}
        hits: {type: integer}
        safe: {type: boolean}
        type: {const: Search}
