# A default is filled in by a method, so the value is written back as it came.
openapi: 3.1.0
components:
  schemas:
    Shape:
      type: object
      properties:
        limit: {type: integer, default: 20}
