# A format has a type of its own, or is a checked string.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      properties:
        born: {type: string, format: date}
        email: {type: string, format: email}
