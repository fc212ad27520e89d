# A named scalar is a newtype that enforces its constraints.
openapi: 3.1.0
components:
  schemas:
    Shape: {type: string, maxLength: 3}
