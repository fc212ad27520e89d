swagger: "2.0"
info: {title: Swagger, version: "1"}
produces: [application/json]
security: [{login: []}]
securityDefinitions: {login: {type: basic}}
paths:
  /photos:
    post:
      operationId: addPhoto
      consumes: [multipart/form-data]
      produces: [image/png]
      parameters:
        - {name: photo, in: formData, required: true, type: file}
        - {name: sizes, in: query, type: array, collectionFormat: tsv, items: {type: integer}}
      responses: {200: {description: It., schema: {type: file}}}
  /{p0}/{p1}/{p2}/{p3}/{p4}/{p5}/{p6}/{p7}/{p8}/{p9}/{p10}/{p11}/{p12}/{p13}/{p14}/{p15}/{p16}/{p17}/{p18}/{p19}/{p20}/{p21}/{p22}/{p23}/{p24}/{p25}/{p26}/{p27}/{p28}/{p29}:
    parameters:
      - {name: p0, in: path, required: true, type: string}
      - {name: p1, in: path, required: true, type: string}
      - {name: p2, in: path, required: true, type: string}
      - {name: p3, in: path, required: true, type: string}
      - {name: p4, in: path, required: true, type: string}
      - {name: p5, in: path, required: true, type: string}
      - {name: p6, in: path, required: true, type: string}
      - {name: p7, in: path, required: true, type: string}
      - {name: p8, in: path, required: true, type: string}
      - {name: p9, in: path, required: true, type: string}
      - {name: p10, in: path, required: true, type: string}
      - {name: p11, in: path, required: true, type: string}
      - {name: p12, in: path, required: true, type: string}
      - {name: p13, in: path, required: true, type: string}
      - {name: p14, in: path, required: true, type: string}
      - {name: p15, in: path, required: true, type: string}
      - {name: p16, in: path, required: true, type: string}
      - {name: p17, in: path, required: true, type: string}
      - {name: p18, in: path, required: true, type: string}
      - {name: p19, in: path, required: true, type: string}
      - {name: p20, in: path, required: true, type: string}
      - {name: p21, in: path, required: true, type: string}
      - {name: p22, in: path, required: true, type: string}
      - {name: p23, in: path, required: true, type: string}
      - {name: p24, in: path, required: true, type: string}
      - {name: p25, in: path, required: true, type: string}
      - {name: p26, in: path, required: true, type: string}
      - {name: p27, in: path, required: true, type: string}
      - {name: p28, in: path, required: true, type: string}
      - {name: p29, in: path, required: true, type: string}
    get: {operationId: descend, security: [], responses: {200: {description: The last., schema: {type: string}}}}
