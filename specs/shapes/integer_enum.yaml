# So is a list of integers.
openapi: 3.1.0
components:
  schemas:
    Shape: {type: integer, enum: [1, 2]}
