// Writes JSON a level at a time, from the record stack (see value/records.h). Each run of records
// of one field becomes one member:
//
//   id: 5   tags: 7   tags: 8   counts { key: "a" value: 1 }
//   {"id":5,"tags":[7,8],"counts":{"a":1}}
//
// The well-known types have forms of their own; write_level() chooses. The functions recurse for
// each message, and so no deeper than WIRE_DEEPEST_NESTING.
#include "json/writer.h"

#include "base/json_string.h"
#include "base/utf8.h"
#include "model/element.h"
#include "model/lookup.h"
#include "value/binary_check.h"
#include "value/maps.h"
#include "json/names.h"
#include "json/scalar.h"
#include "json/strings.h"
#include "json/text.h"

#include <inttypes.h>
#include <math.h>

typedef struct JsonWriter {
  const JsonOutput *output;
  Buffer *out;
  Reporter *reporter;
  RecordStack records;
  JsonNames names;
  FieldPath path;
  unsigned depth; // In messages.
  size_t indent;
  bool is_first; // Nothing is in the open object or array yet.
  size_t unknown_count;
  const Message *unknown_holder; // With the number, the first unknown field.
  uint32_t unknown_number;
} JsonWriter;

// Indexes into the record stack; the end is exclusive.
typedef struct Run {
  size_t start, end;
} Run;

static bool write_message(JsonWriter *w, const Message *message, const WireField *value);

// ---- Punctuation ----

static void break_line(JsonWriter *w) {
  if (w->output->is_indented) {
    buffer_push(w->out, '\n');
    buffer_fill(w->out, ' ', w->indent);
  }
}

static void open_container(JsonWriter *w, char bracket) {
  buffer_push(w->out, bracket);
  w->indent += 2;
  w->is_first = true;
}

static bool close_container(JsonWriter *w, char bracket) {
  w->indent -= 2;
  if (!w->is_first)
    break_line(w);
  buffer_push(w->out, bracket);
  w->is_first = false;
  return true;
}

static void start_item(JsonWriter *w) {
  if (!w->is_first)
    buffer_push(w->out, ',');
  w->is_first = false;
  break_line(w);
}

static void finish_key(JsonWriter *w) {
  buffer_push(w->out, ':');
  if (w->output->is_indented)
    buffer_push(w->out, ' ');
}

static void write_key(JsonWriter *w, Str quoted) {
  start_item(w);
  buffer_append(w->out, quoted);
  finish_key(w);
}

// ---- Records ----

static const Record *record_at(const JsonWriter *w, size_t index) {
  return &w->records.list.items[index];
}

// Pushes a message's records, and counts and drops the unknown ones.
static Run push_level(JsonWriter *w, const Message *message, const WireField *value) {
  Run level = {.start = w->records.list.count};
  records_read_value(&w->records, message, value);
  w->depth++;

  level.end = w->records.list.count;
  while (level.end > level.start && !record_at(w, level.end - 1)->field)
    level.end--;
  if (UNLIKELY(level.end < w->records.list.count) && !w->unknown_count) {
    w->unknown_holder = message;
    w->unknown_number = record_at(w, level.end)->wire.number;
  }
  w->unknown_count += w->records.list.count - level.end;
  return level;
}

static void pop_level(JsonWriter *w, Run level) {
  w->records.list.count = level.start;
  w->depth--;
}

// A singular field's value, which is zero if it is not set.
static WireField value_of(const JsonWriter *w, Run level, const Field *field) {
  for (size_t at = level.start; at < level.end; at++)
    if (record_at(w, at)->field == field)
      return record_at(w, at)->wire;
  return (WireField){0};
}

// ---- Values ----

static bool write_string(JsonWriter *w, const Field *field, Str text) {
  if (!field->verifies_utf8 && !utf8_is_valid(text))
    return report_failure(w->reporter, NO_SPAN,
                          "this string is not valid UTF-8, so JSON cannot hold it");
  json_append_string(w->out, text);
  return true;
}

static bool write_value(JsonWriter *w, const Field *field, WireField wire) {
  if (field_holds_message(field))
    return write_message(w, field->message_type, &wire);
  if (field->type == TYPE_STRING)
    return write_string(w, field, wire.bytes);

  if (field->type == TYPE_BYTES) {
    buffer_push(w->out, '"');
    json_append_base64(w->out, wire.bytes);
    buffer_push(w->out, '"');
  } else {
    json_append_scalar(w->out, field, wire.value, w->output->prints_enum_numbers);
  }
  return true;
}

// ---- Fields ----

