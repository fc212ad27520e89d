components:
  schemas:
    # r38
    Everything:
      type: object
      x-serializer: {model: crate::kinds::Everything, input: true}
      properties:
        boolean: {type: boolean}
        string: {type: string, maxLength: 3}
        email: {type: string, format: email}
        regex: {type: string, pattern: '^\d{3}$'}
        slug: {type: string, pattern: '^[-\w]+$'}
        url: {type: string, format: uri}
        uuid: {type: string, format: uuid}
        ip: {type: string, format: ip}
        path: {type: string, pattern: '^[a-z]+/[a-z]+\.txt$'}
        integer: {type: integer, format: int32}
        float: {type: number}
        decimal: {type: string, format: decimal, x-serializer: {max-digits: 5, decimal-places: 2}}
        amount: {type: number, format: decimal, x-serializer: {max-digits: 5, decimal-places: 2}}
        date: {type: string, format: date}
        time: {type: string, format: time}
        moment: {type: string, format: date-time}
        duration: {type: string, format: duration}
        choice: {type: string, enum: [a, b]}
        choices: {type: array, uniqueItems: true, items: {type: string, enum: [a, b]}}
        list: {type: array, items: {type: integer}}
        dict: {type: object, additionalProperties: {type: boolean}}
        json: {}
        bytes: {type: string, format: byte}
