// NAME_pb2.pyi, which declares what the runtime's builder puts into NAME_pb2.py.
//
// A field that holds a message, a list or a map is a read-only property, because the runtime
// refuses to assign it. The schema's comments become docstrings.
#include "languages/python/imports.h"
#include "languages/python/python.h"
#include "languages/python/stub_file.h"
#include "languages/python/stub_reexports.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

// The checkers would object to three things. The runtime's enum wrapper is no true metaclass. A
// field may have the name of a method of Message. And typeshed declares the well-known enums, such
// as NullValue, in a way that its own containers do not accept.
static const Str PREAMBLE = STR_INIT(
    "\n"
    "# mypy: disable-error-code=\"assignment, misc, override, type-var\"\n"
    "# pyright: reportIncompatibleMethodOverride=false, reportIncompatibleVariableOverride=false\n"
    "# pyright: reportInvalidTypeArguments=false\n"
    "\n"
    "import builtins as _builtins\n"
    "import collections.abc as _abc\n"
    "import datetime as _datetime\n"
    "import typing as _typing\n"
    "\n"
    "from google.protobuf import descriptor as _pb_descriptor\n"
    "from google.protobuf import message as _pb_message\n"
    "from google.protobuf.internal import containers as _pb_containers\n"
    "from google.protobuf.internal import enum_type_wrapper as _pb_enums\n"
    "from google.protobuf.internal import well_known_types as _pb_well_known\n");

// A module or a class that is being declared.
typedef struct Scope {
  StubFile *stub;
  const Element *element; // NULL for the module.
  StrMap constants;       // The NAME_FIELD_NUMBER ones, which `id` and `ID` would share.
} Scope;

static void print_doc(FileGeneration *g, const Element *element) {
  print_docstring(g->out, comment_on(&g->comments, element));
}

// ---- Types ----

// Of one value of the field.
static Str value_type(const Scope *scope, const Field *field) {
  switch (field->type) {
  case TYPE_DOUBLE:
  case TYPE_FLOAT:
    return STR("_builtins.float");
  case TYPE_BOOL:
    return STR("_builtins.bool");
  case TYPE_STRING:
    return STR("_builtins.str");
  case TYPE_BYTES:
    return STR("_builtins.bytes");
  case TYPE_ENUM:
  case TYPE_GROUP:
  case TYPE_MESSAGE:
    return stub_type_name(scope->stub, field->named_type, scope->element);
  default:
    return STR("_builtins.int");
  }
}

// What a constructor takes in place of that type.
static Str other_accepted_types(const Field *field) {
#define OR_MAPPING " | _abc.Mapping[_builtins.str, _typing.Any]"
  if (field->type == TYPE_ENUM)
    return STR(" | _builtins.str");
  if (!field_holds_message(field))
    return STR("");
  if (element_has_full_name(field->named_type, STR("google.protobuf.Timestamp")))
    return STR(" | _datetime.datetime" OR_MAPPING);
  if (element_has_full_name(field->named_type, STR("google.protobuf.Duration")))
    return STR(" | _datetime.timedelta" OR_MAPPING);
  return STR(OR_MAPPING);
#undef OR_MAPPING
}

static Str attribute_type(const Scope *scope, const Field *field) {
  Arena *arena = scope->stub->g->scratch;
  if (field_is_map(field)) {
    const Field *key = &field->message_type->fields[0], *value = key + 1;
    return FILL(arena, "_pb_containers.%1Map[%2, %3]",
                field_holds_message(value) ? STR("Message") : STR("Scalar"), value_type(scope, key),
                value_type(scope, value));
  }
  if (field_is_repeated(field))
    return FILL(arena, "_pb_containers.Repeated%1FieldContainer[%2]",
                field_holds_message(field) ? STR("Composite") : STR("Scalar"),
                value_type(scope, field));
  return value_type(scope, field);
}

// ---- Fields ----

static void print_number_constant(Scope *scope, const Field *field) {
  FileGeneration *g = scope->stub->g;
  Str name = FILL(g->scratch, "%1_FIELD_NUMBER", upper_case(g->scratch, field->base.name));
  const Element *namesake = scope->element ? element_find_member(scope->element, name)
                                           : file_find_top_level(g->file, name);
  if (namesake || str_map_add(g->scratch, &scope->constants, name, field))
    return;
  PRINT(g->out, scope->element ? "%1: _typing.ClassVar[_builtins.int]\n" : "%1: _builtins.int\n",
        name);
}

static void print_extension(Scope *scope, const Field *extension) {
  FileGeneration *g = scope->stub->g;
  print_number_constant(scope, extension);
  if (!stub_can_declare(extension->base.name))
    return;
  PRINT(g->out, "%1: _pb_descriptor.FieldDescriptor\n", extension->base.name);
  print_doc(g, &extension->base);
}

// Ends a `def` or a `class` that has no members, after its colon.
static void print_empty_body(FileGeneration *g, const Element *element) {
  if (!comment_on(&g->comments, element).size) {
    PRINT(g->out, " ...\n");
    return;
  }
  PRINT(g->out, "\n");
  g->out->indent += 4;
  print_doc(g, element);
  g->out->indent -= 4;
}

