# An array whose items each have their own type is a tuple struct.
openapi: 3.1.0
components:
  schemas:
    Shape: {type: array, prefixItems: [{type: string}, {type: integer}], items: false, minItems: 2}
