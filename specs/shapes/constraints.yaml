# What a type cannot say becomes a check.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      additionalProperties: false
      properties:
        isbn: {type: string, pattern: '^\d{13}$'}
        tags: {type: array, maxItems: 2, items: {type: string, minLength: 1}}
