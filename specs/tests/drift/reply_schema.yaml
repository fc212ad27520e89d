overlay: 1.0.0
info: {title: Reply schema, version: "1"}
actions:
  - target: "$.paths['/notes'].post.responses['201'].content"
    update: {application/json: {schema: {$ref: "#/components/schemas/Stars"}}}