static void print_attribute(const Scope *scope, const Field *field) {
  FileGeneration *g = scope->stub->g;
  Str name = field->base.name;
  if (!stub_can_declare(name))
    return;

  if (field_is_repeated(field) || field_holds_message(field)) {
    PRINT(g->out,
          "@_builtins.property\n"
          "def %1(self) -> %2:",
          name, attribute_type(scope, field));
    print_empty_body(g, &field->base);
  } else {
    PRINT(g->out, "%1: %2\n", name, attribute_type(scope, field));
    print_doc(g, &field->base);
  }
}

// ---- Methods ----

// `wanted`, with enough underscores before it that no field has the name.
static Str free_parameter_name(Arena *arena, const Message *message, Str wanted) {
  while (message_field_named(message, wanted))
    wanted = FILL(arena, "_%1", wanted);
  return wanted;
}

static void print_parameter(const Scope *scope, const Field *field) {
  Printer *out = scope->stub->g->out;
  if (field_is_map(field)) {
    const Field *key = &field->message_type->fields[0], *value = key + 1;
    PRINT(out, "    %1: _abc.Mapping[%2, %3] | None = ...,\n", field->base.name,
          value_type(scope, key), value_type(scope, value));
    return;
  }
  PRINT(out,
        field_is_repeated(field) ? "    %1: _abc.Iterable[%2%3] | None = ...,\n"
                                 : "    %1: %2%3 | None = ...,\n",
        field->base.name, value_type(scope, field), other_accepted_types(field));
}

static void print_constructor(const Scope *scope, const Message *message) {
  FileGeneration *g = scope->stub->g;
  if (!message->field_count) {
    PRINT(g->out, "def __init__(self) -> None: ...\n");
    return;
  }

  PRINT(g->out, "def __init__(\n    %1,\n", free_parameter_name(g->scratch, message, STR("self")));
  uint32_t named_count = 0;
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    if (!stub_can_declare(field->base.name))
      continue;
    if (!named_count++)
      PRINT(g->out, "    *,\n");
    print_parameter(scope, field);
  }
  if (named_count < message->field_count)
    PRINT(g->out, "    **%1: _typing.Any,\n",
          free_parameter_name(g->scratch, message, STR("kwargs")));
  PRINT(g->out, ") -> None: ...\n");
}

static void add_literal(Buffer *list, Str name) {
  buffer_append(list, list->size ? STR(", \"") : STR("\""));
  buffer_append(list, name);
  buffer_push(list, '"');
}

// With no names, the type that nothing fits.
static Str literal_type(const Buffer *list) {
  if (!list->size)
    return STR("_typing.NoReturn");
  return FILL(list->arena, "_typing.Literal[%1]", buffer_view(list));
}

// HasField() and ClearField() take the names of oneofs too.
static void print_field_methods(FileGeneration *g, const Message *message) {
  Buffer all = {.arena = g->scratch}, with_presence = {.arena = g->scratch};
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    add_literal(&all, field->base.name);
    if (field->has_presence)
      add_literal(&with_presence, field->base.name);
  }
  FOR_EACH(const Oneof, oneof, message->oneofs, message->oneof_count) {
    add_literal(&all, oneof->base.name);
    add_literal(&with_presence, oneof->base.name);
  }

  if (!element_find_member(&message->base, STR("HasField")))
    PRINT(g->out,
          "@_typing.final\n"
          "def HasField(self, field_name: %1) -> _builtins.bool: ...\n",
          literal_type(&with_presence));
  if (!element_find_member(&message->base, STR("ClearField")))
    PRINT(g->out,
          "@_typing.final\n"
          "def ClearField(self, field_name: %1) -> None: ...\n",
          literal_type(&all));
}

static void print_which_oneof(FileGeneration *g, const Message *message) {
  if (element_find_member(&message->base, STR("WhichOneof")))
    return;
  if (!message->oneof_count)
    PRINT(g->out, "@_typing.final\n"
                  "def WhichOneof(self, oneof_group: _typing.NoReturn) -> None: ...\n");

  FOR_EACH(const Oneof, oneof, message->oneofs, message->oneof_count) {
    Buffer members = {.arena = g->scratch};
    FOR_EACH(const Field, field, oneof->fields, oneof->field_count)
      add_literal(&members, field->base.name);
    PRINT(g->out, message->oneof_count > 1 ? "@_typing.overload\n" : "@_typing.final\n");
    PRINT(g->out, "def WhichOneof(self, oneof_group: _typing.Literal[\"%1\"]) -> %2 | None:",
          oneof->base.name, literal_type(&members));
    print_empty_body(g, &oneof->base);
  }
}

// ---- Classes ----

