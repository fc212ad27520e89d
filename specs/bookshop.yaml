openapi: 3.1.0
info:
  title: Bookshop
  version: 1.0.0
  description: A small shop's catalogue. Staff send a bearer token, and then see and set costs.
x-serializer: {trim: true, connection: sqlx::SqliteConnection}
security: [{}, {staff: []}]

paths:
  /books:
    get:
      operationId: listBooks
      x-serializer: {view: list, selection: true}
      parameters:
        - {name: genre, in: query, schema: {$ref: "#/components/schemas/Genre"}}
        - {name: ordering, in: query, schema: {type: string, enum: [id, price, -price], default: id}}
        - {name: limit, in: query, schema: {type: integer, format: int32, minimum: 1, maximum: 100, default: 20}}
        - {name: offset, in: query, schema: {type: integer, format: int32, minimum: 0, default: 0}}
      responses:
        "200":
          description: One page of the books.
          content:
            application/json: {schema: {$ref: "#/components/schemas/BookPage"}}
    post:
      operationId: createBook
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Book"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/Book"}}
      responses:
        "201": {$ref: "#/components/responses/Book"}
    patch:
      operationId: updateBooks
      description: Changes the books with these ids and adds those without one, all or none.
      requestBody:
        required: true
        content:
          application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Book"}}}
      responses:
        "200": {$ref: "#/components/responses/Books"}
  /books/{id}:
    parameters:
      - $ref: "#/components/parameters/Id"
    get:
      operationId: getBook
      x-serializer: {view: detail, selection: true}
      responses:
        "200":
          description: The book.
          headers: {ETag: {required: true, schema: {type: string}}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Book"}}
        "304": {description: The version in `If-None-Match` is the latest.}
    patch:
      operationId: updateBook
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Book"}}
      responses:
        "200": {$ref: "#/components/responses/Book"}
        "412": {description: The version in `If-Match` is not the latest.}
  /books/{id}/ebook:
    put:
      operationId: uploadEbook
      security: [{staff: []}]
      x-serializer: {stream: true}
      parameters:
        - $ref: "#/components/parameters/Id"
      requestBody:
        required: true
        content:
          application/epub+zip: {schema: {type: string, format: binary, maxLength: 2000000000}}
      responses:
        "204": {description: The e-book is stored.}
  /books/{id}/cover:
    parameters:
      - $ref: "#/components/parameters/Id"
    get:
      operationId: getCover
      responses:
        "200":
          description: The image.
          content:
            image/png: {}
            image/jpeg: {}
    put:
      operationId: uploadCover
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [image]
              properties:
                image:
                  type: string
                  format: binary
                  contentMediaType: image/png, image/jpeg
                  maxLength: 1000000
                  x-serializer: {image: true}
      responses:
        "204": {description: The cover is stored.}

components:
  schemas:
    Book:
      description: One edition that the shop sells.
      type: object
      required: [id, title, isbn, author, genre, price, inStock]
      x-serializer:
        model: crate::db::Book
        key: id
        create: {id: i64, version: i64}
        views:
          list: {fields: [id, title, author, price, inStock]}
          detail: {expand: [author]}
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, minLength: 1, maxLength: 100}
        isbn: {type: string, pattern: '^97[89]\d{10}$', x-serializer: {unique: true}}
        author:
          type: integer
          x-serializer: {relation: {to: Author, key: author_id, expandable: true}}
        genre: {$ref: "#/components/schemas/Genre"}
        published: {type: string, format: date}
        price: {$ref: "#/components/schemas/Price"}
        stock: {type: integer, format: int32, minimum: 0, default: 0}
        inStock: {type: boolean, x-serializer: {computed: true}}
        cost:
          description: What the shop pays. Only staff see it.
          $ref: "#/components/schemas/Price"
          x-serializer: {visible: is_staff, writable: may_set_cost}
    BookPage:
      type: object
      required: [count, results]
      properties:
        count: {type: integer}
        next: {type: string}
        previous: {type: string}
        results: {type: array, items: {$ref: "#/components/schemas/Book"}}
    Author:
      type: object
      required: [id, name]
      x-serializer: {model: crate::db::Author, input: false}
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
    Genre:
      type: string
      enum: [fiction, poetry, science]
    Price:
      description: In euros, such as "12.50".
      type: string
      pattern: '^\d{1,6}\.\d{2}$'
      x-serializer: {codec: crate::hooks::Cents}
  parameters:
    Id: {name: id, in: path, required: true, schema: {type: integer, format: int64}}
  responses:
    Book:
      description: The book.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Book"}}
    Books:
      description: The books.
      content:
        application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Book"}}}
  securitySchemes:
    staff: {type: http, scheme: bearer}
