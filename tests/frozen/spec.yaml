openapi: 3.1.0
x-serializer: {trim: true}
paths:
  /parcels/{id}:
    patch:
      operationId: changeParcel
      parameters:
        - {name: id, in: path, schema: {type: integer}}
        - {name: marks, in: query, style: pipeDelimited, schema: {type: array, items: {type: string}}}
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Parcel"}}}}
components:
  schemas:
    Parcel:
      type: object
      required: [id, ref, depot, size]
      x-serializer:
        model: crate::Parcel
        key: id
        create: {id: i64}
        rules: [is_sound]
        prepare: {rate: i64}
        views: {brief: {fields: [id, depot], expand: [depot]}}
      properties:
        id: {type: integer, readOnly: true}
        ref: {type: string, pattern: '^[A-Z]\d+$', x-serializer: {unique: true, case: upper}}
        depot: {type: integer, x-serializer: {relation: {to: Depot, expandable: true}}}
        size: {$ref: "#/components/schemas/Size"}
        state: {type: string, enum: [new, sent], default: new}
        fee: {type: integer, x-serializer: {computed: {uses: rate}, visible: is_staff}}
        url: {type: string, x-serializer: {link: "/parcels/{id}", deferred: true}}
    Depot:
      type: object
      required: [id]
      properties:
        id: {type: integer}
    Size:
      type: object
      properties:
        grams: {type: integer, minimum: 1}
    Event:
      oneOf:
        - type: object
          required: [kind, at]
          properties:
            kind: {const: scanned}
            at: {type: string, format: date-time}
            by: {type: [string, "null"], format: uuid}
            place: {type: array, prefixItems: [{type: number}, {type: number}], items: false}
        - type: object
          required: [kind]
          properties:
            kind: {const: noted}
            notes: {type: array, uniqueItems: true, items: {$ref: "#/components/schemas/Note"}}
          additionalProperties: {type: number, multipleOf: 0.5}
          not: {required: [at]}
    Note:
      anyOf:
        - {type: string, pattern: '^(?!x)'}
        - {type: string, pattern: 'a|b'}
        - {type: integer, enum: [1, 2]}
