# For those programs of tests/compile_errors that are about edition 2.
components:
  schemas:
    Account:
      type: object
      required: [limit]
      x-serializer: {model: crate::Account, accessors: true, input: true}
      properties:
        limit: {type: integer}
