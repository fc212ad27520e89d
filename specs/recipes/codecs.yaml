openapi: 3.1.0
x-serializer:
  codecs: {dollars: crate::codecs::Dollars}
components:
  schemas:
    # r09
    Version:
      type: string
      maxLength: 11
      x-serializer: {codec: crate::codecs::PackedVersion}
    Release:
      type: object
      required: [version, price, notes, settings]
      x-serializer: {model: crate::codecs::Release, create: {}}
      properties:
        version: {$ref: "#/components/schemas/Version"}
        replaces: {type: array, items: {$ref: "#/components/schemas/Version"}}
        price: {type: string, format: dollars}
        notes: {type: string, x-serializer: {codec: crate::codecs::Utf8}}
        settings: {type: object, x-serializer: {codec: crate::codecs::JsonText}}

    # r10
    Visit:
      type: object
      required: [at]
      x-serializer: {model: crate::codecs::Visit, create: {}}
      properties:
        at:
          type: string
          format: date-time
          x-serializer: {source: [instant, offset], codec: crate::codecs::InstantAndOffset}
