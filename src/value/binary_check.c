// One pass over every record, even those that a later one replaces; then, only if there are
// required fields, one over the merged messages.
#include "value/binary_check.h"

#include "base/utf8.h"
#include "model/descriptor_numbers.h"
#include "model/lookup.h"
#include "value/errors.h"
#include "value/records.h"

typedef struct BinaryCheck {
  Reporter *reporter;
  WireRules rules;
  const char *origin; // Where the offsets in errors count from; NULL to give none.
  GroupEnds group_ends;
  bool met_required; // Some message in it has required fields.
  Diagnostic *error;
  FieldPath *path; // To the error.
} BinaryCheck;

static const char *const FAULT_TEXTS[] = {
    [WIRE_CUT_SHORT] = "this field runs past the end of its message",
    [WIRE_LONG_VARINT] = "a varint in this field is too long",
    [WIRE_FIELD_ZERO] = "this field has the number 0",
    [WIRE_WIDE_TAG] = "this field's number is past the largest, 536870911",
    [WIRE_BAD_TYPE] = "this field has a wire type that does not exist",
    [WIRE_STRAY_GROUP_END] = "this ends a group that is not open",
};

Diagnostic *report_too_deep(Reporter *reporter, Span span) {
  return report_error(reporter, span, "messages are nested too deeply; the limit is %d levels",
                      WIRE_DEEPEST_NESTING);
}

// ---- Faults ----

static bool check_message(BinaryCheck *check, const Message *message, Str bytes, unsigned depth);

static COLD bool fail(BinaryCheck *check, const char *at, const char *cause) {
  if (check->origin)
    check->error = report_error(check->reporter, NO_SPAN, "at byte %zu, %s",
                                (size_t)(at - check->origin), cause);
  else
    check->error = report_error(check->reporter, NO_SPAN, "%s", cause);
  return false;
}

static COLD bool fail_too_deep(BinaryCheck *check) {
  check->error = report_too_deep(check->reporter, NO_SPAN);
  return false;
}

static const Field *find_field(const Message *message, uint32_t number) {
  const Field *field = message_field_numbered(message, number);
  return field ? field : message_extension_numbered(message, number, NULL);
}

static bool check_packed(BinaryCheck *check, const Field *field, Str bytes) {
  for (uint64_t ignored; bytes.size;)
    if (!wire_take_number(&bytes, field_wire_type(field), &ignored))
      return fail(check, bytes.data, "this packed value is malformed or cut short");
  return true;
}

// A value of the wrong wire type is an unknown field, and so no fault.
static ALWAYS_INLINE bool check_value(BinaryCheck *check, const Field *field, const WireField *wire,
                                      unsigned depth) {
  if (field_holds_message(field))
    return wire->type != field_wire_type(field) ||
           check_message(check, field->message_type, wire->bytes, depth + 1);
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

  const Field *field = state == SET_ITEM_COMPLETE ? find_field(set, payload.number) : NULL;
  if (field && !check_value(check, field, &payload, depth))
    return field_path_add_field(check->path, field);
  return true;
}

// `before` is the part of the message ahead of the faulty record.
static COLD bool add_to_path(const BinaryCheck *check, const Field *field, Str before) {
  if (field_is_repeated(field) && !field_is_packable(field)) {
    size_t index = 0;
    WireReader reader = {.rest = before};
    for (WireField wire; wire_next(&reader, &wire);)
      if (wire.number == (uint32_t)field->number && wire.type == field_wire_type(field))
        index++;
    field_path_add_index(check->path, index);
  }
  return field_path_add_field(check->path, field);
}

