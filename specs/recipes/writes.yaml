components:
  schemas:
    # r23
    Account:
      type: object
      required: [id, name, password]
      x-serializer:
        model: crate::writes::Account
        # r24
        create: {id: i64, address: crate::writes::Address}
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, maxLength: 10, x-serializer: {source: login}}
        password: {type: string, format: password, minLength: 8, x-serializer: {codec: crate::writes::Hashed}}
        city: {type: string, x-serializer: {source: address.city}}

    # r25
    Profile:
      type: object
      required: [name, links, labels]
      x-serializer: {model: crate::writes::Profile, create: {}}
      properties:
        name: {type: string}
        bio: {type: string}
        theme: {type: string, default: light}
        home: {$ref: "#/components/schemas/Place"}
        links: {type: array, items: {$ref: "#/components/schemas/Place"}}
        labels: {type: object, additionalProperties: {type: integer}, maxProperties: 3}
        notes: {}
    Place:
      type: object
      required: [city]
      properties:
        city: {type: string}
        floor: {type: integer}

    # r26
    Member:
      type: object
      required: [email, handle]
      x-serializer:
        model: crate::writes::Member
        create: {}
        views: {signup: {fields: [email, handle], writable: true}}
      properties:
        email: {type: string, x-serializer: {required-on: create}}
        handle: {type: string, x-serializer: {writable-on: create}}
        plan: {type: string, default: free}

    # r27
    Post:
      type: object
      required: [title]
      x-serializer: {model: crate::writes::Post, create: {}}
      properties:
        title: {type: string}
        status: {type: string, enum: [draft, live], default: draft}
        slug: {type: string, x-serializer: {default: slug_of_title}}
        created: {type: string, format: date-time, readOnly: true, x-serializer: {default: now, writable-on: create}}
        owner: {type: integer, x-serializer: {hidden: true, default: current_user}}

    # Nothing of it is written, and its plain type holds nothing.
    Secrets:
      type: object
      x-serializer: {input: true}
      properties:
        claims: {type: object, additionalProperties: {type: integer}, writeOnly: true}
        device: {$ref: "#/components/schemas/Place", writeOnly: true}
