# With the options of its entry in specwire.toml.
components:
  schemas:
    Consignment:
      type: object
      required: [ref, weight]
      properties:
        id: {type: integer, readOnly: true}
        ref: {type: string}
        weight: {$ref: "#/components/schemas/Grams"}
        tracker: {type: string, format: socket}
        dst: {type: string, x-serializer: {field: destination}}
        carrier:
          type: string
          enum: [dhl, ups]
          x-serializer: {name: Carrier, open: true, variants: {ups: UnitedParcel}}
    Grams: {type: integer, maximum: 30000}
    Parcel:
      type: object
      x-serializer: {group: consignment, derive: Hash, attribute: must_use}
      properties:
        label: {type: string}
    Notice:
      oneOf:
        - type: object
          required: [kind]
          properties: {kind: {const: sent}}
          additionalProperties: false
        - type: object
          required: [kind]
          properties:
            kind: {const: returned}
            reason: {type: string, enum: [damaged, refused], x-serializer: {open: true}}
    Leg:
      oneOf:
        - type: object
          required: [by]
          properties:
            by: {type: string, enum: [van, truck], x-serializer: {open: true}}
        - type: object
          required: [by]
          properties: {by: {const: air}}
