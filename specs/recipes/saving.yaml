x-serializer:
  # r49
  connection: crate::saving::Transaction
  # r50
  shared-hooks: [taken_email]

components:
  schemas:
    Signup:
      type: object
      required: [email, password]
      x-serializer: {model: crate::saving::User, create: {id: i64, age: "Option<u8>", bio: "Option<String>", pin: "Option<crate::saving::Digest>"}}
      properties:
        email: {type: string, x-serializer: {unique: true}}
        # r47
        password: {type: string, format: password, minLength: 8, x-serializer: {before-store: hash_password}}

    # r48
    Profile:
      type: object
      required: [id, email]
      x-serializer: {model: crate::saving::User, changeset: crate::saving::UserColumns}
      properties:
        id: {type: integer, readOnly: true}
        email: {type: string, x-serializer: {unique: true}}
        age: {type: integer, default: 18}
        bio: {type: [string, "null"]}
        pin: {type: string, writeOnly: true, x-serializer: {codec: crate::saving::Digested}}