static COLD bool add_key_to_path(JsonWriter *w, const Record *key) {
  Buffer text = {.arena = w->reporter->arena};
  if (key->field->type == TYPE_STRING)
    buffer_append(&text, key->wire.bytes);
  else
    scalar_append_integer(&text, key->field->type, key->wire.value);
  return field_path_add_key(&w->path, buffer_view(&text));
}

static bool write_entry(JsonWriter *w, const Message *entry, const WireField *wire) {
  Run level = push_level(w, entry, wire);
  Record key = *record_at(w, level.start);
  Record value = *record_at(w, level.start + 1);

  start_item(w);
  if (key.field->type != TYPE_STRING)
    json_append_quoted_integer(w->out, key.field->type, key.wire.value);
  else if (!write_string(w, key.field, key.wire.bytes))
    return add_key_to_path(w, &key);
  finish_key(w);

  if (!write_value(w, value.field, value.wire))
    return add_key_to_path(w, &key);
  pop_level(w, level);
  return true;
}

// Entries keep their order, so that the JSON converts back to the same bytes.
static bool write_map(JsonWriter *w, const Field *field, Run entries) {
  map_clear_replaced_entries(&w->records, entries.start, entries.end - entries.start);
  open_container(w, '{');
  for (size_t at = entries.start; at < entries.end; at++)
    if (record_at(w, at)->field && !write_entry(w, field->message_type, &record_at(w, at)->wire))
      return false;
  return close_container(w, '}');
}

static void write_packed(JsonWriter *w, Record run) {
  for (WireField one = {0}; record_take_packed(&run, &one.value);) {
    start_item(w);
    write_value(w, run.field, one);
  }
}

// With no records, this writes the default.
static bool write_values(JsonWriter *w, const Field *field, Run values) {
  if (!field_is_repeated(field))
    return write_value(w, field, value_of(w, values, field));
  if (field_is_map(field))
    return write_map(w, field, values);

  open_container(w, '[');
  for (size_t at = values.start; at < values.end; at++) {
    if (record_is_packed(record_at(w, at))) {
      write_packed(w, *record_at(w, at));
      continue;
    }
    start_item(w);
    if (!write_value(w, field, record_at(w, at)->wire))
      return field_path_add_index(&w->path, at - values.start);
  }
  return close_container(w, ']');
}

static bool write_member(JsonWriter *w, const JsonMessage *names, const Field *field, Run values) {
  if (field->is_extension) {
    start_item(w);
    buffer_append(w->out, STR("\"["));
    element_append_full_name(w->out, &field->base);
    buffer_append(w->out, STR("]\""));
    finish_key(w);
  } else {
    write_key(w, names->keys[field - field_owner(field)->fields]);
  }
  return write_values(w, field, values) || field_path_add_field(&w->path, field);
}

// Writes the fields without presence from the `*next`th in number order up to `number`, which
// itself is set.
static void write_defaults(JsonWriter *w, const Message *message, const JsonMessage *names,
                           uint32_t *next, int32_t number) {
  for (; *next < message->field_count; ++*next) {
    const Field *field = message_sorted_field(message, *next);
    if (field->number > number)
      return;
    if (field->number < number && !field->has_presence)
      write_member(w, names, field, (Run){0});
  }
}

static bool write_members(JsonWriter *w, const Message *message, const JsonMessage *names,
                          Run level) {
  uint32_t next_default = w->output->prints_defaults ? 0 : message->field_count;
  for (Run run = {.start = level.start}; run.start < level.end; run.start = run.end) {
    const Field *field = record_at(w, run.start)->field;
    run.end = run.start + records_run_size(record_at(w, run.start), level.end - run.start);
    write_defaults(w, message, names, &next_default, field->number);
    if (!write_member(w, names, field, run))
      return false;
  }
  write_defaults(w, message, names, &next_default, INT32_MAX);
  return true;
}

// ---- Messages ----

static bool write_any(JsonWriter *w, const Message *any, Run level) {
  Str url = value_of(w, level, &any->fields[0]).bytes;
  WireField contents = value_of(w, level, &any->fields[1]);
  open_container(w, '{');
  if (!url.size && !contents.bytes.size)
    return close_container(w, '}');

  const Message *type = json_find_any_type(w->output->schema, url);
  if (!type)
    return json_report_any_type(w->reporter, NO_SPAN, url);
  write_key(w, STR("\"@type\""));
  if (!write_string(w, &any->fields[0], url) ||
      !binary_check_nested(type, contents.bytes, w->depth, &w->path, w->reporter))
    return false;

  const JsonMessage *names = json_names_of_message(&w->names, type);
  if (names->form != JSON_FORM_OBJECT) {
    write_key(w, STR("\"value\""));
    return write_message(w, type, &contents) && close_container(w, '}');
  }
  Run inner = push_level(w, type, &contents);
  bool is_written = write_members(w, type, names, inner);
  pop_level(w, inner);
  return is_written && close_container(w, '}');
}

