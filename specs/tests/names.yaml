# Names and prose that Rust would trip over.
components:
  schemas:
    Operator: {type: string, enum: [">", ">=", "≥", "name", "_name_", "NAME", "", "2nd", "Self"]}
    Keys:
      description: |
        Neither of these runs:

            panic!("indented");

        ```
        panic!("fenced");
        ```

        And <b>this</b> is [not a link]. */ "
      type: object
      properties:
        href: {type: integer}
        _href: {type: integer}
        Href: {type: integer}
        "@href": {type: integer}
        self: {type: integer}
        match: {type: integer}
        "+5": {type: integer}
        "-5": {type: integer}
        "": {type: integer}
        r: {type: integer}
        member: {type: integer}
        "quote\"and\\slash": {type: integer}
        a-key-that-is-longer-than-one-comparison: {type: integer}
    Car:
      type: object
      required: [wheel, spare]
      properties:
        wheel: {type: object, required: [inches], properties: {inches: {type: integer}}}
        spare: {$ref: "#/components/schemas/CarWheel"}
        paint: {type: string, enum: [red, blue]}
        seats: {type: string, enum: [red, blue]}
    CarWheel: {type: object, required: [brand], properties: {brand: {type: string}}}
    Prelude:
      type: object
      properties:
        text: {$ref: "#/components/schemas/String"}
        option: {$ref: "#/components/schemas/Option"}
        result: {$ref: "#/components/schemas/Result"}
        box: {$ref: "#/components/schemas/Box"}
        list: {$ref: "#/components/schemas/Vec"}
        some: {$ref: "#/components/schemas/Some"}
        itself: {$ref: "#/components/schemas/Self"}
    String: {type: string, maxLength: 2}
    Option: {type: object, properties: {on: {type: boolean, default: true}}}
    Result: {type: string, enum: [Ok, None, Some, Option, String, Default, Result]}
    Box: {type: object, properties: {in: {$ref: "#/components/schemas/Box"}}}
    Vec: {type: array, items: {type: string}}
    Some: {type: integer}
    Self: {type: boolean}
    Default: {type: object, additionalProperties: false}
