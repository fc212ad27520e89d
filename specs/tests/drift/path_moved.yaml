overlay: 1.0.0
info: {title: Path moved, version: "1"}
actions:
  - target: "$.paths['/notes']"
    remove: true
  - target: "$.paths"
    update:
      /memos:
        post:
          operationId: addNote
          requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Note"}}}}
          responses:
            "201": {content: {application/json: {schema: {$ref: "#/components/schemas/Note"}}}}
