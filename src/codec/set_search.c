// protoc loads a set's files as a message turns out to need them. Here the model is fixed before
// the message is read, so the choice is made from its type.
#include "codec/set_search.h"

#include "model/element.h"
#include "model/lookup.h"

static bool can_hold_other_types(Arena *arena, const Message *top) {
  IntMap seen = {0};
  VECTOR(const Message *) pending = {0};
  VECTOR_PUSH(arena, &pending, top);
  while (pending.count) {
    const Message *message = pending.items[--pending.count];
    if (message->extensibility || element_has_full_name(&message->base, STR("google.protobuf.Any")))
      return true;
    FOR_EACH(const Field, field, message->fields, message->field_count)
      if (field_holds_message(field) &&
          !int_map_add(arena, &seen, (uintptr_t)field->message_type, field))
        VECTOR_PUSH(arena, &pending, field->message_type);
  }
  return false;
}

static bool run_afresh(Compiler *compiler) {
  compiler->reporter = (Reporter){.arena = compiler->reporter.arena};
  return compiler_run(compiler, 0);
}

// After a failed run, adds as inputs the files that neither have errors nor import one that has.
static void add_sound_files(Compiler *compiler) {
  Arena *arena = &compiler->arena;
  StrMap broken = {0};
  const DiagnosticList *list = &compiler->reporter.list;
  FOR_EACH(Diagnostic *const, item, list->items, list->count)
    if ((*item)->severity == SEVERITY_ERROR && (*item)->source)
      str_map_add(arena, &broken, (*item)->source->name, *item);
  FOR_EACH(const File *const, item, compiler->schema.files.items, compiler->schema.files.count) {
    const File *file = *item;
    FOR_EACH(const Import, import, file->imports, file->import_count)
      if (str_map_get(&broken, import->name))
        str_map_add(arena, &broken, file->base.name, file);
    if (!str_map_get(&broken, file->base.name))
      compiler_add_input(compiler, file->base.name, 0);
  }
}

bool set_search_compile(Compiler *compiler, Str type_name) {
  Str home = descriptor_index_find_symbol(&compiler->arena, &compiler->sets, type_name);
  if (home.size)
    compiler_add_input(compiler, home, 0);
  if (!run_afresh(compiler))
    return false;
  // Without the type, the other files serve to suggest one.
  const Element *type = schema_find(&compiler->schema, type_name);
  if (type &&
      (type->kind != KIND_MESSAGE || !can_hold_other_types(&compiler->arena, as_message(type))))
    return true;

  size_t needed_count = compiler->inputs.count;
  FOR_EACH(const Str, name, compiler->sets.names.items, compiler->sets.names.count)
    compiler_add_input(compiler, *name, 0);
  if (run_afresh(compiler))
    return true;
  compiler->inputs.count = needed_count;
  add_sound_files(compiler);
  if (run_afresh(compiler))
    return true;
  compiler->inputs.count = needed_count;
  return run_afresh(compiler);
}
