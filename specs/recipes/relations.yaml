components:
  schemas:
    Tag:
      type: object
      required: [id, slug]
      x-serializer: {model: crate::relations::Tag}
      properties:
        id: {type: integer}
        slug: {type: string}

    # r15
    Post:
      type: object
      required: [url, key, slug, text, link, nested, tags]
      x-serializer: {model: crate::relations::Post}
      properties:
        id: {type: integer, x-serializer: {deferred: true}}
        url: {type: string, x-serializer: {link: "/posts/{id}"}}
        key: {type: integer, x-serializer: {source: topic, relation: {to: Tag}}}
        slug: {type: string, x-serializer: {source: topic, relation: {to: Tag, by: slug}}}
        text: {type: string, x-serializer: {source: topic, relation: {to: Tag, text: true}}}
        link: {type: string, x-serializer: {source: topic, relation: {to: Tag, link: "/tags/{slug}/"}}}
        nested: {$ref: "#/components/schemas/Tag", x-serializer: {source: topic}}
        tags: {type: array, items: {type: integer}, x-serializer: {relation: {to: Tag, expandable: true}}}

    # r16
    Category:
      type: object
      required: [id, parent]
      x-serializer: {model: crate::relations::Category, depth: 1}
      properties:
        id: {type: integer}
        parent:
          type: [integer, "null"]
          x-serializer: {source: parent(), relation: {to: Category, expandable: true}}

    # r17
    Comment:
      type: object
      required: [post]
      x-serializer: {model: crate::relations::Comment}
      properties:
        post: {type: integer, x-serializer: {relation: {to: Post, key: post_id, expandable: true}}}
        topic: {type: string, x-serializer: {source: "post?.topic.slug", deferred: true}}
