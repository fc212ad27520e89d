components:
  schemas:
    # r21
    Shirt:
      type: object
      required: [id, size]
      x-serializer: {model: crate::metadata::Shirt}
      properties:
        id: {type: integer, readOnly: true}
        size:
          title: Collar size
          oneOf:
            - {const: s, title: Small}
            - {const: l, title: Large}
          x-serializer: {model: crate::metadata::Size, style: {widget: radio}}
        printedText: {type: string, description: On the back., maxLength: 20, default: Hello}

    # r22
    Report:
      type: object
      required: [id]
      x-serializer: {model: crate::metadata::Shirt, extend: add_totals}
      properties:
        id: {type: integer}
