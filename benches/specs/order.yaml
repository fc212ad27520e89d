components:
  schemas:
    Order:
      type: object
      required: [id, placed, status, customer, shipping, lines, total]
      properties:
        id: {type: string, format: uuid}
        placed: {type: string, format: date-time}
        status: {type: string, enum: [new, paid, shipped]}
        customer: {$ref: "#/components/schemas/Customer"}
        shipping: {$ref: "#/components/schemas/Address"}
        lines: {type: array, minItems: 1, maxItems: 100, items: {$ref: "#/components/schemas/Line"}}
        total: {type: number, minimum: 0}
        note: {type: string, maxLength: 500}
    Customer:
      type: object
      required: [name, email, phone]
      properties:
        name: {type: string, minLength: 1, maxLength: 100}
        email: {type: string, format: email}
        phone: {type: string, pattern: '^\+[0-9]{7,15}$'}
    Address:
      type: object
      required: [street, city, postcode, country]
      properties:
        street: {type: string, minLength: 1, maxLength: 200}
        city: {type: string, minLength: 1, maxLength: 100}
        postcode: {type: string, minLength: 3, maxLength: 10}
        country: {type: string, pattern: '^[A-Z]{2}$'}
    Line:
      type: object
      required: [sku, title, quantity, price]
      properties:
        sku: {type: string, pattern: '^[A-Z]{3}-[0-9]{5}$'}
        title: {type: string, minLength: 1, maxLength: 200}
        quantity: {type: integer, format: int32, minimum: 1, maximum: 999}
        price: {type: number, minimum: 0, maximum: 100000}
