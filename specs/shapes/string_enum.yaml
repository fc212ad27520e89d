# A list of strings is an enum.
openapi: 3.1.0
components:
  schemas:
    Shape: {type: string, enum: [new, on-hold]}
