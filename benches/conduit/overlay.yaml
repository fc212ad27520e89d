overlay: 1.0.0
info: {title: Conduit's models, version: "1"}
actions:
  - target: $
    update:
      x-serializer:
        connection: sqlx::SqliteConnection
        refusals: GenericErrorModel
        shared-hooks: [taken_email, taken_username, hash_password]
  - target: $.components.schemas
    update:
      User: {x-serializer: {model: crate::db::User}}
      Profile: {x-serializer: {model: crate::db::Profile}}
      Article: {x-serializer: {model: crate::db::Article}}
      Comment: {x-serializer: {model: crate::db::Comment}}
      NewUser: {x-serializer: {model: crate::db::User, changeset: crate::db::UserColumns}}
      UpdateUser: {x-serializer: {model: crate::db::User}}
      NewArticle: {x-serializer: {model: crate::db::Article, changeset: crate::db::ArticleColumns}}
      UpdateArticle: {x-serializer: {model: crate::db::Article, input: true}}
  - target: $.components.schemas['NewUser','UpdateUser'].properties
    update:
      email: {x-serializer: {unique: true}}
      username: {minLength: 1, x-serializer: {unique: true}}
      password: {format: password, x-serializer: {before-store: hash_password}}
  - target: $.components.responses.MultipleArticlesResponse..articles.items
    update: {x-serializer: {model: crate::db::Article}}
  - description: These say whether the caller follows an author or likes an article, if there is one.
    target: $.paths['/profiles/{username}','/articles','/articles/{slug}','/articles/{slug}/comments'].get
    update: {security: [{}, {Token: []}]}
