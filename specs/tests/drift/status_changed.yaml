overlay: 1.0.0
info: {title: Status changed, version: "1"}
actions:
  - target: "$.paths['/notes'].post.responses['201']"
    remove: true
  - target: "$.paths['/notes'].post.responses"
    update: {"202": {content: {application/json: {schema: {$ref: "#/components/schemas/Note"}}}}}
