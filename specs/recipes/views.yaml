components:
  schemas:
    # r12
    Book:
      type: object
      required: [id, title, author, rating]
      x-serializer: {model: crate::views::Book}
      properties:
        id: {type: integer}
        title: {type: string}
        author: {type: integer, x-serializer: {relation: {to: Author, expandable: true}}}
        # r13
        rating: {type: integer, x-serializer: {computed: true, deferred: true}}
    Author:
      type: object
      required: [id, name, country]
      x-serializer:
        model: crate::views::Author
        views: {brief: {fields: [name]}}
      properties:
        id: {type: integer}
        name: {type: string}
        country: {type: integer, x-serializer: {relation: {to: Country, expandable: true}}}
    Country:
      type: object
      required: [id, name]
      x-serializer: {model: crate::views::Country}
      properties:
        id: {type: integer}
        name: {type: string}

    # r11
    Article:
      type: object
      required: [id, title, author]
      x-serializer:
        model: crate::views::Book
        choose-view: view_for
        views:
          list: {fields: [id, author]}
          detail: {extends: list, fields: [title], expand: [author], nested: {author: brief}}
          anonymous: {omit: [author]}
      properties:
        id: {type: integer}
        title: {type: string}
        author: {type: integer, x-serializer: {relation: {to: Author}}}
    Note:
      type: object
      required: [text, place]
      x-serializer:
        views: {short: {omit: [place]}}
      properties:
        text: {type: string}
        place: {type: object, properties: {page: {type: integer}, line: {type: integer}}}

    # r14
    Employee:
      type: object
      required: [id, salary, password, bonus]
      x-serializer:
        model: crate::views::Employee
        views:
          payroll: {fields: [id, salary, password, boss, bonus], expand: [boss], nested: {boss: card}}
          card: {omit: [boss]}
      properties:
        id: {type: integer}
        salary: {type: integer, x-serializer: {visible: is_own}}
        password: {type: string, writeOnly: true}
        bonus: {type: integer, x-serializer: {computed: true, deferred: true, visible: is_own}}
        boss: {type: [integer, "null"], x-serializer: {relation: {to: Employee, expandable: true}}}
