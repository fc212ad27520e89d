overlay: 1.0.0
info: {title: Security added, version: "1"}
actions:
  - target: "$.paths['/notes'].post"
    update: {security: [{token: []}]}
