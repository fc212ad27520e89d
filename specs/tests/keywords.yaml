# The keywords of JSON Schema, in a document with no API around it.
components:
  schemas:
    Order:
      type: object
      required: [email, lines]
      properties:
        email: {type: string, format: email}
        lines:
          type: array
          minItems: 1
          items:
            type: object
            required: [sku, quantity]
            properties:
              sku: {type: string, pattern: '^[A-Z]{2}-\d+$'}
              quantity: {type: integer, format: int32, minimum: 1, maximum: 99}
      not: {required: [test]}
    Presence:
      type: object
      required: [always]
      properties:
        always: {type: [integer, "null"]}
        optional: {type: array, items: {type: string}}
        either: {type: [array, "null"], items: {type: string}}
    Account:
      type: object
      required: [id, name, password]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
        password: {type: string, writeOnly: true}
        pageSize: {type: integer, default: 20}
        theme: {type: string, enum: [light, dark], default: dark}
        motto: {type: string, default: none, deprecated: true}
        since: {type: string, format: date, default: 2001-02-03}
    Team:
      type: object
      properties:
        members: {type: array, items: {$ref: "#/components/schemas/Account"}}
    Formats:
      type: object
      properties:
        date: {type: string, format: date}
        time: {type: string, format: time}
        dateTime: {type: string, format: date-time}
        duration: {type: string, format: duration}
        uuid: {type: string, format: uuid}
        uri: {type: string, format: uri}
        ipv4: {type: string, format: ipv4}
        ipv6: {type: string, format: ipv6}
        bytes: {type: string, format: byte}
        decimal: {type: string, format: decimal}
        decimalNumber: {type: number, format: decimal}
        small: {type: integer, format: uint8}
        float: {type: number, format: float}
        double: {type: number}
    Delivery:
      type: object
      properties:
        by: {type: string, enum: [post, pickup]}
      if: {required: [by], properties: {by: {const: post}}}
      then: {required: [address], properties: {address: {type: string}}}
    Stock:
      type: object
      properties:
        store: {type: string}
      patternProperties:
        "^x-": {type: boolean}
      additionalProperties: {type: integer}
    Counts: {type: object, additionalProperties: {type: integer}, maxProperties: 200000}
    Extremes:
      type: object
      properties:
        unsigned: {type: integer, minimum: 0, maximum: 18446744073709551615}
        wide: {type: integer, minimum: -10000000000000000000, maximum: 10000000000000000000}
    Price: {type: number, multipleOf: 0.05}
    Login: {type: string, pattern: '^(?!root)(?=.*\d)\w+$'}
    Explosive: {type: string, pattern: '^(a*)*\1b(?=c)'}
    Point:
      type: array
      prefixItems: [{type: number}, {type: number}, {type: string}]
      minItems: 2
      items: false
    Pair: {type: array, items: {type: integer}, minItems: 2, maxItems: 2}
    Set: {type: array, uniqueItems: true}
    Lottery: {type: array, items: {type: integer}, contains: {minimum: 10}, maxContains: 2}
    Sealed:
      type: object
      properties:
        kind: {type: string}
      dependentSchemas:
        kind: {properties: {detail: {type: integer}}}
      unevaluatedProperties: false
    Tree:
      type: object
      properties:
        left: {$ref: "#/components/schemas/Tree"}
        rest: {type: array, items: {$ref: "#/components/schemas/Tree"}}
    Scalar: {type: [string, integer, boolean], maxLength: 2}
