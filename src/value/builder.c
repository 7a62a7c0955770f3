// Each open message has its records on the shared stack, and its strings in a buffer of its own.
#include "value/builder.h"

// Says that a field, or a member of a oneof, is set in the message opened at `stamp`.
typedef struct Mark {
  uint32_t stamp;
  const Field *field;
} Mark;

struct BuilderLevel {
  const Message *message;
  size_t first_record;
  uint32_t stamp;
  Buffer bytes; // It may move, so until the close a record holds an offset in `wire.value`.
  Mark *marks;  // For each field, then for each oneof.
  size_t mark_capacity;
};

void builder_init(Builder *builder, Arena *arena) {
  *builder = (Builder){.records = {.arena = arena}, .result = {.arena = arena}};
}

void builder_reset(Builder *builder) {
  builder->depth = 0;
  builder->records.list.count = 0;
}

static BuilderLevel *innermost(const Builder *builder) {
  return &builder->levels.items[builder->depth - 1];
}

void builder_open(Builder *builder, const Message *message) {
  Arena *arena = builder->records.arena;
  if (builder->depth == builder->levels.count)
    VECTOR_PUSH(arena, &builder->levels, (BuilderLevel){.bytes = {.arena = arena}});
  builder->depth++;
  BuilderLevel *level = innermost(builder);
  size_t mark_count = (size_t)message->field_count + message->oneof_count;
  if (mark_count > level->mark_capacity) {
    level->marks = ARENA_ARRAY(arena, Mark, mark_count * 2);
    level->mark_capacity = mark_count * 2;
  }
  level->message = message;
  level->first_record = builder->records.list.count;
  level->stamp = ++builder->opened;
  level->bytes.size = 0;
}

static Mark *mark_of(const BuilderLevel *level, const Field *field) {
  const Message *message = level->message;
  if (field->oneof)
    return &level->marks[message->field_count + (field->oneof - message->oneofs)];
  return &level->marks[field - message->fields];
}

static uint64_t extension_key(const BuilderLevel *level, const Field *extension) {
  return (uint64_t)level->stamp << 32 | (uint32_t)extension->number;
}

const Field *builder_conflict(const Builder *builder, const Field *field) {
  const BuilderLevel *level = innermost(builder);
  if (field_is_repeated(field))
    return NULL;
  if (field->is_extension)
    return int_map_get(&builder->extensions, extension_key(level, field));
  const Mark *mark = mark_of(level, field);
  return mark->stamp == level->stamp ? mark->field : NULL;
}

static void add(Builder *builder, const Field *field, uint64_t value, size_t size, bool is_zero) {
  const BuilderLevel *level = innermost(builder);
  Arena *arena = builder->records.arena;
  Record record = {field, {(uint32_t)field->number, field_wire_type(field), value, {NULL, size}}};
  VECTOR_PUSH(arena, &builder->records.list, record);
  if (field_is_repeated(field) || (is_zero && !field->has_presence))
    return;
  if (field->is_extension)
    int_map_add(arena, &builder->extensions, extension_key(level, field), field);
  else
    *mark_of(level, field) = (Mark){level->stamp, field};
}

void builder_add_number(Builder *builder, const Field *field, uint64_t wire) {
  add(builder, field, wire, 0, !wire);
}

void builder_add_bytes(Builder *builder, const Field *field, Str bytes) {
  Buffer *store = &innermost(builder)->bytes;
  add(builder, field, bytes.size ? store->size : 0, bytes.size, !bytes.size);
  buffer_append(store, bytes);
}

static const Field *first_required(const Message *message) {
  FOR_EACH(const Field, field, message->fields, message->field_count)
    if (field->is_required)
      return field;
  return NULL;
}

const Field *builder_missing_field(const Builder *builder) {
  const Message *message = innermost(builder)->message;
  if (!message->has_required_fields && !message->is_map_entry)
    return NULL;
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    if (builder_conflict(builder, field))
      continue;
    if (field->is_required)
      return field;
    // An entry without a value has an empty one.
    if (message->is_map_entry && field->type == TYPE_MESSAGE)
      return first_required(field->message_type);
  }
  return NULL;
}

Str builder_close(Builder *builder) {
  const BuilderLevel *level = innermost(builder);
  RecordStack *stack = &builder->records;
  size_t first = level->first_record;
  for (size_t i = first; i < stack->list.count; i++) {
    WireField *wire = &stack->list.items[i].wire;
    if (wire->bytes.size) {
      wire->bytes.data = level->bytes.data + wire->value;
      wire->value = 0;
    }
  }
  records_settle(stack, first, level->message);
  if (builder->sorts_maps)
    records_sort_maps(stack, first);
  builder->result.size = 0;
  if (stack->list.count > first)
    records_write(&builder->result, level->message, stack->list.items + first,
                  stack->list.count - first);
  stack->list.count = first;
  builder->depth--;
  return buffer_finish(&builder->result);
}
