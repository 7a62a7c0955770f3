// One pass over every record, even those that a later one replaces; then, only if there are
// required fields, one over the merged messages.
#include "value/binary_check.h"

#include "base/utf8.h"
#include "model/descriptor_numbers.h"
#include "model/lookup.h"
#include "value/errors.h"
#include "value/records.h"

static const char *const FAULT_TEXTS[] = {
    [WIRE_CUT_SHORT] = "this field runs past the end of its message",
    [WIRE_LONG_VARINT] = "a varint in this field is too long",
    [WIRE_FIELD_ZERO] = "this field has the number 0",
    [WIRE_BAD_TYPE] = "this field has a wire type that does not exist",
    [WIRE_STRAY_GROUP_END] = "this ends a group that is not open",
};

bool report_too_deep(Reporter *reporter, Span span) {
  return report_failure(reporter, span, "messages are nested too deeply; the limit is %d levels",
                        WIRE_DEEPEST_NESTING);
}

static COLD bool fail(const BinaryCheck *check, const char *at, const char *cause) {
  if (!check->origin)
    return report_failure(check->reporter, NO_SPAN, "%s", cause);
  return report_failure(check->reporter, NO_SPAN, "at byte %zu, %s", (size_t)(at - check->origin),
                        cause);
}

static bool check_end(const BinaryCheck *check, const WireReader *reader) {
  if (reader->fault == WIRE_TOO_DEEP)
    return report_too_deep(check->reporter, NO_SPAN);
  return !reader->failed || fail(check, reader->rest.data, FAULT_TEXTS[reader->fault]);
}

static const Field *find_field(const Message *message, uint32_t number) {
  const Field *field = message_field_numbered(message, number);
  return field ? field : message_extension_numbered(message, number, NULL);
}

static bool check_packed(const BinaryCheck *check, const Field *field, Str bytes) {
  for (uint64_t ignored; bytes.size;)
    if (!wire_take_number(&bytes, field_wire_type(field), &ignored))
      return fail(check, bytes.data, "this packed value is malformed or cut short");
  return true;
}

static bool check_value(BinaryCheck *check, const Field *field, const WireField *wire,
                        unsigned depth) {
  if (field_holds_message(field))
    return wire->type != field_wire_type(field) ||
           binary_check_nested(check, field->message_type, wire->bytes, depth + 1);
  if (wire->type != WIRE_BYTES)
    return true;
  if (field->verifies_utf8 && field->type == TYPE_STRING)
    return utf8_is_valid(wire->bytes) ||
           fail(check, wire->bytes.data, "this string is not valid UTF-8");
  return !field_is_packable(field) || check_packed(check, field, wire->bytes);
}

static bool check_set_item(BinaryCheck *check, const Message *set, Str item, unsigned depth) {
  WireField payload;
  SetItem state = records_open_set_item(item, &payload);
  if (state == SET_ITEM_MALFORMED)
    return fail(check, item.data, "this item of a message set has the type id 0");
  const Field *field = state == SET_ITEM_WHOLE ? find_field(set, payload.number) : NULL;
  return !field || check_value(check, field, &payload, depth) ||
         field_path_add_field(check->path, field);
}

// `before` is the part of the message ahead of the faulty record.
static COLD bool trace(const BinaryCheck *check, const Field *field, Str before) {
  if (field_is_repeated(field) && !field_is_packable(field)) {
    size_t index = 0;
    WireReader reader = {.rest = before};
    for (WireField wire; wire_next(&reader, &wire);)
      index += wire.number == (uint32_t)field->number && wire.type == field_wire_type(field);
    field_path_add_index(check->path, index);
  }
  return field_path_add_field(check->path, field);
}

bool binary_check_nested(BinaryCheck *check, const Message *message, Str bytes, unsigned depth) {
  if (depth > WIRE_DEEPEST_NESTING)
    return report_too_deep(check->reporter, NO_SPAN);
  check->met_required |= message && (message->has_required_fields || message->is_map_entry);
  WireReader reader = {.rest = bytes, .depth = (uint8_t)depth};
  WireField wire;
  for (const char *at = bytes.data; wire_next(&reader, &wire); at = reader.rest.data) {
    if (!message || !wire.bytes.data) // A number cannot be at fault.
      continue;
    if (message->is_message_set && wire.number == SET_ITEM && wire.type == WIRE_GROUP &&
        !check_set_item(check, message, wire.bytes, depth + 1))
      return false;
    const Field *field = find_field(message, wire.number);
    if (field && !check_value(check, field, &wire, depth))
      return trace(check, field, str_between(bytes.data, at));
  }
  return check_end(check, &reader);
}

static const Field *missing_here(const Message *message, const Record *records, size_t count) {
  size_t at = 0;
  for (uint32_t i = 0; message->has_required_fields && i < message->field_count; i++) {
    const Field *field = message_sorted_field(message, i);
    while (at < count && records[at].field && records[at].field->number < field->number)
      at++;
    if (field->is_required && (at == count || records[at].field != field))
      return field;
  }
  return NULL;
}

static const Field *find_missing(RecordStack *stack, const Message *message, Str bytes,
                                 FieldPath *path) {
  size_t first = stack->list.count;
  records_read(stack, message, bytes);
  size_t count = stack->list.count - first;
  const Field *missing = missing_here(message, count ? stack->list.items + first : NULL, count);
  for (size_t i = first, run_start = first; !missing && i < first + count; i++) {
    const Field *field = stack->list.items[i].field;
    if (field != stack->list.items[run_start].field)
      run_start = i;
    if (!field || !field_holds_message(field))
      continue;
    missing = find_missing(stack, field->message_type, stack->list.items[i].wire.bytes, path);
    if (missing && field_is_repeated(field))
      field_path_add_index(path, i - run_start);
    if (missing)
      field_path_add_field(path, field);
  }
  stack->list.count = first;
  return missing;
}

static bool check_whole(const Message *message, Str bytes, Reporter *reporter, bool is_input) {
  Arena *arena = reporter->arena;
  FieldPath path = {.arena = arena};
  BinaryCheck check = {.reporter = reporter, .path = &path, .origin = is_input ? bytes.data : NULL};
  bool is_valid = binary_check_nested(&check, message, bytes, 0);
  if (is_valid && is_input && check.met_required) {
    const Field *missing =
        find_missing(&(RecordStack){.arena = arena, .keeps_packed = true}, message, bytes, &path);
    if (missing)
      report_missing_field(reporter, NO_SPAN, missing);
  }
  field_path_label_diagnostic(&path, reporter);
  return is_valid;
}

bool binary_check_input(const Message *message, Str bytes, Reporter *reporter) {
  return check_whole(message, bytes, reporter, true);
}

bool binary_check_encoded(const Message *message, Str bytes, Reporter *reporter) {
  return check_whole(message, bytes, reporter, false);
}
