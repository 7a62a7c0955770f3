// NAME_pb2_grpc.py. For a service S it has the API of gRPC's own plugin: the client SStub, the base
// class SServicer, add_SServicer_to_server(), and the class S of calls that need no channel.
//
// It checks no version. What newer releases of grpcio added is used where it is found.
//
// A name that `def` or `class` cannot take, such as `import`, is declared under a stand-in and
// then bound with setattr().
#include "languages/python/grpc_stub.h"
#include "languages/python/imports.h"
#include "languages/python/python.h"
#include "model/element.h"

// The parts of a method that are printed more than once.
typedef struct Call {
  const Method *method;
  Str declared_name, kind, path, request, response;
} Call;

static Str attribute_of(FileGeneration *g, Str object, Str name) {
  bool is_plain = !python_is_keyword(name) && !str_starts_with(name, STR("__"));
  return FILL(g->scratch, is_plain ? "%1.%2" : "_builtins.getattr(%1, \"%2\")", object, name);
}

static Str class_of(FileGeneration *g, const Element *message) {
  Str owner = message->parent->kind == KIND_PACKAGE ? python_module(g, message->file)->local_name
                                                    : class_of(g, message->parent);
  return attribute_of(g, owner, message->name);
}

static Str declared_name(FileGeneration *g, Str name) {
  return grpc_can_declare(name) ? name : FILL(g->scratch, "_named_%1", name);
}

static const Call *calls_of(FileGeneration *g, const Service *service, Str full_name) {
  Call *calls = ARENA_ARRAY(g->scratch, Call, service->method_count + 1);
  for (uint32_t i = 0; i < service->method_count; i++) {
    const Method *method = &service->methods[i];
    calls[i] = (Call){
        .method = method,
        .declared_name = declared_name(g, method->base.name),
        .kind = grpc_method_kind(method),
        .path = FILL(g->scratch, "\"/%1/%2\"", full_name, method->base.name),
        .request = class_of(g, &method->request->base),
        .response = class_of(g, &method->response->base),
    };
  }
  return calls;
}

// Gives the true name to each method of `owner` that was declared under a stand-in.
static void print_renamings(FileGeneration *g, Str owner, const Call *calls, uint32_t count) {
  FOR_EACH(const Call, call, calls, count)
    if (!grpc_can_declare(call->method->base.name))
      PRINT(g->out, "_builtins.setattr(%1, \"%2\", %1.__dict__[\"%3\"])\n", owner,
            call->method->base.name, call->declared_name);
}

static void print_doc(FileGeneration *g, const Element *element, unsigned indent, Str fallback) {
  Str comment = comment_on(&g->comments, element);
  g->out->indent = indent;
  print_docstring(g->out, comment.size ? comment : fallback);
  g->out->indent = 0;
}

static void print_client(FileGeneration *g, const Service *service, const Call *calls) {
  PRINT(g->out, "\n\nclass %1Stub:\n", service->base.name);
  print_doc(g, &service->base, 4, STR("The service's client."));
  PRINT(g->out, "\n"
                "    def __init__(self, channel):\n"
                "        \"\"\"Takes a grpc.Channel or a grpc.aio.Channel.\"\"\"\n");

  FOR_EACH(const Call, call, calls, service->method_count) {
    Str name = call->method->base.name;
    PRINT(g->out, grpc_can_declare(name) ? "        self.%1" : "        self.__dict__[\"%1\"]",
          name);
    PRINT(g->out,
          " = _bind(\n"
          "            channel.%1,\n"
          "            %2,\n"
          "            %3,\n"
          "            %4,\n"
          "        )\n",
          call->kind, call->path, call->request, call->response);
    print_doc(g, &call->method->base, 8, STR(""));
  }
}

static void print_servicer(FileGeneration *g, const Service *service, const Call *calls) {
  Str name = FILL(g->scratch, "%1Servicer", service->base.name);
  PRINT(g->out, "\n\nclass %1:\n", name);
  print_doc(g, &service->base, 4, STR("The base class of the service's implementations."));

  FOR_EACH(const Call, call, calls, service->method_count) {
    PRINT(g->out, "\n    def %1(self, %2, context):\n", call->declared_name,
          grpc_request_parameter(call->method));
    print_doc(g, &call->method->base, 8, STR(""));
    PRINT(g->out, "        raise _unimplemented(context, %1)\n", call->path);
  }
  print_renamings(g, name, calls, service->method_count);
}

static void print_registration(FileGeneration *g, const Service *service, Str full_name,
                               const Call *calls) {
  PRINT(g->out,
        "\n"
        "\n"
        "def add_%1Servicer_to_server(servicer, server):\n"
        "    handlers = {\n",
        service->base.name);
  FOR_EACH(const Call, call, calls, service->method_count)
    PRINT(g->out,
          "        \"%1\": grpc.%2_rpc_method_handler(\n"
          "            %3,\n"
          "            request_deserializer=%4.FromString,\n"
          "            response_serializer=%5.SerializeToString,\n"
          "        ),\n",
          call->method->base.name, call->kind,
          attribute_of(g, STR("servicer"), call->method->base.name), call->request, call->response);
  PRINT(g->out,
        "    }\n"
        "    _serve(server, \"%1\", handlers)\n",
        full_name);
}

