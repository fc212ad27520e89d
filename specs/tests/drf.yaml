# The same order as in xtask/scripts/drf_verdicts.py.
openapi: 3.1.0
x-serializer: {trim: true}
components:
  schemas:
    Order:
      type: object
      required: [id, reference, email, customer, address, lines]
      x-serializer:
        input: true
        rules: ships_after_placing
      properties:
        id: {type: integer, readOnly: true}
        reference: {type: string, minLength: 3, maxLength: 8, pattern: "^[A-Z0-9]+$", x-serializer: {unique: true}}
        email: {type: string, format: email}
        customer: {type: integer, x-serializer: {relation: {to: Customer, key: customer}}}
        status: {type: string, enum: [open, paid], default: open}
        gift: {type: boolean}
        note: {type: [string, "null"], maxLength: 10}
        token: {type: string, format: uuid}
        placed: {type: string, format: date}
        shipped: {type: string, format: date}
        tags: {type: array, maxItems: 2, items: {type: string, maxLength: 3}}
        address:
          type: object
          required: [city]
          properties:
            city: {type: string}
        lines:
          type: array
          minItems: 1
          items:
            type: object
            required: [sku, quantity, price]
            properties:
              sku: {type: string, x-serializer: {validate: is_sold}}
              quantity: {type: integer, minimum: 1, maximum: 99}
              price: {type: string, format: decimal, x-serializer: {max-digits: 5, decimal-places: 2}}
    Customer:
      type: object
      required: [id]
      properties:
        id: {type: integer}
