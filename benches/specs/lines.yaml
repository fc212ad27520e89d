components:
  schemas:
    Basket:
      type: object
      required: [lines]
      x-serializer: {model: crate::serializer::lists::Basket, create: {}}
      properties:
        lines: {type: array, items: {$ref: "#/components/schemas/Line"}}
    Line:
      type: object
      required: [sku, title, quantity, price]
      x-serializer: {model: crate::peer::Line, create: {}, key: sku}
      properties:
        sku: {type: string, pattern: '^[A-Z]{3}-[0-9]{5}$'}
        title: {type: string, minLength: 1, maxLength: 200}
        quantity: {type: integer, format: int32, minimum: 1, maximum: 999}
        price: {type: number, minimum: 0, maximum: 100000}
    Wide:
      type: object
      required: [p0]
      x-serializer: {create: {}}
      properties:
        p0: {type: string}
        p1: {type: string}
        p2: {type: string}
        p3: {type: string}
        p4: {type: string}
        p5: {type: string}
        p6: {type: string}
        p7: {type: string}
        p8: {type: string}
        p9: {type: string}
        p10: {type: string}
        p11: {type: string}
        p12: {type: string}
        p13: {type: string}
        p14: {type: string}
        p15: {type: string}
        p16: {type: string}
        p17: {type: string}
        p18: {type: string}
        p19: {type: string}
        p20: {type: string}
        p21: {type: string}
        p22: {type: string}
        p23: {type: string}
        p24: {type: string}
        p25: {type: string}
        p26: {type: string}
        p27: {type: string}
        p28: {type: string}
        p29: {type: string}
