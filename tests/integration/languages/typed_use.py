"""For type checkers only. They must blame the lines that are marked, and no others."""

import datetime
from typing import AsyncIterator, Iterator, Literal, Optional

import grpc
import grpc.aio

from app.gen.common.note_pb2 import Note
from app.gen.desk.v1 import help_desk_pb2_grpc as rpc
from app.gen.desk.v1.help_desk_pb2 import Question


def messages() -> None:
    note = Note(text="a", tone=Note.TONE_LOUD, said_at=datetime.datetime.now(), tags=["b"])
    note.replies["first"].tags.append(Note.Tone.Name(note.tone))
    note.tone = Note.Tone.TONE_CALM or Note.Tone.Value("TONE_LOUD")
    speaker: Optional[Literal["name", "id"]] = note.WhichOneof("speaker")
    if note.HasField("said_at") and speaker:
        note.ClearField(speaker)

    Note(text=1)  # wrong
    note.HasField("text")  # wrong
    note.ClearField("txet")  # wrong
    note.WhichOneof("name")  # wrong
    note.tags = ["b"]  # wrong


class Plain(rpc.HelpDeskServicer):
    def Ask(self, request: Question, context: grpc.ServicerContext) -> Note:
        return Note(text=request.text)

    def Echo(self, request_iterator: Iterator[Question], context: grpc.ServicerContext) -> Iterator[Note]:
        yield Note()


class Asynchronous(rpc.HelpDeskServicer):
    async def Ask(self, request: Question, context: "grpc.aio.ServicerContext[Question, Note]") -> Note:
        return Note(text=request.text)

    async def Echo(self, request_iterator: AsyncIterator[Question], context: object) -> AsyncIterator[Note]:
        yield Note()


class Mistaken(rpc.HelpDeskServicer):
    def Ask(self, request: Note, context: grpc.ServicerContext) -> Note:  # wrong
        return request


def call(channel: grpc.Channel, server: grpc.Server) -> str:
    rpc.add_HelpDeskServicer_to_server(Plain(), server)
    stub = rpc.HelpDeskStub(channel)
    stub.Ask(Note())  # wrong
    return stub.Ask(Question()).text + next(stub.Split(Question())).text


async def call_asynchronously(channel: grpc.aio.Channel) -> str:
    stub = rpc.HelpDeskStub(channel)
    stub.Ask(Question()).text  # wrong
    return (await stub.Ask(Question())).text
