# For tests/recipes/field_types.rs, whose models have another type for each of these properties.
components:
  schemas:
    Color: {type: string, enum: [red, blue]}
    Level: {type: integer, enum: [1, 2]}
    Place: {type: object, required: [city], properties: {city: {type: string}}}
    Booleans:
      type: object
      required: [a]
      x-serializer: {model: crate::field_types::Booleans, create: {}}
      properties: {a: &booleans {type: boolean}}
    Integers:
      type: object
      required: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o]
      x-serializer: {model: crate::field_types::Integers, create: {}}
      properties: {a: &integers {type: integer}, b: *integers, c: *integers, d: *integers, e: *integers, f: *integers, g: *integers, h: *integers, i: *integers, j: *integers, k: *integers, l: *integers, m: *integers, n: *integers, o: *integers}
    Numbers:
      type: object
      required: [a, b, c]
      x-serializer: {model: crate::field_types::Numbers, create: {}}
      properties: {a: &numbers {type: number}, b: *numbers, c: *numbers}
    Decimals:
      type: object
      required: [a, b, c, d]
      x-serializer: {model: crate::field_types::Decimals, create: {}}
      properties: {a: &decimals {type: string, format: decimal}, b: *decimals, c: *decimals, d: *decimals}
    QuotedIntegers:
      type: object
      required: [a, b, c, d]
      x-serializer: {model: crate::field_types::QuotedIntegers, create: {}}
      properties: {a: &quotedintegers {type: string, format: int64}, b: *quotedintegers, c: *quotedintegers, d: *quotedintegers}
    Strings:
      type: object
      required: [a, b, c, d, e, f, g]
      x-serializer: {model: crate::field_types::Strings, create: {}}
      properties: {a: &strings {type: string}, b: *strings, c: *strings, d: *strings, e: *strings, f: *strings, g: *strings}
    Uuids:
      type: object
      required: [a, b]
      x-serializer: {model: crate::field_types::Uuids, create: {}}
      properties: {a: &uuids {type: string, format: uuid}, b: *uuids}
    Addresses:
      type: object
      required: [a, b, c]
      x-serializer: {model: crate::field_types::Addresses, create: {}}
      properties: {a: &addresses {type: string, format: ipv4}, b: *addresses, c: *addresses}
    Uris:
      type: object
      required: [a, b]
      x-serializer: {model: crate::field_types::Uris, create: {}}
      properties: {a: &uris {type: string, format: uri}, b: *uris}
    Blobs:
      type: object
      required: [a]
      x-serializer: {model: crate::field_types::Blobs, create: {}}
      properties: {a: &blobs {type: string, format: byte}}
    DateTimes:
      type: object
      required: [a, b, c, d, e, f, g, h, i, j, k, l]
      x-serializer: {model: crate::field_types::DateTimes, create: {}}
      properties: {a: &datetimes {type: string, format: date-time}, b: *datetimes, c: *datetimes, d: *datetimes, e: *datetimes, f: *datetimes, g: *datetimes, h: *datetimes, i: *datetimes, j: *datetimes, k: *datetimes, l: *datetimes}
    Dates:
      type: object
      required: [a, b, c, d]
      x-serializer: {model: crate::field_types::Dates, create: {}}
      properties: {a: &dates {type: string, format: date}, b: *dates, c: *dates, d: *dates}
    Times:
      type: object
      required: [a, b, c, d, e]
      x-serializer: {model: crate::field_types::Times, create: {}}
      properties: {a: &times {type: string, format: time}, b: *times, c: *times, d: *times, e: *times}
    Durations:
      type: object
      required: [a, b, c, d, e, f, g]
      x-serializer: {model: crate::field_types::Durations, create: {}}
      properties: {a: &durations {type: string, format: duration}, b: *durations, c: *durations, d: *durations, e: *durations, f: *durations, g: *durations}
    Words:
      type: object
      required: [a, b]
      x-serializer: {model: crate::field_types::Words, create: {}}
      properties: {a: &words {$ref: "#/components/schemas/Color"}, b: *words}
    Levels:
      type: object
      required: [a, b, c]
      x-serializer: {model: crate::field_types::Levels, create: {}}
      properties: {a: &levels {$ref: "#/components/schemas/Level"}, b: *levels, c: *levels}
    Lists:
      type: object
      required: [a, b, c, d, e, f]
      x-serializer: {model: crate::field_types::Lists, create: {}}
      properties: {a: &lists {type: array, items: {type: integer}}, b: *lists, c: *lists, d: *lists, e: *lists, f: *lists}
    Maps:
      type: object
      required: [a, b, c, d]
      x-serializer: {model: crate::field_types::Maps, create: {}}
      properties: {a: &maps {type: object, additionalProperties: {type: integer}}, b: *maps, c: *maps, d: *maps}
    Objects:
      type: object
      required: [a, b, c, d]
      x-serializer: {model: crate::field_types::Objects, create: {}}
      properties: {a: &objects {$ref: "#/components/schemas/Place"}, b: *objects, c: *objects, d: *objects}
    Anything:
      type: object
      required: [a, b, c]
      x-serializer: {model: crate::field_types::Anything, create: {}}
      properties: {a: &anything {type: object}, b: *anything, c: *anything}
    Nullables:
      type: object
      required: [a, b]
      x-serializer: {model: crate::field_types::Nullables, create: {}}
      properties: {a: &nullables {type: [integer, "null"]}, b: *nullables}
