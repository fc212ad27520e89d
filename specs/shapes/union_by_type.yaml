# The JSON type picks the variant.
openapi: 3.1.0
components:
  schemas:
    Shape: {oneOf: [{type: string}, {type: integer}]}
