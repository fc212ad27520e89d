overlay: 1.0.0
info: {title: Operation added, version: "1"}
actions:
  - target: "$.paths['/notes']"
    update: {delete: {operationId: clearNotes, responses: {"204": {}}}}
