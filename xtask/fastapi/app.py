"""A server that specwire had no part in. It prints its port, and serves on 127.0.0.1."""

import socket
from collections.abc import Iterator
from typing import Annotated, Literal

import uvicorn
from fastapi import Cookie, Depends, FastAPI, Form, Header, HTTPException, Query, UploadFile
from fastapi.responses import StreamingResponse
from fastapi.security import HTTPBasic, HTTPBasicCredentials
from pydantic import BaseModel, Field

app = FastAPI(generate_unique_id_function=lambda route: route.name)


class Cat(BaseModel):
    kind: Literal["cat"]
    lives: Annotated[int, Field(le=9)]


class Dog(BaseModel):
    kind: Literal["dog"]
    tricks: list[str]


class Problem(BaseModel):
    detail: str


class Signup(BaseModel):
    name: str
    age: int | None = None
    topics: list[str] = []


class Events(StreamingResponse):
    media_type = "text/event-stream"


Pet = Annotated[Cat | Dog, Field(discriminator="kind")]


@app.put("/pets/{name}", responses={409: {"model": Problem}})
def put_pet(name: str, pet: Pet) -> Pet:
    if name == "taken":
        raise HTTPException(409, "That name is taken.")
    if name == "teapot":
        raise HTTPException(418, "The spec does not list this.")
    return pet


@app.get("/search/{word}")
def search(
    word: str,
    tag: Annotated[list[str], Query()],
    x_trace: Annotated[str, Header()],
    theme: Annotated[str, Cookie()],
    login: Annotated[HTTPBasicCredentials, Depends(HTTPBasic())],
    near: float | None = None,
) -> list[str]:
    return [word, *tag, x_trace, theme, login.username, login.password, str(near)]


@app.post("/signups", status_code=201)
def sign_up(signup: Annotated[Signup, Form()]) -> Signup:
    return signup


@app.post("/photos")
async def upload(photos: list[UploadFile], caption: Annotated[str, Form()]) -> list[str]:
    return [caption] + [f"{own.filename} {own.content_type} {(await own.read()).hex()}" for own in photos]


@app.get("/ticks", response_class=Events)
def ticks() -> Events:
    def events() -> Iterator[str]:
        yield ": hello\n\nevent: tick\nda"
        yield "ta: 1\n\ndata: 2\n\n"

    return Events(events())


if __name__ == "__main__":
    listener = socket.create_server(("127.0.0.1", 0))
    print(listener.getsockname()[1], flush=True)
    uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])
