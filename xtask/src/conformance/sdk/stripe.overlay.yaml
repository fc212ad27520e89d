overlay: 1.0.0
info: {title: How Stripe pages its lists, version: "1"}
actions:
  - target: $.paths['/v1/customers'].get
    update:
      x-serializer:
        pages: {items: data, by: last, at: id, parameter: starting_after, more: has_more}