static void print_single_calls(FileGeneration *g, const Service *service, const Call *calls) {
  Str name = declared_name(g, service->base.name);
  PRINT(g->out,
        "\n"
        "\n"
        "class %1:\n"
        "    \"\"\"Calls that need no channel, through grpc.experimental.\"\"\"\n",
        name);
  FOR_EACH(const Call, call, calls, service->method_count)
    PRINT(g->out,
          "\n"
          "    @_builtins.staticmethod\n"
          "    def %1(\n"
          "        %2, target, options=(), channel_credentials=None, call_credentials=None,\n"
          "        insecure=False, compression=None, wait_for_ready=None, timeout=None, "
          "metadata=None,\n"
          "    ):\n"
          "        return grpc.experimental.%3(\n"
          "            %2, target, %4,\n"
          "            %5.SerializeToString,\n"
          "            %6.FromString,\n"
          "            options, channel_credentials, insecure, call_credentials, compression,\n"
          "            wait_for_ready, timeout, metadata,\n"
          "        )\n",
          call->declared_name, grpc_request_parameter(call->method), call->kind, call->path,
          call->request, call->response);
  print_renamings(g, name, calls, service->method_count);
}

// A service that was declared under a stand-in gets its true name only when the module is asked for
// it, so that it cannot hide one of the module's own.
static void print_service_renamings(FileGeneration *g) {
  bool has_any = false;
  FOR_EACH(const Service, service, g->file->services, g->file->service_count) {
    Str name = service->base.name;
    if (grpc_can_declare(name))
      continue;
    if (!has_any)
      PRINT(g->out, "\n\ndef __getattr__(name):\n");
    has_any = true;
    PRINT(g->out, "    if name == \"%1\":\n        return %2\n", name, declared_name(g, name));
  }
  if (has_any)
    PRINT(g->out, "    raise _builtins.AttributeError(name)\n");
}

static void print_import_once(FileGeneration *g, IntMap *imported, const File *file) {
  if (int_map_add(g->scratch, imported, (uintptr_t)file, file))
    return;
  const PythonModule *module = python_module(g, file);
  if (module->is_spellable)
    python_print_import(g, module, module->local_name);
  else
    PRINT(g->out, "import importlib as _importlib\n%1 = %2\n", module->local_name,
          python_import_call(g, module));
}

static void print_imports(FileGeneration *g) {
  PRINT(g->out, "\n"
                "import builtins as _builtins\n"
                "\n"
                "import grpc\n"
                "\n");
  IntMap imported = {0};
  FOR_EACH(const Service, service, g->file->services, g->file->service_count) {
    FOR_EACH(const Method, method, service->methods, service->method_count) {
      print_import_once(g, &imported, method->request->base.file);
      print_import_once(g, &imported, method->response->base.file);
    }
  }
}

static void print_helpers(FileGeneration *g) {
  PRINT(g->out,
        "\n"
        "\n"
        "def _bind(make_callable, path, request, response):\n"
        "    # Older releases of grpcio, and some wrapped channels, lack this parameter.\n"
        "    code = _builtins.getattr(make_callable, \"__code__\", None)\n"
        "    can_register = code is not None and \"_registered_method\" in code.co_varnames\n"
        "    return make_callable(\n"
        "        path,\n"
        "        request_serializer=request.SerializeToString,\n"
        "        response_deserializer=response.FromString,\n"
        "        **({\"_registered_method\": True} if can_register else {}),\n"
        "    )\n"
        "\n"
        "\n"
        "def _unimplemented(context, path):\n"
        "    details = path + \" is not implemented\"\n"
        "    context.set_code(grpc.StatusCode.UNIMPLEMENTED)\n"
        "    context.set_details(details)\n"
        "    return _builtins.NotImplementedError(details)\n"
        "\n"
        "\n"
        "def _serve(server, service, handlers):\n"
        "    server.add_generic_rpc_handlers((grpc.method_handlers_generic_handler(service, "
        "handlers),))\n"
        "    if _builtins.hasattr(server, \"add_registered_method_handlers\"):\n"
        "        server.add_registered_method_handlers(service, handlers)\n");
}

void python_generate_grpc(FileGeneration *g) {
  const File *file = g->file;
  generation_print_heading(g);
  if (file->service_count) {
    print_imports(g);
    print_helpers(g);
  }

  FOR_EACH(const Service, service, file->services, file->service_count) {
    Str full_name = str_from(element_full_name(g->scratch, &service->base));
    const Call *calls = calls_of(g, service, full_name);
    print_client(g, service, calls);
    print_servicer(g, service, calls);
    print_registration(g, service, full_name, calls);
    print_single_calls(g, service, calls);
  }
  print_service_renamings(g);

  Str path = python_module(g, file)->path;
  generation_finish_output(g, FILL(g->scratch, "%1_grpc.py", path));
  if (generation_has(g, PARAMETER_PYI_OUT))
    python_generate_grpc_stub(g, FILL(g->scratch, "%1_grpc.pyi", path));
  python_add_init_files(g);
}
