// No tree is built: values are encoded as they come, into one buffer. A message is put right when
// it closes, if its fields came out of order (see runs.h) or its length takes more than the one
// byte that was left for it.
//
// Both mean moving its bytes, which again at every level would cost depth times size. So a large
// message that lies deep is left scattered: its bytes stay where they are, and its parent gets a
// chain of them. The messages around it then are scattered too, and the outermost is copied once.
#include "value/builder.h"

#include "model/descriptor_numbers.h"

// A message is moved if it is this near the top, or smaller than this.
enum { DEEPEST_MOVED = 8, LARGEST_MOVED = 1024 };

// What is known of a field, or of a oneof, in one open message.
typedef struct FieldState {
  uint32_t serial; // Of that message. Any other means "not set", so states need no clearing.
  uint32_t value_count;
  const Field *field; // NULL until it is set.
  bool is_mentioned;
} FieldState;

struct BuilderLevel {
  const Message *message;
  const Field *holder;    // The field whose value it is; NULL after builder_open().
  const Field *run_field; // That of the unfinished run, or NULL.
  size_t start;           // Of its contents, in the buffer.
  size_t packed_start;    // Of the unfinished run's values, if they are packed.
  size_t first_run;
  uint32_t serial;
  bool needs_ordering;
  bool is_scattered;
  FieldState *states; // For each field, then for each oneof.
  size_t state_capacity;
};

void builder_init(Builder *builder, Arena *arena) {
  Buffer empty = {.arena = arena};
  *builder = (Builder){.arena = arena, .out = {.bytes = empty}, .spare = empty};
}

void builder_reset(Builder *builder) {
  builder->depth = 0;
  builder->runs.count = 0;
  builder->out.bytes.size = 0;
  builder->out.pieces.count = 0;
}

static BuilderLevel *innermost(const Builder *builder) {
  return &builder->levels.items[builder->depth - 1];
}

void builder_open(Builder *builder, const Message *message) {
  if (builder->depth == builder->levels.count)
    VECTOR_PUSH(builder->arena, &builder->levels, (BuilderLevel){0});
  builder->depth++;
  BuilderLevel *level = innermost(builder);

  size_t state_count = (size_t)message->field_count + message->oneof_count;
  if (state_count > level->state_capacity) {
    level->state_capacity = MAX(state_count, level->state_capacity * 2);
    level->states = ARENA_ARRAY(builder->arena, FieldState, level->state_capacity);
  }

  level->message = message;
  level->holder = level->run_field = NULL;
  level->start = builder->out.bytes.size;
  level->first_run = builder->runs.count;
  level->serial = ++builder->last_serial;
  level->needs_ordering = level->is_scattered = false;
}

// ---- Which fields are set ----

static uint64_t extension_key(const Builder *builder, const BuilderLevel *level,
                              const Field *extension) {
  uint64_t depth = (uint64_t)(level - builder->levels.items);
  return depth << 32 | (uint32_t)extension->number;
}

static FieldState *oneof_state(const BuilderLevel *level, const Oneof *oneof) {
  return &level->states[level->message->field_count + (oneof - level->message->oneofs)];
}

// For a member of a oneof, this is the state of whichever member is set.
static FieldState read_state(const Builder *builder, const BuilderLevel *level,
                             const Field *field) {
  const FieldState *state;
  if (field->is_extension)
    state = int_map_get(&builder->extension_states, extension_key(builder, level, field));
  else if (field->oneof)
    state = oneof_state(level, field->oneof);
  else
    state = &level->states[field - level->message->fields];
  return state && state->serial == level->serial ? *state : (FieldState){0};
}

static NOINLINE FieldState *extension_state(Builder *builder, const Field *extension) {
  uint64_t key = extension_key(builder, innermost(builder), extension);
  void **slot = int_map_slot(builder->arena, &builder->extension_states, key);
  if (!*slot)
    *slot = ARENA_NEW(builder->arena, FieldState);
  return *slot;
}

static ALWAYS_INLINE FieldState *writable_state(Builder *builder, const Field *field) {
  const BuilderLevel *level = innermost(builder);
  FieldState *state = field->is_extension ? extension_state(builder, field)
                                          : &level->states[field - level->message->fields];
  if (state->serial != level->serial)
    *state = (FieldState){.serial = level->serial};
  return state;
}

const Field *builder_conflict(const Builder *builder, const Field *field) {
  return field_is_repeated(field) ? NULL : read_state(builder, innermost(builder), field).field;
}

