# Settings that meet, for tests/recipes/laws.rs.
components:
  schemas:
    Member:
      type: object
      required: [id, email]
      x-serializer:
        model: crate::laws::Member
        key: id
        create: {id: i64}
        views: {joining: {fields: [id, email], writable: true}}
      properties:
        id: {type: integer, readOnly: true}
        email: {type: string, x-serializer: {trim: true, case: lower}}
        isAdmin: {type: boolean, default: false}
        salary: {type: integer, x-serializer: {visible: is_staff, writable: may_pay}}
    Note:
      type: object
      required: [text]
      properties:
        text: {type: string}
        isPrivate: {type: boolean}
    Desk:
      type: object
      x-serializer: {input: true}
      dependentRequired: {room: [floor]}
      properties:
        room: {type: string}
        floor: {type: integer}
        code: {type: string, x-serializer: {visible: knows_code, writable: may_set_code}}
    Team:
      type: object
      required: [name, members]
      x-serializer:
        model: crate::laws::Team
        create: {}
        views: {open: {nested: {members: joining}, writable: true}}
      properties:
        name: {type: string}
        motto: {type: string, default: Onward}
        members: {type: array, items: {$ref: "#/components/schemas/Member"}}
        notes: {type: array, items: {$ref: "#/components/schemas/Note"}, x-serializer: {filter: may_read}}
        desks: {type: object, additionalProperties: {$ref: "#/components/schemas/Desk"}}
        roles: {type: object, additionalProperties: {$ref: "#/components/schemas/Member"}}
        meetsAt: {type: string, format: date-time, x-serializer: {unique: true}}
        founder: {type: integer, x-serializer: {hidden: true, default: founder}}
        editor: {type: integer, x-serializer: {hidden: true, default: editor, writable-on: [create, replace]}}

    Text:
      type: object
      required: [id, text]
      properties: {id: {type: integer, readOnly: true}, text: {type: string}}
    Picture:
      type: object
      required: [id, url]
      properties: {id: {type: integer, readOnly: true}, url: {type: string}}
    Block:
      x-serializer: {create: {id: i64}}
      oneOf: [{$ref: "#/components/schemas/Text"}, {$ref: "#/components/schemas/Picture"}]

    Peer:
      type: object
      required: [id, peers]
      x-serializer: {model: crate::laws::Peer}
      properties:
        id: {type: integer}
        peers:
          type: array
          items: {type: integer}
          x-serializer: {source: peers(), relation: {to: Peer, expandable: true}}
