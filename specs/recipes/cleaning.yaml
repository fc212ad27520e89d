openapi: 3.1.0
x-serializer: {trim: true}
components:
  schemas:
    # r28
    Signup:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 3}
        email: {type: string, format: email, x-serializer: {case: lower}}
        country: {type: string, enum: [DE, FR], x-serializer: {case: upper}}
        phone: {type: [string, "null"], x-serializer: {blank-as-null: true}}
        poem: {type: string, x-serializer: {trim: false}}
        password: {type: string, writeOnly: true}

    # r29
    Basket:
      type: object
      required: [ids]
      x-serializer: {model: crate::cleaning::Basket, create: {}}
      properties:
        ids: {type: array, items: {type: integer, minimum: 1}, x-serializer: {separator: ","}}

    # r30
    Trip:
      type: object
      required: [name, start, end, stops]
      x-serializer:
        model: crate::cleaning::Trip
        create: {}
        rules: [{hook: ends_after_start, fields: [start, end]}]
      properties:
        name: {type: string, x-serializer: {validate: tidy_name}}
        seats: {type: integer, maximum: 9}
        start: {type: integer}
        end: {type: integer}
        stops:
          type: array
          x-serializer: {validate-nested: is_during_trip}
          items:
            type: object
            required: [day]
            properties:
              day: {type: integer}

    # r31
    Review:
      type: object
      required: [text]
      properties:
        text:
          type: string
          maxLength: 5
          x-serializer:
            messages: {required: Say something., max_length: "Keep it to {limit} letters."}
