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