static bool check_message(BinaryCheck *check, const Message *message, Str bytes, unsigned depth) {
  if (depth > WIRE_DEEPEST_NESTING)
    return fail_too_deep(check);
  // An entry that lacks its value has an empty one, which may have required fields.
  if (message && (message->has_required_fields || message->is_map_entry))
    check->met_required = true;

  WireReader reader = {.rest = bytes,
                       .group_ends = &check->group_ends,
                       .depth = (uint8_t)depth,
                       .rules = check->rules};
  WireField wire;
  for (const char *at = bytes.data; wire_next(&reader, &wire); at = reader.rest.data) {
    if (!message || !wire.bytes.data) // A number cannot be at fault.
      continue;
    if (message->is_message_set && wire.number == SET_ITEM && wire.type == WIRE_GROUP &&
        !check_set_item(check, message, wire.bytes, depth + 1))
      return false;
    const Field *field = find_field(message, wire.number);
    if (field && !check_value(check, field, &wire, depth))
      return add_to_path(check, field, str_between(bytes.data, at));
  }

  if (!reader.failed)
    return true;
  if (reader.fault == WIRE_TOO_DEEP)
    return fail_too_deep(check);
  return fail(check, reader.rest.data, FAULT_TEXTS[reader.fault]);
}

// ---- Required fields ----

// The fields and the records are both in number order, so one pass pairs them.
static const Field *missing_here(const Message *message, const Record *records, size_t count) {
  if (!message->has_required_fields)
    return NULL;
  size_t at = 0;
  for (uint32_t i = 0; i < message->field_count; i++) {
    const Field *field = message_sorted_field(message, i);
    while (at < count && records[at].field && records[at].field->number < field->number)
      at++;
    if (field->is_required && (at == count || records[at].field != field))
      return field;
  }
  return NULL;
}

static const Field *find_missing(RecordStack *stack, const Message *message, const WireField *value,
                                 FieldPath *path) {
  size_t first = stack->list.count;
  records_read_value(stack, message, value);
  size_t count = stack->list.count - first;
  const Field *missing = missing_here(message, count ? stack->list.items + first : NULL, count);

  for (size_t i = first, run_start = first; !missing && i < first + count; i++) {
    const Field *field = stack->list.items[i].field;
    if (field != stack->list.items[run_start].field)
      run_start = i;
    if (!field || !field_holds_message(field))
      continue;

    missing = find_missing(stack, field->message_type, &stack->list.items[i].wire, path);
    if (missing && field_is_repeated(field))
      field_path_add_index(path, i - run_start);
    if (missing)
      field_path_add_field(path, field);
  }
  stack->list.count = first;
  return missing;
}

static void warn_of_missing_field(const Message *message, Str bytes, Reporter *reporter) {
  RecordStack stack = records_in_place(reporter->arena);
  FieldPath path = {.arena = reporter->arena};
  const Field *missing = find_missing(&stack, message, &(WireField){.bytes = bytes}, &path);
  if (missing)
    field_path_label(&path, report_missing_field(reporter, NO_SPAN, missing));
}

// ---- The ways in ----

static BinaryCheck start_check(Reporter *reporter, WireRules rules, FieldPath *path) {
  return (BinaryCheck){
      .reporter = reporter, .rules = rules, .group_ends = {.arena = reporter->arena}, .path = path};
}

Diagnostic *binary_find_fault(const Message *message, Str bytes, WireRules rules,
                              Reporter *reporter) {
  FieldPath path = {.arena = reporter->arena};
  BinaryCheck check = start_check(reporter, rules, &path);
  check.origin = bytes.data;
  if (!check_message(&check, message, bytes, 0))
    field_path_label(&path, check.error);
  else if (check.met_required)
    warn_of_missing_field(message, bytes, reporter);
  return check.error;
}

bool binary_check_nested(const Message *message, Str bytes, unsigned depth, FieldPath *path,
                         Reporter *reporter) {
  BinaryCheck check = start_check(reporter, WIRE_STRICT, path);
  return check_message(&check, message, bytes, depth);
}

bool binary_check_encoded(const Message *message, Str bytes, Reporter *reporter) {
  FieldPath path = {.arena = reporter->arena};
  BinaryCheck check = start_check(reporter, WIRE_STRICT, &path);
  if (check_message(&check, message, bytes, 0))
    return true;
  field_path_label(&path, check.error);
  return false;
}