static bool write_dynamic_value(JsonWriter *w, const Message *message, Run level) {
  if (level.start == level.end)
    return report_failure(w->reporter, NO_SPAN,
                          "this Value has no kind set, so JSON cannot hold it");

  Record kind = *record_at(w, level.start);
  if (kind.field == &message->fields[DYNAMIC_NULL])
    kind.wire.value = 0;
  if (kind.field->type == TYPE_DOUBLE && !isfinite(scalar_to_double(TYPE_DOUBLE, kind.wire.value)))
    return report_failure(w->reporter, NO_SPAN,
                          "this Value is NaN or infinite, which would read back as a string");
  return write_value(w, kind.field, kind.wire);
}

static bool write_time(JsonWriter *w, const Message *message, Run level, JsonForm form) {
  TimeValue time = {(int64_t)value_of(w, level, &message->fields[0]).value,
                    (int32_t)value_of(w, level, &message->fields[1]).value};

  buffer_push(w->out, '"');
  bool is_valid =
      form == JSON_FORM_TIMESTAMP ? timestamp_append(w->out, time) : duration_append(w->out, time);
  if (!is_valid)
    return report_failure(w->reporter, NO_SPAN,
                          "%" PRId64 " seconds and %" PRId32 " nanos are not a valid %s",
                          time.seconds, time.nanos, message->base.name.data);
  buffer_push(w->out, '"');
  return true;
}

static bool write_field_mask(JsonWriter *w, Run paths) {
  buffer_push(w->out, '"');
  for (size_t at = paths.start; at < paths.end; at++) {
    Str path = record_at(w, at)->wire.bytes;
    if (at > paths.start)
      buffer_push(w->out, ',');
    if (!mask_path_append_camel(w->out, path))
      return report_failure(w->reporter, NO_SPAN,
                            "JSON cannot hold the path \"%.*s\"; it must be names in "
                            "lower_snake_case, joined by dots",
                            STR_ARG(path));
  }
  buffer_push(w->out, '"');
  return true;
}

static bool write_level(JsonWriter *w, const Message *message, Run level) {
  const JsonMessage *names = json_names_of_message(&w->names, message);
  switch (names->form) {
  case JSON_FORM_ONLY_FIELD:
    return write_values(w, message->fields, level);
  case JSON_FORM_ANY:
    return write_any(w, message, level);
  case JSON_FORM_VALUE:
    return write_dynamic_value(w, message, level);
  case JSON_FORM_TIMESTAMP:
  case JSON_FORM_DURATION:
    return write_time(w, message, level, names->form);
  case JSON_FORM_FIELD_MASK:
    return write_field_mask(w, level);
  case JSON_FORM_OBJECT:
    break;
  }
  open_container(w, '{');
  return write_members(w, message, names, level) && close_container(w, '}');
}

static bool write_message(JsonWriter *w, const Message *message, const WireField *value) {
  // The empty value that a map's entry implies lies a level below anything that was checked.
  if (w->depth > WIRE_DEEPEST_NESTING) {
    report_too_deep(w->reporter, NO_SPAN);
    return false;
  }

  Run level = push_level(w, message, value);
  bool is_written = write_level(w, message, level);
  pop_level(w, level);
  return is_written;
}

static void warn_of_unknown_fields(const JsonWriter *w) {
  Arena *arena = w->reporter->arena;
  const char *others =
      w->unknown_count > 1 ? str_format(arena, ", and %zu more", w->unknown_count - 1).data : "";
  report_warning(w->reporter, WARNING_UNKNOWN_FIELDS, NO_SPAN,
                 "JSON cannot hold unknown fields; left out field %" PRIu32 " of \"%s\"%s",
                 w->unknown_number, element_full_name(arena, &w->unknown_holder->base), others);
}

bool json_write(Buffer *out, const JsonOutput *output, Str bytes, Reporter *reporter) {
  Arena *arena = reporter->arena;
  JsonWriter writer = {
      .output = output,
      .out = out,
      .reporter = REPORTER_FOR(reporter, reporter->source),
      .records = records_in_place(arena),
      .names = {.arena = arena, .uses_original_names = output->uses_original_names},
      .path = {.arena = arena},
  };
  if (!write_message(&writer, output->message, &(WireField){.bytes = bytes})) {
    field_path_label_errors(&writer.path, writer.reporter->list, 0);
    return false;
  }

  buffer_push(out, '\n');
  if (writer.unknown_count && !output->expects_unknown)
    warn_of_unknown_fields(&writer);
  return true;
}
