# For examples/databases. Each overlay adds what one library needs.
openapi: 3.1.0
info: {title: Shop, version: "1"}
components:
  schemas:
    Product:
      type: object
      required: [id, name, status, price, stock, released, details]
      x-serializer: {model: crate::Product}
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, maxLength: 20, x-serializer: {unique: true}}
        status: {type: string, enum: [draft, live], x-serializer: {model: crate::Status}}
        price: {type: string, format: decimal}
        stock: {type: integer, minimum: 0}
        released: {type: string, format: date-time}
        successor: {type: [integer, "null"]}
        details: {$ref: "#/components/schemas/Details"}
    Details:
      type: object
      required: [color]
      properties:
        color: {type: string}
        grams: {type: integer, minimum: 1}
