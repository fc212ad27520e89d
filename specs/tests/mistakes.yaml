# For the programs of tests/compile_errors, each of which gets one thing wrong.
components:
  schemas:
    Book:
      type: object
      required: [title, isNew]
      x-serializer: {model: crate::Book, input: true}
      properties:
        title: {type: string}
        isNew: {type: boolean, x-serializer: {computed: true}}
