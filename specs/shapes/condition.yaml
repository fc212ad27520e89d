# A condition is a check of the whole object.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      properties:
        card: {type: string}
        expiry: {type: string}
      dependentRequired: {card: [expiry]}
