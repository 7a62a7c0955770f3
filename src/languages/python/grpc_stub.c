// NAME_pb2_grpc.pyi.
//
// One class serves both grpc and grpc.aio at run time, but its calls have different types. So the
// stub declares a second class, which the constructor returns when it is given a grpc.aio.Channel.
// A servicer's methods are typed so that both plain and `async` ones can override them.
#include "languages/python/grpc_stub.h"

#include "languages/python/imports.h"
#include "languages/python/stub_file.h"
#include "model/lookup.h"

static const Str PREAMBLE = STR_INIT("\n"
                                     "# gRPC's own stubs are optional, and the class for grpc.aio "
                                     "changes the types that it inherits.\n"
                                     "# mypy: disable-error-code=\"assignment, import, misc\"\n"
                                     "# pyright: reportIncompatibleVariableOverride=false\n"
                                     "\n"
                                     "import builtins as _builtins\n"
                                     "import collections.abc as _abc\n"
                                     "import typing as _typing\n"
                                     "\n"
                                     "import grpc as _grpc\n"
                                     "import grpc.aio as _aio\n");

bool grpc_can_declare(Str name) {
  return name.data[0] != '_' && stub_can_declare(name) && !str_is(name, "grpc");
}

Str grpc_method_kind(const Method *method) {
  static const Str KINDS[2][2] = {{STR_INIT("unary_unary"), STR_INIT("unary_stream")},
                                  {STR_INIT("stream_unary"), STR_INIT("stream_stream")}};
  return KINDS[method->streams_request][method->streams_response];
}

static Str type_name(StubFile *stub, const Message *message) {
  return stub_type_name(stub, &message->base, NULL);
}

static Str kind_word(bool is_stream) {
  return is_stream ? STR("Stream") : STR("Unary");
}

// `library` is the module that has the types of calls.
static void print_calls(StubFile *stub, const Service *service, Str library) {
  FileGeneration *g = stub->g;
  FOR_EACH(const Method, method, service->methods, service->method_count) {
    if (!grpc_can_declare(method->base.name))
      continue;
    PRINT(g->out, "%1: %2.%3%4MultiCallable[%5, %6]\n", method->base.name, library,
          kind_word(method->streams_request), kind_word(method->streams_response),
          type_name(stub, method->request), type_name(stub, method->response));
    print_docstring(g->out, comment_on(&g->comments, &method->base));
  }
}

static void print_clients(StubFile *stub, const Service *service) {
  FileGeneration *g = stub->g;
  Str name = service->base.name;
  Str async_name = FILL(g->scratch, "%1Async", name);
  while (file_find_top_level(g->file, async_name))
    async_name = FILL(g->scratch, "%1_", async_name);

  PRINT(g->out, "\nclass %1Stub:\n", name);
  g->out->indent = 4;
  print_docstring(g->out, comment_on(&g->comments, &service->base));
  PRINT(g->out,
        "@_typing.overload\n"
        "def __new__(cls, channel: _grpc.Channel) -> %1Stub: ...\n"
        "@_typing.overload\n"
        "def __new__(cls, channel: _aio.Channel) -> %2Stub: ...\n",
        name, async_name);
  print_calls(stub, service, STR("_grpc"));
  g->out->indent = 0;

  PRINT(
      g->out,
      "\n"
      "@_typing.type_check_only\n"
      "class %2Stub(%1Stub):\n"
      "    \"\"\"%1Stub on a channel of grpc.aio. This name exists only for type checkers.\"\"\"\n",
      name, async_name);
  g->out->indent = 4;
  print_calls(stub, service, STR("_aio"));
  g->out->indent = 0;
}

static void print_servicer(StubFile *stub, const Service *service) {
  FileGeneration *g = stub->g;
  PRINT(g->out, "\nclass %1Servicer:\n", service->base.name);
  g->out->indent = 4;
  print_docstring(g->out, comment_on(&g->comments, &service->base));
  PRINT(g->out, "def __init__(self) -> None: ...\n");

  FOR_EACH(const Method, method, service->methods, service->method_count) {
    if (!grpc_can_declare(method->base.name))
      continue;
    PRINT(g->out,
          method->streams_request ? "def %1(self, request_iterator: _Requests[%2], "
                                  : "def %1(self, request: %2, ",
          method->base.name, type_name(stub, method->request));
    // An `async` method may write its stream to the context, and return nothing.
    PRINT(g->out,
          method->streams_response
              ? "context: _typing.Any) -> "
                "_abc.Iterable[%1] | _abc.AsyncIterable[%1] | _abc.Awaitable[None]:\n"
              : "context: _typing.Any) -> %1 | _abc.Awaitable[%1]:\n",
          type_name(stub, method->response));

    Str comment = comment_on(&g->comments, &method->base);
    g->out->indent = 8;
    print_docstring(g->out, comment);
    if (!comment.size)
      PRINT(g->out, "...\n");
    g->out->indent = 4;
  }
  g->out->indent = 0;

  PRINT(g->out,
        "\n"
        "def add_%1Servicer_to_server(servicer: %1Servicer, server: _grpc.Server | _aio.Server)"
        " -> None: ...\n",
        service->base.name);
}

static void print_single_calls(StubFile *stub, const Service *service) {
  FileGeneration *g = stub->g;
  PRINT(g->out,
        "\n"
        "class %1:\n"
        "    \"\"\"Calls that need no channel, through grpc.experimental.\"\"\"\n",
        service->base.name);
  FOR_EACH(const Method, method, service->methods, service->method_count) {
    if (!grpc_can_declare(method->base.name))
      continue;
    Str request = type_name(stub, method->request), response = type_name(stub, method->response);
    PRINT(g->out,
          "    @_builtins.staticmethod\n"
          "    def %1(\n"
          "        %2: %3,\n"
          "        target: _builtins.str,\n"
          "        options: _abc.Sequence[_builtins.tuple[_builtins.str, _typing.Any]] = ...,\n"
          "        channel_credentials: _grpc.ChannelCredentials | None = ...,\n"
          "        call_credentials: _grpc.CallCredentials | None = ...,\n"
          "        insecure: _builtins.bool = ...,\n"
          "        compression: _grpc.Compression | None = ...,\n"
          "        wait_for_ready: _builtins.bool | None = ...,\n"
          "        timeout: _builtins.float | None = ...,\n"
          "        metadata: _Metadata | None = ...,\n"
          "    ) -> %4: ...\n",
          method->base.name, grpc_request_parameter(method),
          method->streams_request ? FILL(g->scratch, "_abc.Iterator[%1]", request) : request,
          method->streams_response ? FILL(g->scratch, "_abc.Iterator[%1]", response) : response);
  }
}

void python_generate_grpc_stub(FileGeneration *g, Str name) {
  StubFile stub = {.g = g};
  if (g->file->service_count)
    PRINT(
        g->out,
        "\n"
        "_T = _typing.TypeVar(\"_T\", covariant=True)\n"
        "_Metadata = _abc.Sequence[_typing.Tuple[_builtins.str, _typing.Any]]\n"
        "\n"
        "class _Requests(_abc.Iterator[_T], _abc.AsyncIterator[_T], _typing.Protocol[_T]): ...\n");

  FOR_EACH(const Service, service, g->file->services, g->file->service_count) {
    print_clients(&stub, service);
    print_servicer(&stub, service);
    if (grpc_can_declare(service->base.name))
      print_single_calls(&stub, service);
  }
  stub_finish(&stub, g->file->service_count ? PREAMBLE : STR(""), name);
}
