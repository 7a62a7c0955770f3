"""Calls every kind of method over loopback, with the generated code inside the package app.gen."""

import asyncio
import pickle
from concurrent.futures import ThreadPoolExecutor

import grpc
from google.protobuf.empty_pb2 import Empty

from app.gen.common.note_pb2 import Note
from app.gen.desk.v1 import help_desk_pb2_grpc as rpc
from app.gen.desk.v1.help_desk_pb2 import Question

SECONDS = 60
QUESTIONS = [Question(text="a"), Question(text="b")]


class HelpDesk(rpc.HelpDeskServicer):
    def Ask(self, request, context):
        return Note(text=request.text, tone=Note.TONE_LOUD)

    def Split(self, request, context):
        return (Note(text=word) for word in request.text.split())

    def Join(self, request_iterator, context):
        return Note(text=" ".join(question.text for question in request_iterator))

    def Echo(self, request_iterator, context):
        return (Note(text=question.text) for question in request_iterator)


def texts(notes):
    return [note.text for note in notes]


def call_plainly(address):
    with grpc.insecure_channel(address) as channel:
        stub = rpc.HelpDeskStub(channel)
        assert stub.Ask(Question(text="é"), timeout=SECONDS) == Note(text="é", tone=Note.TONE_LOUD)
        assert texts(stub.Split(Question(text="a b"), timeout=SECONDS)) == ["a", "b"]
        assert stub.Join(iter(QUESTIONS), timeout=SECONDS).text == "a b"
        assert texts(stub.Echo(iter(QUESTIONS), timeout=SECONDS)) == ["a", "b"]
        unanswered = getattr(stub, "import").future(Empty(), timeout=SECONDS)
        assert unanswered.code() == grpc.StatusCode.UNIMPLEMENTED

        # Other programs must find the method under the same path.
        by_path = channel.unary_unary("/desk.v1.HelpDesk/Ask")
        assert Note.FromString(by_path(b"\n\x01x", timeout=SECONDS)).text == "x"


async def call_asynchronously(address):
    async with grpc.aio.insecure_channel(address) as channel:
        stub = rpc.HelpDeskStub(channel)
        assert (await stub.Ask(Question(text="a"), timeout=SECONDS)).text == "a"
        assert texts([note async for note in stub.Echo(iter(QUESTIONS), timeout=SECONDS)]) == ["a", "b"]


class NewerChannel:
    """Has the parameter that grpcio 1.63 added."""

    def unary_unary(self, path, request_serializer=None, response_deserializer=None, _registered_method=False):
        return _registered_method

    unary_stream = stream_unary = stream_stream = unary_unary


server = grpc.server(ThreadPoolExecutor(2))
rpc.add_HelpDeskServicer_to_server(HelpDesk(), server)
address = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
server.start()
try:
    call_plainly(address)
    asyncio.run(call_asynchronously(address))
    assert rpc.HelpDesk.Ask(Question(text="a"), address, insecure=True, timeout=SECONDS).text == "a"
finally:
    server.stop(None).wait()

assert rpc.HelpDeskStub(NewerChannel()).Ask is True
assert rpc.HelpDeskServicer.Ask.__doc__ == "Says it again, loudly."
assert pickle.loads(pickle.dumps(Note(text="a"))) == Note(text="a")
