// Prints checked bytes a level at a time, from the record stack (see value/records.h).
//
// An unknown field has only its number and wire type to go by. As in protoc, its bytes are shown as
// a message if they happen to parse as one, and otherwise as a string:
//
//   0a 02 08 01     1 { 1: 1 }
//   0a 02 61 62     1: "ab"
#include "text/writer.h"

#include "base/escape.h"
#include "base/number.h"
#include "model/element.h"
#include "model/lookup.h"
#include "value/binary_check.h"
#include "value/maps.h"

#include <inttypes.h>

enum {
  PIECE_SIZE = 64 * 1024, // Small enough to stay in the cache.
  GUESSED_LEVELS = 10,    // How far down unknown bytes are tried as messages.
};

typedef struct TextWriter {
  Buffer *out;
  ByteSink *sink; // NULL to keep all the text.
  void *context;
  RecordStack records;
  size_t indent;
  bool has_failed;
} TextWriter;

static void write_message(TextWriter *w, const Message *message, const WireField *value);

// ---- Lines ----

static void flush(TextWriter *w) {
  if (!w->has_failed)
    w->has_failed = !w->sink(w->context, buffer_view(w->out));
  w->out->size = 0;
}

static void flush_if_full(TextWriter *w) {
  if (UNLIKELY(w->out->size >= PIECE_SIZE) && w->sink)
    flush(w);
}

// Stores of a fixed size beat a call to memset().
static ALWAYS_INLINE void start_line(TextWriter *w) {
  enum { STRIDE = 16 };
  flush_if_full(w);
  char *at = buffer_reserve(w->out, w->indent + STRIDE);
  for (size_t done = 0; done < w->indent; done += STRIDE)
    memcpy(at + done, "                ", STRIDE);
  w->out->size += w->indent;
}

static void open_block(TextWriter *w) {
  buffer_append(w->out, STR(" {\n"));
  w->indent += 2;
}

static void close_block(TextWriter *w) {
  w->indent -= 2;
  start_line(w);
  buffer_append(w->out, STR("}\n"));
}

static void write_string(TextWriter *w, Str bytes) {
  buffer_append(w->out, STR(": \""));
  for (; bytes.size > PIECE_SIZE; bytes = str_drop(bytes, PIECE_SIZE)) {
    escape_append(w->out, str_take(bytes, PIECE_SIZE));
    flush_if_full(w);
  }
  escape_append(w->out, bytes);
  buffer_append(w->out, STR("\"\n"));
}

// ---- Unknown fields ----

static bool looks_like_message(Str bytes, int levels_left) {
  if (!bytes.size || levels_left <= 0)
    return false;
  WireReader reader = {
      .rest = bytes, .depth = (uint8_t)(WIRE_DEEPEST_NESTING - levels_left), .rules = WIRE_LENIENT};
  for (WireField ignored; wire_next(&reader, &ignored);)
    continue;
  return !reader.failed;
}

static void write_unknown_fields(TextWriter *w, Str bytes, int levels_left);

static void write_unknown(TextWriter *w, const WireField *wire, int levels_left) {
  start_line(w);
  if (wire->number < 10)
    buffer_push(w->out, (char)('0' + wire->number));
  else
    number_append_signed(w->out, (int32_t)wire->number); // As protoc shows an item's type id.

  if (wire->type == WIRE_VARINT) {
    buffer_append(w->out, STR(": "));
    number_append_unsigned(w->out, wire->value);
    buffer_push(w->out, '\n');
  } else if (wire->type == WIRE_FIXED32 || wire->type == WIRE_FIXED64) {
    buffer_format(w->out, ": 0x%0*" PRIx64 "\n", wire->type == WIRE_FIXED32 ? 8 : 16, wire->value);
  } else if (wire->type == WIRE_GROUP || looks_like_message(wire->bytes, levels_left)) {
    open_block(w);
    write_unknown_fields(w, wire->bytes, levels_left - 1);
    close_block(w);
  } else {
    write_string(w, wire->bytes);
  }
}

