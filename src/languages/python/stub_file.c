// Naming types in a stub.
//
// Inside a class, its own attributes hide the module's names. So all that a stub imports has a
// private name (`_builtins.str`, since a field may be called `str`), and a top-level type that is
// hidden gets one too:
//
//   class Order:
//       class Money: ...
//       total: _global_Money
//   _global_Money = Money
#include "languages/python/stub_file.h"

#include "languages/python/imports.h"
#include "model/lookup.h"

bool stub_can_declare(Str name) {
  static const char *const MODULES[] = {"_abc", "_builtins", "_datetime", "_typing"};
  if (python_is_keyword(name) || str_ends_with(name, STR("__pb2")) || str_is(name, "DESCRIPTOR"))
    return false;
  if (name.data[0] != '_')
    return true;

  bool is_special = str_starts_with(name, STR("__")) && str_ends_with(name, STR("__"));
  return !is_special && !str_starts_with(name, STR("_pb_")) &&
         !str_starts_with(name, STR("_global_")) &&
         !is_among_sorted(name, MODULES, COUNT_OF(MODULES));
}

bool is_message_attribute(Str name) {
  static const char *const NAMES[] = {"ClearField", "Extensions", "HasField", "WhichOneof"};
  return is_among_sorted(name, NAMES, COUNT_OF(NAMES));
}

static bool is_hidden_in(const Element *scope, Str name) {
  if (!scope)
    return false;
  if (scope->kind == KIND_ENUM)
    return enum_value_named(as_enum(scope), name) || str_is(name, "Value");
  return element_find_member(scope, name) || is_message_attribute(name) ||
         str_ends_with(name, STR("_FIELD_NUMBER"));
}

static bool is_newly_listed(StubFile *stub, const void *item) {
  return !int_map_add(stub->g->scratch, &stub->listed, (uintptr_t)item, item);
}

Str stub_type_name(StubFile *stub, const Element *type, const Element *scope) {
  Arena *arena = stub->g->scratch;
  Str any = STR("_typing.Any");

  Str name = type->name;
  const Element *outermost = type;
  for (;; outermost = outermost->parent) {
    if (!stub_can_declare(outermost->name))
      return any;
    if (outermost->parent->kind == KIND_PACKAGE)
      break;
    name = FILL(arena, "%1.%2", outermost->parent->name, name);
  }

  if (type->file != stub->declared) {
    const PythonModule *module = python_module(stub->g, type->file);
    if (!module->is_spellable)
      return any;
    if (is_newly_listed(stub, type->file))
      VECTOR_PUSH(arena, &stub->imported, type->file);
    return FILL(arena, "%1.%2", module->local_name, name);
  }

  if (!is_hidden_in(scope, outermost->name))
    return name;
  if (is_newly_listed(stub, outermost))
    VECTOR_PUSH(arena, &stub->hidden, outermost);
  return FILL(arena, "_global_%1", name);
}

void stub_finish(StubFile *stub, Str preamble, Str name) {
  FileGeneration *g = stub->g;
  Str body = buffer_view(&g->out->text);
  g->out->text = (Buffer){.arena = g->scratch};
  buffer_reserve(&g->out->text, body.size + 2048);

  generation_print_heading(g);
  buffer_append(&g->out->text, preamble);
  for (size_t i = 0; i < stub->imported.count; i++) {
    const PythonModule *module = python_module(g, stub->imported.items[i]);
    python_print_import(g, module, module->local_name);
  }

  buffer_append(&g->out->text, body);
  if (stub->hidden.count)
    PRINT(g->out, "\n");
  for (size_t i = 0; i < stub->hidden.count; i++)
    PRINT(g->out, "_global_%1 = %1\n", stub->hidden.items[i]->name);
  generation_finish_output(g, name);
}