// An enum's values are attributes both of its class and of the scope around that.
static void print_enum_values(const Scope *scope, const Enum *enumeration) {
  FileGeneration *g = scope->stub->g;
  Str type = stub_type_name(scope->stub, &enumeration->base, scope->element);
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    if (!stub_can_declare(value->base.name))
      continue;
    PRINT(g->out, scope->element ? "%1: _typing.ClassVar[%2]\n" : "%1: %2\n", value->base.name,
          type);
    print_doc(g, &value->base);
  }
}

static void print_enum(const Scope *scope, const Enum *enumeration) {
  FileGeneration *g = scope->stub->g;
  PRINT(g->out, "\n");
  if (stub_can_declare(enumeration->base.name)) {
    PRINT(g->out, "class %1(_builtins.int, metaclass=_pb_enums.EnumTypeWrapper):\n",
          enumeration->base.name);
    g->out->indent += 4;
    print_doc(g, &enumeration->base);
    PRINT(g->out, "DESCRIPTOR: _typing.ClassVar[_pb_descriptor.EnumDescriptor]\n");
    print_enum_values(&(Scope){.stub = scope->stub, .element = &enumeration->base}, enumeration);
    // The wrapper's own gives an int, which no field would take.
    if (!enum_value_named(enumeration, STR("Value")))
      PRINT(g->out,
            "@_builtins.classmethod\n"
            "def Value(cls, name: _builtins.str | _builtins.bytes) -> %1: ...\n",
            stub_type_name(scope->stub, &enumeration->base, &enumeration->base));
    g->out->indent -= 4;
    PRINT(g->out, "\n");
  }
  print_enum_values(scope, enumeration);
}

// The runtime gives these more methods, through a second base class.
static bool has_well_known_base(const Message *message) {
  static const char *const NAMES[] = {"Any",       "Duration", "FieldMask",
                                      "ListValue", "Struct",   "Timestamp"};
  const Element *parent = message->base.parent;
  return parent->kind == KIND_PACKAGE && str_is(as_package(parent)->full_name, "google.protobuf") &&
         is_among_sorted(message->base.name, NAMES, COUNT_OF(NAMES));
}

static void print_members(Scope *scope, const Members *members);

static void print_message(StubFile *stub, const Message *message) {
  FileGeneration *g = stub->g;
  if (!stub_can_declare(message->base.name))
    return;
  PRINT(g->out,
        has_well_known_base(message) ? "\nclass %1(_pb_message.Message, _pb_well_known.%1):\n"
                                     : "\nclass %1(_pb_message.Message):\n",
        message->base.name);
  g->out->indent += 4;
  print_doc(g, &message->base);

  Scope scope = {.stub = stub, .element = &message->base};
  print_members(&scope, &message->members);
  if (message->members.message_count || message->members.enum_count)
    PRINT(g->out, "\n");

  FOR_EACH(const Field, field, message->fields, message->field_count)
    print_number_constant(&scope, field);
  FOR_EACH(const Field, field, message->fields, message->field_count)
    print_attribute(&scope, field);
  if (message->extensibility && !element_find_member(&message->base, STR("Extensions")))
    PRINT(g->out, "Extensions: _typing.Any\n");

  print_constructor(&scope, message);
  print_field_methods(g, message);
  print_which_oneof(g, message);
  g->out->indent -= 4;
}

static void print_members(Scope *scope, const Members *members) {
  FOR_EACH(const Field, extension, members->extensions, members->extension_count)
    print_extension(scope, extension);
  FOR_EACH(const Enum, enumeration, members->enums, members->enum_count)
    print_enum(scope, enumeration);
  FOR_EACH(const Message, message, members->messages, members->message_count)
    print_message(scope->stub, message);
}

static void print_generic_service(FileGeneration *g, const Service *service) {
  if (!stub_can_declare(service->base.name))
    return;
  PRINT(g->out, "\nclass %1:\n", service->base.name);
  g->out->indent += 4;
  print_doc(g, &service->base);
  PRINT(g->out, "DESCRIPTOR: _typing.ClassVar[_pb_descriptor.ServiceDescriptor]\n"
                "def __getattr__(self, name: _builtins.str) -> _typing.Any: ...\n");
  g->out->indent -= 4;
  PRINT(g->out,
        "\n"
        "class %1_Stub(%1):\n"
        "    def __init__(self, rpc_channel: _typing.Any) -> None: ...\n",
        service->base.name);
}

void python_generate_stub(FileGeneration *g) {
  const File *file = g->file;
  StubFile stub = {.g = g, .declared = file};
  stub_print_reexports(g);
  PRINT(g->out, "\nDESCRIPTOR: _pb_descriptor.FileDescriptor\n");
  print_members(&(Scope){.stub = &stub}, &file->members);
  if (options_number(&file->base, OPTION_PY_GENERIC_SERVICES))
    FOR_EACH(const Service, service, file->services, file->service_count)
      print_generic_service(g, service);

  Str name = g->parameters->stub_name;
  if (!name.size)
    name = FILL(g->scratch, "%1.pyi", python_module(g, file)->path);
  stub_finish(&stub, PREAMBLE, name);
  python_add_init_files(g);
}
