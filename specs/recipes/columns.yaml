components:
  schemas:
    # r41
    Shift:
      type: object
      required: [start, end, booked, changed, daysOff, breaks]
      x-serializer: {model: crate::columns::Shift, create: {}}
      properties:
        start: {type: string, format: date-time}
        end: {type: [string, "null"], format: date-time}
        booked: {type: string, format: date-time}
        changed: {type: string, format: date-time}
        daysOff: {type: array, items: {type: string, format: date}}
        breaks: {type: object, additionalProperties: {type: string, format: duration}}

    # r42
    User:
      type: object
      required: [id, email, friends, scores]
      x-serializer: {model: crate::columns::User, create: {id: crate::columns::UserId}}
      properties:
        id: {type: integer, readOnly: true}
        email: {type: string}
        mentor: {type: integer, x-serializer: {relation: {to: User, key: mentor_id}}}
        friends: {type: array, items: {type: integer}}
        scores: {type: object, additionalProperties: {type: integer}}
        aliases: {type: array, items: {type: string}}

    # r43
    Review:
      type: object
      required: [stars, views, price, token, extra, place]
      x-serializer: {model: crate::columns::Review, create: {}}
      properties:
        stars: {type: integer, minimum: 1, maximum: 5}
        views: {type: integer}
        price: {type: number}
        token: {type: string}
        extra: {type: object}
        place: {$ref: "#/components/schemas/Place"}
        origin: {$ref: "#/components/schemas/Place"}
    Place:
      type: object
      required: [city]
      properties:
        city: {type: string, maxLength: 10}
        floor: {type: integer}

    # r44
    Wallet:
      type: object
      required: [id, owner, limit]
      x-serializer:
        model: crate::columns::private::Wallet
        accessors: true
        constructor: open(id, owner)
        create: {id: i64}
      properties:
        id: {type: integer, readOnly: true}
        owner: {type: string, x-serializer: {setter: hand_over}}
        limit: {type: integer}
        note: {type: string}
