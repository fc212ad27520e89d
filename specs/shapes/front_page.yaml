# The type on the front page of the generator's documentation.
components:
  schemas:
    Book:
      type: object
      required: [title]
      properties:
        title: {type: string, maxLength: 10}
