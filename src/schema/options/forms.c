// The two encodings of an element's options. Take:
//
//   option (rule).most = 9;
//   option deprecated = true;
//   option (rule).least = 1;
//   option (draft) = true;      // Declared with source retention.
//
//   retained   deprecated: true   (rule) { most: 9 }   (rule) { least: 1 }   (draft): true
//   normal     deprecated: true   (rule) { least: 1  most: 9 }
//
// protoc gets them by parsing options into messages and serialising those again: once with the
// descriptor.proto that it was built with, to which custom options are unknown fields, and for the
// normal form once more with the user's whole schema.
//
// So here both come from one walk, which reads a message's records, rewrites its submessages, and
// writes it back merged and sorted. It differs only in which extensions it knows.
#include "schema/options/forms.h"

#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "model/protoc_extensions.h"
#include "source/builtin.h"

typedef struct Walk {
  const FormWriter *writer;
  const Element *element; // NULL if nothing is to be stripped or inspected.
  Arena *arena;
  uint32_t path[2 * WIRE_DEEPEST_NESTING];
  uint32_t path_size;
  unsigned depth, group_depth;
  bool has_standard_submessage; // Its order may be special.
} Walk;

static const Field *find_any_extension(const void *context, const Message *message,
                                       uint32_t number) {
  return message_extension_numbered(message, number, ((const FormWriter *)context)->visible);
}

static const Field *find_built_in_extension(const void *context, const Message *message,
                                            uint32_t number) {
  const FormWriter *writer = context;
  if (!protoc_has_extension(message->base.name, number))
    return NULL;

  const Element *extendee = file_find_top_level(writer->message->base.file, message->base.name);
  const Field *loaded = extendee && extendee->kind == KIND_MESSAGE
                            ? find_any_extension(writer, as_message(extendee), number)
                            : NULL;
  if (loaded && loaded->type == TYPE_MESSAGE && !loaded->is_delimited && !field_is_repeated(loaded))
    return loaded;

  // protoc reads it as a message whatever the schema says.
  static const Message UNKNOWN_CONTENTS;
  Field *stand_in = ARENA_NEW(writer->scratch, Field);
  *stand_in = (Field){.message_type = &UNKNOWN_CONTENTS,
                      .number = (int32_t)number,
                      .type = TYPE_MESSAGE,
                      .has_presence = true};
  return stand_in;
}

static void note_stripped(const Walk *walk) {
  Buffer path = {.arena = walk->arena};
  element_append_path(&path, walk->element);
  wire_put_varint(&path, OPTIONS_LAYOUTS[walk->element->kind].number);
  for (uint32_t i = 0; i < walk->path_size; i++)
    wire_put_varint(&path, walk->path[i]);

  File *file = (File *)walk->element->file;
  VECTOR_PUSH(walk->arena, &file->stripped_paths, buffer_view(&path));
}

// As an element's own options do, once all that they held is stripped.
static bool vanishes_when_emptied(const Message *message) {
  return str_ends_with(message->base.name, STR("Options")) &&
         str_is(message->base.file->base.name, DESCRIPTOR_PROTO_NAME);
}

static bool rewrite(Walk *walk, const Message *message, Str bytes, bool *was_stripped);

// Replaces a submessage's bytes with their rewritten form. `index` counts within a repeated field.
static bool rewrite_submessage(Walk *walk, Record *record, uint32_t index, bool *was_emptied) {
  const Field *field = record->field;
  Buffer *out = walk->writer->out;
  size_t start = out->size;
  bool was_stripped = false;

  walk->path[walk->path_size] = index;
  walk->path_size += field_is_repeated(field);
  walk->group_depth += field->is_delimited;
  bool is_readable = rewrite(walk, field->message_type, record->wire.bytes, &was_stripped);
  walk->group_depth -= field->is_delimited;
  walk->path_size -= field_is_repeated(field);

  Str rewritten = str_drop(buffer_view(out), start);
  if (!str_equal(rewritten, record->wire.bytes))
    record->wire.bytes = str_copy(walk->writer->scratch, rewritten);
  out->size = start;

  *was_emptied = was_stripped && !rewritten.size && !field_is_repeated(field) &&
                 vanishes_when_emptied(field->message_type);
  return is_readable;
}