static void write_unknown_fields(TextWriter *w, Str bytes, int levels_left) {
  WireReader reader = {.rest = bytes, .group_ends = &w->records.group_ends, .rules = WIRE_LENIENT};
  for (WireField wire; wire_next(&reader, &wire);)
    write_unknown(w, &wire, levels_left);
}

// ---- Known fields ----

// A group, and the usual extension of a message set, go by the name of their type.
static void write_name(Buffer *out, const Field *field) {
  if (!field->is_extension) {
    bool goes_by_type = field->is_delimited && field_is_group_like(field);
    buffer_append(out, goes_by_type ? field->named_type->name : field->base.name);
    return;
  }

  bool goes_by_type = field_owner(field)->is_message_set && field->base.parent == field->named_type;
  buffer_push(out, '[');
  element_append_full_name(out, goes_by_type ? field->named_type : &field->base);
  buffer_push(out, ']');
}

static void write_number(Buffer *out, const Field *field, uint64_t wire) {
  const EnumValue *named =
      field->type == TYPE_ENUM ? enum_value_numbered(field->enum_type, (int32_t)wire) : NULL;
  if (named)
    buffer_append(out, named->base.name);
  else if (field->type == TYPE_FLOAT)
    number_append_float(out, number_bits_float((uint32_t)wire));
  else if (field->type == TYPE_DOUBLE)
    number_append_double(out, number_bits_double(wire));
  else
    scalar_append_integer(out, field->type, wire);
}

static ALWAYS_INLINE void write_field(TextWriter *w, const Field *field, const WireField *wire) {
  start_line(w);
  write_name(w->out, field);
  if (field_holds_message(field)) {
    open_block(w);
    write_message(w, field->message_type, wire);
    close_block(w);
  } else if (field_class(field) == CLASS_STRING) {
    write_string(w, wire->bytes);
  } else {
    buffer_append(w->out, STR(": "));
    write_number(w->out, field, wire->value);
    buffer_push(w->out, '\n');
  }
}

static void write_packed(TextWriter *w, Record run) {
  for (WireField one = {0}; record_take_packed(&run, &one.value);)
    write_field(w, run.field, &one);
}

static void write_message(TextWriter *w, const Message *message, const WireField *value) {
  RecordStack *stack = &w->records;
  size_t first = stack->list.count;
  records_read_value(stack, message, value);

  bool has_sorted_maps = false;
  for (size_t at = first; at < stack->list.count && !w->has_failed; at++) {
    const Record *record = &stack->list.items[at];
    if (!record->field) {
      write_unknown(w, &record->wire, GUESSED_LEVELS);
      continue;
    }

    if (!has_sorted_maps && field_is_map(record->field)) {
      has_sorted_maps = true;
      maps_sort(stack, at);
    }
    if (record_is_packed(record))
      write_packed(w, *record);
    else
      write_field(w, record->field, &record->wire);
  }
  stack->list.count = first;
}

static void write_outermost(TextWriter *w, const Message *message, Str bytes) {
  w->records = records_in_place(w->out->arena);
  if (message)
    write_message(w, message, &(WireField){.bytes = bytes});
  else
    write_unknown_fields(w, bytes, GUESSED_LEVELS);
}

bool text_write(Buffer *out, const Message *message, Str bytes, Reporter *reporter) {
  if (!binary_check_input(message, bytes, reporter))
    return false;
  write_outermost(&(TextWriter){.out = out}, message, bytes);
  return true;
}

bool text_write_pieces(Arena *arena, ByteSink *sink, void *context, const Message *message,
                       Str bytes) {
  Buffer piece = {.arena = arena};
  TextWriter writer = {.out = &piece, .sink = sink, .context = context};
  write_outermost(&writer, message, bytes);
  flush(&writer);
  return !writer.has_failed;
}
