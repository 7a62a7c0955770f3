// Values are encoded as they come, into one buffer. Only a message whose fields came out of order
// is rearranged, when it closes.
#include "value/builder.h"

#include "base/sort.h"
#include "model/descriptor_numbers.h"

// What is known of a field, or of a oneof, in the message opened at `stamp`.
typedef struct Mark {
  uint32_t stamp, count;
  const Field *field; // NULL until it is set.
  bool is_mentioned;
} Mark;

// Neighbouring values of one field, in `out`.
struct BuilderRun {
  const Field *field;
  size_t start, end;
};

struct BuilderLevel {
  const Message *message;
  const Field *holder; // The field whose value it is; NULL after builder_open().
  const Field *latest; // That of the unfinished run.
  size_t start, first_run, packed_start;
  uint32_t stamp;
  bool needs_sorting;
  Mark *marks; // For each field, then for each oneof.
  size_t mark_capacity;
};

void builder_init(Builder *builder, Arena *arena) {
  Buffer empty = {.arena = arena};
  *builder = (Builder){.records = {.arena = arena}, .out = empty, .spare = empty};
}

void builder_reset(Builder *builder) {
  builder->depth = builder->runs.count = builder->out.size = 0;
}

static BuilderLevel *innermost(const Builder *builder) {
  return &builder->levels.items[builder->depth - 1];
}

void builder_open(Builder *builder, const Message *message) {
  Arena *arena = builder->records.arena;
  if (builder->depth == builder->levels.count)
    VECTOR_PUSH(arena, &builder->levels, (BuilderLevel){0});
  builder->depth++;
  BuilderLevel *level = innermost(builder);
  size_t mark_count = (size_t)message->field_count + message->oneof_count;
  if (mark_count > level->mark_capacity) {
    level->mark_capacity = MAX(mark_count, level->mark_capacity * 2);
    level->marks = ARENA_ARRAY(arena, Mark, level->mark_capacity);
  }
  level->message = message;
  level->holder = level->latest = NULL;
  level->start = builder->out.size;
  level->first_run = builder->runs.count;
  level->stamp = ++builder->opened;
  level->needs_sorting = false;
}

static uint64_t extension_key(const Builder *builder, const BuilderLevel *level,
                              const Field *extension) {
  return (uint64_t)(level - builder->levels.items) << 32 | (uint32_t)extension->number;
}

static Mark *oneof_mark(const BuilderLevel *level, const Oneof *oneof) {
  return &level->marks[level->message->field_count + (oneof - level->message->oneofs)];
}

static Mark read_mark(const Builder *builder, const BuilderLevel *level, const Field *field) {
  const Mark *mark;
  if (field->is_extension)
    mark = int_map_get(&builder->extension_marks, extension_key(builder, level, field));
  else if (field->oneof)
    mark = oneof_mark(level, field->oneof);
  else
    mark = &level->marks[field - level->message->fields];
  return mark && mark->stamp == level->stamp ? *mark : (Mark){0};
}

static NOINLINE Mark *extension_mark(Builder *builder, const Field *extension) {
  Arena *arena = builder->records.arena;
  uint64_t key = extension_key(builder, innermost(builder), extension);
  void **slot = int_map_slot(arena, &builder->extension_marks, key);
  if (!*slot)
    *slot = ARENA_NEW(arena, Mark);
  return *slot;
}

static ALWAYS_INLINE Mark *own_mark(Builder *builder, const Field *field) {
  const BuilderLevel *level = innermost(builder);
  Mark *mark = field->is_extension ? extension_mark(builder, field)
                                   : &level->marks[field - level->message->fields];
  if (mark->stamp != level->stamp)
    *mark = (Mark){.stamp = level->stamp};
  return mark;
}

const Field *builder_conflict(const Builder *builder, const Field *field) {
  return field_is_repeated(field) ? NULL : read_mark(builder, innermost(builder), field).field;
}

bool builder_first_mention(Builder *builder, const Field *field) {
  Mark *mark = own_mark(builder, field);
  bool is_first = !mark->is_mentioned;
  mark->is_mentioned = true;
  return is_first;
}

static void finish_run(Builder *builder, const BuilderLevel *level) {
  if (!level->latest)
    return;
  if (level->latest->is_packed)
    wire_close(&builder->out, level->packed_start);
  builder->runs.items[builder->runs.count - 1].end = builder->out.size;
}

static void start_value(Builder *builder, const Field *field) {
  BuilderLevel *level = innermost(builder);
  Mark *mark = own_mark(builder, field);
  mark->field = field;
  mark->count++;
  if (field->oneof)
    *oneof_mark(level, field->oneof) = *mark;
  if (level->latest == field) {
    level->needs_sorting |= builder->sorts_maps && field_is_map(field);
    return;
  }
  finish_run(builder, level);
  level->needs_sorting |= level->latest && level->latest->number > field->number;
  level->latest = field;
  VECTOR_PUSH(builder->records.arena, &builder->runs, (BuilderRun){field, builder->out.size, 0});
  if (field->is_packed)
    level->packed_start = wire_open(&builder->out, (uint32_t)field->number);
}

static bool drops_zero(const Field *field) {
  return !field->has_presence && !field_is_repeated(field);
}

static void write_number(Builder *builder, const Field *field, uint64_t wire) {
  start_value(builder, field);
  WireType type = field_wire_type(field);
  if (!field->is_packed)
    wire_put_varint(&builder->out, wire_tag((uint32_t)field->number, type));
  wire_put_number(&builder->out, type, wire);
}

void builder_add_number(Builder *builder, const Field *field, uint64_t wire) {
  if (wire || !drops_zero(field))
    write_number(builder, field, wire);
}

