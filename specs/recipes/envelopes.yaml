components:
  schemas:
    Article:
      type: object
      required: [title, likes]
      x-serializer: {model: crate::envelopes::Article, create: {id: i64}, prepare: {likes_by_id: "std::collections::HashMap<i64, i64>"}}
      properties:
        title: {type: string, maxLength: 10}
        likes: {type: integer, x-serializer: {computed: {uses: likes_by_id}}}

    # r45
    OneArticle:
      type: object
      required: [article]
      properties:
        article: {$ref: "#/components/schemas/Article"}
    ManyArticles:
      type: object
      required: [articles, articlesCount]
      properties:
        articles: {type: array, maxItems: 2, items: {$ref: "#/components/schemas/Article"}}
        articlesCount: {type: integer}
    Reply:
      type: object
      required: [data]
      properties:
        data: {$ref: "#/components/schemas/OneArticle"}
        notice: {type: string}

    # r46
    Page:
      type: object
      required: [next, previous, results]
      properties:
        next: {type: [string, "null"]}
        previous: {type: [string, "null"]}
        results: {type: array, items: {$ref: "#/components/schemas/Article"}}

    Digest:
      type: object
      required: [lead, sections]
      x-serializer: {views: {short: {fields: [lead]}}}
      properties:
        lead: {$ref: "#/components/schemas/Article"}
        sections:
          type: object
          additionalProperties: {type: array, items: {$ref: "#/components/schemas/Article"}}