static bool rewrite(Walk *walk, const Message *message, Str bytes, bool *was_stripped) {
  const FormWriter *writer = walk->writer;
  RecordStack *stack = writer->records;
  size_t first = stack->list.count;
  if (++walk->depth >= WIRE_DEEPEST_NESTING || !records_read(stack, message, bytes))
    return false;

  size_t kept = first;
  const Field *previous = NULL;
  uint32_t index = 0;
  for (size_t at = first; at < stack->list.count; at++) {
    Record record = stack->list.items[at];
    const Field *field = record.field;
    index = field == previous ? index + 1 : 0;
    previous = field;
    bool is_stripped = false;
    walk->path[walk->path_size++] = record.wire.number;
    if (!field && walk->element)
      ((File *)walk->element->file)->has_unknown_options = true;
    if (field && walk->element && writer->inspect)
      writer->inspect(writer->context, &record, walk->group_depth > 0);
    if (field && field_holds_message(field) &&
        !rewrite_submessage(walk, &record, index, &is_stripped))
      return false;
    is_stripped |= field && walk->element && !walk->group_depth && field->has_source_retention;

    if (!is_stripped)
      stack->list.items[kept++] = record;
    else if (!index)
      note_stripped(walk);
    walk->path_size--;
    *was_stripped |= is_stripped;

    walk->has_standard_submessage |= walk->depth == 1 && record.wire.type == WIRE_BYTES &&
                                     record.wire.number < OPTION_UNINTERPRETED &&
                                     (!field || field_holds_message(field));
  }

  if (kept > first)
    records_write(writer->out, message, stack->list.items + first, kept - first);
  stack->list.count = first;
  walk->depth--;
  return true;
}

static void start_walk(Walk *walk, const FormWriter *writer, const Element *element, Arena *arena) {
  walk->writer = writer;
  walk->element = element;
  walk->arena = arena;
  walk->path_size = walk->depth = walk->group_depth = 0;
  walk->has_standard_submessage = false;

  writer->records->list.count = 0;
  writer->records->context = writer;
  writer->records->find_extension = element ? find_any_extension : find_built_in_extension;
}

bool form_write_retained(const FormWriter *writer, Str bytes) {
  Walk walk;
  bool ignored = false;
  start_walk(&walk, writer, NULL, NULL);
  return rewrite(&walk, writer->standard, bytes, &ignored);
}

void form_set_normal(const FormWriter *writer, Arena *arena, const Element *element) {
  Options *options = (Options *)element->options;
  Str retained = options_retained(element);
  Buffer *out = writer->out;
  Walk walk;
  bool was_stripped = false;
  start_walk(&walk, writer, element, arena);
  out->size = 0;
  // What cannot be read passes through as it is, as in protoc.
  bool is_readable = rewrite(&walk, writer->message, retained, &was_stripped);

  if (is_readable && (walk.has_standard_submessage || writer->message != writer->standard)) {
    Str sorted = str_copy(writer->scratch, buffer_view(out));
    out->size = 0;
    is_readable = form_write_retained(writer, sorted);
  }

  Str normal = buffer_view(out);
  if (!is_readable || str_equal(normal, retained)) {
    normal = retained;
  } else if (was_stripped && !normal.size && vanishes_when_emptied(writer->message)) {
    note_stripped(&walk);
    normal = (Str){0};
  } else {
    normal = str_copy(arena, normal);
  }

  options->normal = normal.data;
  options->normal_size = (uint32_t)normal.size;
}

void form_keep_retained(const Element *element) {
  Options *options = (Options *)element->options;
  options->normal = options->retained;
  options->normal_size = options->retained_size;
}

// The place of the field's oneof in its message, or -1.
static ptrdiff_t oneof_position(const Field *field) {
  return field->oneof ? field->oneof - field_owner(field)->oneofs : -1;
}

// All that the walk asks of a field, apart from its message.
static bool are_alike(const Field *a, const Field *b) {
  if (oneof_position(a) != oneof_position(b))
    return false;
  return a->number == b->number && a->type == b->type && a->label == b->label &&
         a->has_presence == b->has_presence && a->is_packed == b->is_packed &&
         a->is_delimited == b->is_delimited && a->has_source_retention == b->has_source_retention &&
         a->rejects_unknown_enum == b->rejects_unknown_enum &&
         (!a->rejects_unknown_enum || a->enum_type == b->enum_type);
}

bool form_is_same_for(Arena *arena, IntMap *paired, const Field *field, const Field *other) {
  typedef struct {
    const Field *a, *b;
  } Pair;
  VECTOR(Pair) waiting = {0};
  VECTOR_PUSH(arena, &waiting, (Pair){field, other});

  while (waiting.count) {
    Pair pair = waiting.items[--waiting.count];
    if (!are_alike(pair.a, pair.b))
      return false;
    if (!field_holds_message(pair.a) || pair.a->message_type == pair.b->message_type)
      continue;

    const Message *a = pair.a->message_type;
    const Message *b = pair.b->message_type;
    const Message *partner = int_map_add(arena, paired, (uintptr_t)a, b);
    if (partner == b)
      continue;

    if (partner || a->field_count != b->field_count || a->is_map_entry != b->is_map_entry ||
        a->extensibility || b->extensibility)
      return false;

    for (uint32_t i = 0; i < a->field_count; i++)
      VECTOR_PUSH(arena, &waiting, (Pair){&a->fields[i], &b->fields[i]});
  }
  return true;
}
