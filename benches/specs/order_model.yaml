overlay: 1.0.0
info: {title: A serializer for each object of an order, version: "1"}
actions:
  - target: $.components.schemas.Order
    update: {x-serializer: {model: crate::peer::Order, create: {}}}
  - target: $.components.schemas.Order.properties.status
    update: {x-serializer: {model: crate::peer::Status}}
  - target: $.components.schemas.Customer
    update: {x-serializer: {model: crate::peer::Customer, create: {}}}
  - target: $.components.schemas.Address
    update: {x-serializer: {model: crate::peer::Address, create: {}}}
  - target: $.components.schemas.Line
    update: {x-serializer: {model: crate::peer::Line, create: {}}}
