# What a request leaves of a model: its defaults, its keys, its nested models and its changesets.
components:
  schemas:
    Ticket:
      type: object
      required: [subject, tags, priority, queue, notes]
      x-serializer: {model: crate::keeping::Ticket, create: {}}
      properties:
        subject: {type: string}
        tags: {type: array, items: {type: string}, default: [new], x-serializer: {required-on: replace}}
        priority: {type: integer, default: 3, x-serializer: {writable: is_staff}}
        queue: {type: string, default: inbox, x-serializer: {writable-on: update}}
        notes: {type: string, default: " None ", x-serializer: {required-on: [], trim: true}}

    Team:
      type: object
      required: [members]
      x-serializer: {model: crate::keeping::Team, create: {}}
      properties:
        members: {type: array, maxItems: 20, items: {$ref: "#/components/schemas/Member"}}
        badges: {type: array, items: {$ref: "#/components/schemas/Badge"}}
        office: {$ref: "#/components/schemas/Office"}
        desks: {type: object, additionalProperties: {$ref: "#/components/schemas/Office"}}
    Member:
      type: object
      required: [mail]
      x-serializer: {model: crate::keeping::Member, key: mail, create: {}}
      properties:
        mail: {type: string, x-serializer: {trim: true, case: lower}}
        password: {type: string, writeOnly: true}
    Badge:
      type: object
      required: [code]
      x-serializer: {model: crate::keeping::Badge, key: code, create: {}}
      properties:
        code: {type: string}
        note: {type: string, x-serializer: {validate: counted}}
    Office:
      type: object
      required: [room]
      x-serializer: {model: crate::keeping::Office, create: {}}
      properties:
        room: {type: string}
        code: {type: string, writeOnly: true}

    Login:
      type: object
      required: [id, password]
      x-serializer:
        model: crate::keeping::Login
        create: {id: i64}
        constructor: new(id)
        changeset: crate::keeping::LoginColumns
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
        password: {type: string, writeOnly: true, x-serializer: {setter: set_password}}

    Stock:
      type: object
      required: [count, shelf, price]
      x-serializer: {model: crate::keeping::Stock, create: {}}
      properties:
        count: {type: integer}
        shelf: {type: integer}
        price: {type: string}

    # The model holds the keys of its relations, and need not have loaded the objects.
    Label:
      type: object
      required: [id]
      properties:
        id: {type: integer}
    Issue:
      type: object
      required: [labels, first_label]
      x-serializer: {model: crate::keeping::Issue, create: {first_label_id: i64}}
      properties:
        labels:
          type: array
          items: {type: integer}
          x-serializer: {order-by: -id, relation: {to: Label, key: label_ids, expandable: true}}
        first_label:
          type: integer
          readOnly: true
          x-serializer: {relation: {to: Label, key: first_label_id, expandable: true}}

    # The generated type is the model.
    Report:
      type: object
      required: [title, body]
      x-serializer: {input: true, views: {list: {omit: [body]}}}
      properties:
        title: {type: string}
        body: {type: string}
        cost: {type: integer, x-serializer: {visible: is_staff}}