bool builder_first_mention(Builder *builder, const Field *field) {
  FieldState *state = writable_state(builder, field);
  bool is_first = !state->is_mentioned;
  state->is_mentioned = true;
  return is_first;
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

void builder_trace(const Builder *builder, const Field *field, FieldPath *path) {
  for (size_t depth = builder->depth; depth-- > 0;) {
    const BuilderLevel *level = &builder->levels.items[depth];
    if (field && field_is_repeated(field)) {
      size_t count = read_state(builder, level, field).value_count;
      bool counts_open_value = depth + 1 < builder->depth;
      field_path_add_index(path, counts_open_value ? count - 1 : count);
    }
    if (field)
      field_path_add_field(path, field);
    field = level->holder;
  }
}

// ---- Adding values ----

static FieldRun *latest_run(const Builder *builder) {
  return &builder->runs.items[builder->runs.count - 1];
}

static void finish_run(Builder *builder, const BuilderLevel *level) {
  if (!level->run_field)
    return;
  if (level->run_field->is_packed)
    wire_close(&builder->out.bytes, level->packed_start);
  latest_run(builder)->end = builder->out.bytes.size;
}

static ALWAYS_INLINE void continue_run(Builder *builder, BuilderLevel *level, const Field *field) {
  if (level->run_field == field)
    return;
  finish_run(builder, level);
  if (level->run_field && level->run_field->number > field->number)
    level->needs_ordering = true;

  level->run_field = field;
  VECTOR_PUSH(builder->arena, &builder->runs,
              (FieldRun){.field = field, .start = builder->out.bytes.size});
  if (field->is_packed)
    level->packed_start = wire_open(&builder->out.bytes, (uint32_t)field->number);
}

static void start_value(Builder *builder, const Field *field) {
  BuilderLevel *level = innermost(builder);
  FieldState *state = writable_state(builder, field);
  state->field = field;
  state->value_count++;
  if (field->oneof)
    *oneof_state(level, field->oneof) = *state;

  continue_run(builder, level, field);
}

static bool drops_zero(const Field *field) {
  return !field->has_presence && !field_is_repeated(field);
}

static void write_number(Builder *builder, const Field *field, uint64_t wire) {
  start_value(builder, field);
  WireType type = field_wire_type(field);
  if (!field->is_packed)
    wire_put_varint(&builder->out.bytes, wire_tag((uint32_t)field->number, type));
  wire_put_number(&builder->out.bytes, type, wire);
}

void builder_add_number(Builder *builder, const Field *field, uint64_t wire) {
  if (wire || !drops_zero(field))
    write_number(builder, field, wire);
}

// Writes what goes before a string or a message, and returns where the contents start.
static size_t start_contents(Builder *builder, const Field *field) {
  Buffer *out = &builder->out.bytes;
  uint32_t number = (uint32_t)field->number;
  start_value(builder, field);
  if (!innermost(builder)->message->is_message_set)
    return wire_open_message(out, number, field->is_delimited);

  wire_put_varint(out, wire_tag(SET_ITEM, WIRE_GROUP));
  wire_write_varint(out, SET_ITEM_TYPE_ID, number);
  return wire_open(out, SET_ITEM_MESSAGE);
}

static void finish_contents(Builder *builder, const Field *field, size_t start) {
  Buffer *out = &builder->out.bytes;
  if (innermost(builder)->message->is_message_set) {
    wire_close(out, start);
    wire_put_varint(out, wire_tag(SET_ITEM, WIRE_GROUP_END));
  } else {
    wire_close_message(out, (uint32_t)field->number, field->is_delimited, start);
  }
}

static void write_bytes(Builder *builder, const Field *field, Str bytes) {
  size_t start = start_contents(builder, field);
  buffer_append(&builder->out.bytes, bytes);
  finish_contents(builder, field, start);
}

void builder_add_bytes(Builder *builder, const Field *field, Str bytes) {
  if (bytes.size || !drops_zero(field))
    write_bytes(builder, field, bytes);
}

void builder_add_unknown(Builder *builder, const Record *record) {
  static const Field AFTER_ALL_OTHERS = {.number = INT32_MAX};
  BuilderLevel *level = innermost(builder);
  continue_run(builder, level, &AFTER_ALL_OTHERS);
  records_write(&builder->out.bytes, level->message, record, 1);
}

void builder_open_field(Builder *builder, const Field *field, const Message *message) {
  start_contents(builder, field);
  builder_open(builder, message);
  innermost(builder)->holder = field;
}

// ---- Closing a message ----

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

// Its runs stay on the list. The result is valid until the next opening.
static ALWAYS_INLINE const BuilderLevel *pop_level(Builder *builder) {
  const BuilderLevel *level = innermost(builder);
  if (level->message->is_map_entry)
    complete_entry(builder, level->message);
  finish_run(builder, level);
  builder->depth--;
  return level;
}

static Chain take_ordered_runs(Builder *builder, const BuilderLevel *level) {
  size_t count = builder->runs.count - level->first_run;
  builder->runs.count = level->first_run;
  return runs_order(&builder->out, builder->runs.items + level->first_run, count);
}

// Leaves the message's bytes in order in `spare`.
static void gather(Builder *builder, const BuilderLevel *level) {
  size_t piece_count = builder->out.pieces.count;
  builder->spare.size = 0;
  chain_copy(&builder->out, take_ordered_runs(builder, level), &builder->spare);
  builder->out.pieces.count = piece_count;
}

Str builder_close(Builder *builder) {
  const BuilderLevel *level = pop_level(builder);
  if (level->needs_ordering)
    gather(builder, level);
  Str bytes = buffer_finish(level->needs_ordering ? &builder->spare : &builder->out.bytes);
  builder_reset(builder);
  return bytes;
}

// Ends the open message's run at `end`, so that nothing is added to it.
static RunExtras *cut_run(Builder *builder, size_t end) {
  BuilderLevel *level = innermost(builder);
  level->run_field = NULL;
  level->needs_ordering = true;

  FieldRun *run = latest_run(builder);
  run->end = end;
  run->extras = ARENA_NEW(builder->arena, RunExtras);
  return run->extras;
}

// The parent's run stops short of the length, and its tail has all the rest.
static NOINLINE void close_scattered(Builder *builder, const BuilderLevel *closed) {
  Chain contents = take_ordered_runs(builder, closed);
  Buffer *out = &builder->out.bytes;
  BuilderLevel *parent = innermost(builder);
  bool is_set_item = parent->message->is_message_set;
  bool has_length = is_set_item || !closed->holder->is_delimited;
  parent->is_scattered = true;
  Chain *tail = &cut_run(builder, has_length ? closed->start - 1 : closed->start)->tail;

  size_t length_start = out->size;
  if (has_length)
    wire_put_varint(out, contents.size);
  size_t end_tag_start = out->size;
  if (is_set_item)
    wire_put_varint(out, wire_tag(SET_ITEM, WIRE_GROUP_END));
  else if (!has_length)
    wire_put_varint(out, wire_tag((uint32_t)closed->holder->number, WIRE_GROUP_END));

  chain_add(&builder->out, tail, length_start, end_tag_start);
  chain_join(&builder->out, tail, contents);
  chain_add(&builder->out, tail, end_tag_start, out->size);
}

static ALWAYS_INLINE void close_message(Builder *builder, const BuilderLevel *closed) {
  Buffer *out = &builder->out.bytes;
  size_t size = out->size - closed->start;
  if (closed->is_scattered || (size > LARGEST_MOVED && builder->depth > DEEPEST_MOVED)) {
    close_scattered(builder, closed);
    return;
  }

  if (closed->needs_ordering) {
    gather(builder, closed);
    out->size = closed->start;
    buffer_append(out, buffer_view(&builder->spare));
  }
  builder->runs.count = closed->first_run;

  // The contents of an Any are bytes, which are left out if they are empty.
  if (!size && drops_zero(closed->holder)) {
    out->size = latest_run(builder)->start;
    writable_state(builder, closed->holder)->field = NULL;
  } else {
    finish_contents(builder, closed->holder, closed->start);
  }
}

// Each entry of a map that is to be sorted becomes a run of its own, which knows its key.
static NOINLINE void close_sorted_entry(Builder *builder, const BuilderLevel *entry) {
  MapKey key = {0};
  for (size_t i = entry->first_run; i < builder->runs.count; i++) {
    const FieldRun *run = &builder->runs.items[i];
    Str bytes = {builder->out.bytes.data + run->start, run->end - run->start};
    if (run->field->number == MAP_KEY)
      key = map_key_of(entry->message, bytes);
  }
  key.text = str_copy(builder->arena, key.text);

  close_message(builder, entry);
  if (!latest_run(builder)->extras)
    cut_run(builder, builder->out.bytes.size);
  latest_run(builder)->extras->key = key;
}

void builder_close_field(Builder *builder) {
  const BuilderLevel *closed = pop_level(builder);
  if (builder->sorts_maps && field_is_map(closed->holder))
    close_sorted_entry(builder, closed);
  else
    close_message(builder, closed);
}
