overlay: 1.0.0
info: {title: Body schema, version: "1"}
actions:
  - target: "$.paths['/notes'].post.requestBody.content"
    update: {application/json: {schema: {$ref: "#/components/schemas/Stars"}}}
