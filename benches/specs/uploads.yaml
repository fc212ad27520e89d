openapi: 3.1.0
info: {title: Large uploads, version: "1"}
paths:
  /raw:
    put:
      operationId: putRaw
      x-serializer: {stream: true}
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema: &file {type: string, format: binary, maxLength: 2000000000}
      responses: &size {"200": {description: Its size., content: {text/plain: {}}}}
  /form:
    put:
      operationId: putForm
      x-serializer: {stream: true}
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {type: object, required: [file], properties: {file: *file}}
      responses: *size
