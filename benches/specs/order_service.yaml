overlay: 1.0.0
info: {title: Two operations on orders, version: "1"}
actions:
  - target: $
    update:
      openapi: 3.1.0
      paths:
        /orders:
          post:
            operationId: createOrder
            requestBody:
              required: true
              content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}
            responses:
              "201":
                description: The order.
                content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}
          get:
            operationId: listOrders
            responses:
              "200":
                description: A hundred orders.
                content:
                  application/json:
                    schema: {type: array, items: {$ref: "#/components/schemas/Order"}}
