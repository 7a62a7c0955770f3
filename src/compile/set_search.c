// protoc loads a set's files as a message turns out to need them. Here the model is fixed before
// the message is read, so the choice is made from its type.
#include "compile/set_search.h"

#include "model/element.h"
#include "model/lookup.h"

typedef struct Reach {
  bool has_extensible, has_any;
} Reach;

// What a message can hold, through fields and through the extensions that are loaded.
static Reach reach_of(Arena *arena, const Schema *schema, const Message *top) {
  Reach reach = {0};
  IntMap seen = {0};
  VECTOR(const Message *) pending = {0};
  VECTOR_PUSH(arena, &pending, top);

  while (pending.count) {
    const Message *message = pending.items[--pending.count];
    if (int_map_add(arena, &seen, (uintptr_t)message, message))
      continue;

    reach.has_extensible |= message->extensibility != NULL;
    reach.has_any |= message_is_any(message);
    FOR_EACH(const Field, field, message->fields, message->field_count)
      if (field_holds_message(field))
        VECTOR_PUSH(arena, &pending, field->message_type);

    for (size_t i = 0; message->extensibility && i < schema->files.count; i++) {
      const File *file = schema->files.items[i];
      FOR_EACH(const Field *const, field, file->all_extensions.items, file->all_extensions.count)
        if (field_owner(*field) == message && field_holds_message(*field))
          VECTOR_PUSH(arena, &pending, (*field)->message_type);
    }
  }
  return reach;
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

// Compiles again with those of the files that are sound.
static bool try_adding(Compiler *compiler, const Str *names, size_t count) {
  size_t needed_count = compiler->inputs.count;
  FOR_EACH(const Str, name, names, count)
    compiler_add_input(compiler, *name, 0);
  if (!count || run_afresh(compiler))
    return true;

  compiler->inputs.count = needed_count;
  add_sound_files(compiler);
  if (run_afresh(compiler))
    return true;

  compiler->inputs.count = needed_count;
  return run_afresh(compiler);
}

// Without the type, all files are wanted, to suggest one from.
static Reach reach_of_type(Compiler *compiler, Str name) {
  const Element *type = schema_find(&compiler->schema, name);
  if (type && type->kind == KIND_MESSAGE)
    return reach_of(&compiler->arena, &compiler->schema, as_message(type));
  return (Reach){.has_any = !type};
}

bool set_search_compile(Compiler *compiler, Str type_name) {
  const DescriptorIndex *sets = &compiler->sets;
  Str home = descriptor_index_find_symbol(&compiler->arena, sets, type_name);
  if (home.size)
    compiler_add_input(compiler, home, 0);
  if (!run_afresh(compiler))
    return false;

  if (reach_of_type(compiler, type_name).has_extensible &&
      !try_adding(compiler, sets->extending.items, sets->extending.count))
    return false;
  return !reach_of_type(compiler, type_name).has_any ||
         try_adding(compiler, sets->names.items, sets->names.count);
}