// Writes what goes before a string or a message, and returns where the contents start.
static size_t start_contents(Builder *builder, const Field *field) {
  Buffer *out = &builder->out;
  uint32_t number = (uint32_t)field->number;
  start_value(builder, field);
  if (innermost(builder)->message->is_message_set) {
    wire_put_varint(out, wire_tag(SET_ITEM, WIRE_GROUP));
    wire_write_varint(out, SET_ITEM_TYPE_ID, number);
    return wire_open(out, SET_ITEM_MESSAGE);
  }
  return wire_open_message(out, number, field->is_delimited);
}

static void finish_contents(Builder *builder, const Field *field, size_t start) {
  Buffer *out = &builder->out;
  if (innermost(builder)->message->is_message_set) {
    wire_close(out, start);
    wire_put_varint(out, wire_tag(SET_ITEM, WIRE_GROUP_END));
  } else {
    wire_close_message(out, (uint32_t)field->number, field->is_delimited, start);
  }
}

static void write_bytes(Builder *builder, const Field *field, Str bytes) {
  size_t start = start_contents(builder, field);
  buffer_append(&builder->out, bytes);
  finish_contents(builder, field, start);
}

void builder_add_bytes(Builder *builder, const Field *field, Str bytes) {
  if (bytes.size || !drops_zero(field))
    write_bytes(builder, field, bytes);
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

// An entry always has both its key and its value.
static void complete_entry(Builder *builder, const Message *entry) {
  FOR_EACH(const Field, field, entry->fields, entry->field_count) {
    if (!field->type || builder_conflict(builder, field))
      continue;
    if (TYPE_TRAITS[field->type].bits)
      write_number(builder, field, 0);
    else
      write_bytes(builder, field, (Str){0});
  }
}

static Str run_bytes(const Builder *builder, const BuilderRun *run) {
  return str_between(builder->out.data + run->start, builder->out.data + run->end);
}

static void copy_packed(Builder *builder, const BuilderRun *runs, size_t count) {
  size_t start = wire_open(&builder->spare, (uint32_t)runs->field->number);
  FOR_EACH(const BuilderRun, run, runs, count) {
    WireReader reader = {.rest = run_bytes(builder, run)};
    for (WireField packed; wire_next(&reader, &packed);)
      buffer_append(&builder->spare, packed.bytes);
  }
  wire_close(&builder->spare, start);
}

static void copy_sorted_map(Builder *builder, const BuilderRun *runs, size_t count) {
  RecordStack *stack = &builder->records;
  size_t first = stack->list.count;
  FOR_EACH(const BuilderRun, run, runs, count) {
    WireReader reader = {.rest = run_bytes(builder, run)};
    for (WireField entry; wire_next(&reader, &entry);)
      VECTOR_PUSH(stack->arena, &stack->list, (Record){run->field, entry});
  }
  records_sort_maps(stack, first);
  for (size_t i = first; i < stack->list.count; i++)
    wire_write_field(&builder->spare, &stack->list.items[i].wire);
  stack->list.count = first;
}

static int compare_runs(const void *a, const void *b) {
  return COMPARE(((const BuilderRun *)a)->field->number, ((const BuilderRun *)b)->field->number);
}

static NOINLINE void sort_runs(Builder *builder, const BuilderLevel *level) {
  BuilderRun *runs = builder->runs.items + level->first_run;
  size_t count = builder->runs.count - level->first_run;
  SORT(builder->records.arena, runs, count, compare_runs);
  builder->spare.size = 0;
  for (size_t at = 0, size; at < count; at += size) {
    const Field *field = runs[at].field;
    for (size = 1; at + size < count && runs[at + size].field == field;)
      size++;
    if (field->is_packed)
      copy_packed(builder, runs + at, size);
    else if (builder->sorts_maps && field_is_map(field))
      copy_sorted_map(builder, runs + at, size);
    else
      FOR_EACH(const BuilderRun, run, runs + at, size)
        buffer_append(&builder->spare, run_bytes(builder, run));
  }
  builder->out.size = level->start;
  buffer_append(&builder->out, buffer_view(&builder->spare));
}

// Leaves the message's bytes at the end of `out`. The result is valid until the next opening.
static const BuilderLevel *finish_message(Builder *builder) {
  const BuilderLevel *level = innermost(builder);
  if (level->message->is_map_entry)
    complete_entry(builder, level->message);
  finish_run(builder, level);
  if (level->needs_sorting)
    sort_runs(builder, level);
  builder->runs.count = level->first_run;
  builder->depth--;
  return level;
}

Str builder_close(Builder *builder) {
  finish_message(builder);
  Str bytes = buffer_finish(&builder->out);
  builder->out.size = 0;
  return bytes;
}

void builder_open_field(Builder *builder, const Field *field, const Message *message) {
  start_contents(builder, field);
  builder_open(builder, message);
  innermost(builder)->holder = field;
}

void builder_close_field(Builder *builder) {
  const BuilderLevel *level = finish_message(builder);
  const Field *field = level->holder;
  if (builder->out.size == level->start && drops_zero(field)) {
    builder->out.size = builder->runs.items[builder->runs.count - 1].start;
    own_mark(builder, field)->field = NULL;
  } else {
    finish_contents(builder, field, level->start);
  }
}

void builder_trace(const Builder *builder, const Field *field, FieldPath *path) {
  for (size_t depth = builder->depth; depth-- > 0;) {
    const BuilderLevel *level = &builder->levels.items[depth];
    bool has_started = depth + 1 < builder->depth;
    if (field && field_is_repeated(field))
      field_path_add_index(path, read_mark(builder, level, field).count - has_started);
    if (field)
      field_path_add_field(path, field);
    field = level->holder;
  }
}
