// Rules for a field or an extension. They read resolved traits, so the syntax makes no difference.
#include "base/escape.h"
#include "base/number.h"
#include "breaking/checks.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "value/scalar.h"

const char *compare_field_type(Arena *arena, const BreakRule *rule, const Change *change) {
  // Between a map and a list of its entries, the cardinality has said it all.
  bool is_respelled =
      change->type.level == BREAKS_SOURCE &&
      field_is_map(as_field(change->before)) != field_is_map(as_field(change->after));
  if (change->type.level > rule->level || is_respelled)
    return NULL;

  const char *before = field_type_text(arena, as_field(change->before));
  const char *after = field_type_text(arena, as_field(change->after));
  if (strcmp(before, after) == 0)
    return describe_other_kind(arena, as_field(change->after));
  return describe_new_type(arena, "type", before, after, change->type.level);
}

typedef enum Cardinality { IMPLICIT, EXPLICIT, REQUIRED, LIST, MAP } Cardinality;

// Two cardinalities are interchangeable at a level if they have the same class there.
static const struct {
  const char *text;
  Cardinality classes[BREAKS_NOTHING];
} CARDINALITIES[] = {
    [IMPLICIT] = {"singular without presence", {EXPLICIT, EXPLICIT, IMPLICIT}},
    [EXPLICIT] = {"optional", {EXPLICIT, EXPLICIT, EXPLICIT}},
    [REQUIRED] = {"required", {REQUIRED, REQUIRED, REQUIRED}},
    [LIST] = {"repeated", {LIST, LIST, LIST}},
    [MAP] = {"a map", {LIST, MAP, MAP}},
};

static Cardinality cardinality_of(const Field *field) {
  if (field_is_repeated(field))
    return field_is_map(field) ? MAP : LIST;
  if (field->is_required)
    return REQUIRED;
  return field->has_presence ? EXPLICIT : IMPLICIT;
}

const char *compare_field_cardinality(Arena *arena, const BreakRule *rule, const Change *change) {
  Cardinality before = cardinality_of(as_field(change->before));
  Cardinality after = cardinality_of(as_field(change->after));
  if (CARDINALITIES[before].classes[rule->level] == CARDINALITIES[after].classes[rule->level])
    return NULL;
  return str_format(arena, "changed from %s to %s", CARDINALITIES[before].text,
                    CARDINALITIES[after].text)
      .data;
}

const char *compare_field_packing(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  const Field *before = as_field(change->before);
  const Field *after = as_field(change->after);
  if (before->is_packed == after->is_packed || !field_is_packable(before) ||
      !field_is_packable(after))
    return NULL;
  return after->is_packed ? "is now packed; parsers read both forms, but the bytes differ"
                          : "is no longer packed; parsers read both forms, but the bytes differ";
}

const char *compare_field_oneof(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const Oneof *before = field_real_oneof(as_field(change->before));
  const Oneof *after = field_real_oneof(as_field(change->after));

  if (!before)
    return after ? str_format(arena, "moved into oneof \"%s\"", after->base.name.data).data : NULL;
  if (!after)
    return str_format(arena, "moved out of oneof \"%s\"", before->base.name.data).data;
  if (change->keeps_oneof)
    return NULL;
  return describe_new_text(arena, "oneof", before->base.name, after->base.name);
}

static const EnumValue *default_enum_value(const Field *field) {
  Str name = field->extras->default_value;
  return name.data ? enum_value_named(field->enum_type, name) : field->enum_type->values;
}

Str field_default_key(Arena *arena, const Field *field) {
  Str text = field->extras->default_value;
  Buffer key = {.arena = arena};
  switch (field->type) {
  case TYPE_ENUM:
    if (default_enum_value(field)->number)
      number_append_signed(&key, default_enum_value(field)->number);
    return buffer_view(&key);
  case TYPE_STRING: // The default of bytes is escaped already.
    if (text.size)
      escape_append(&key, text);
    return buffer_view(&key);
  case TYPE_BYTES:
    return text;
  case TYPE_BOOL:
    return str_is(text, "true") ? STR("1") : STR("");
  default:
    return str_is(text, "0") ? STR("") : text;
  }
}

static const char *default_text(Arena *arena, const Field *field) {
  Str key = field_default_key(arena, field);
  if (field->type == TYPE_ENUM)
    return str_format(arena, "%s (%d)", default_enum_value(field)->base.name.data,
                      default_enum_value(field)->number)
        .data;
  if (field->type == TYPE_BOOL)
    return key.size ? "true" : "false";
  if (field_holds_text(field))
    return str_format(arena, "\"%.*s\"", STR_ARG(key)).data;
  return key.size ? str_copy(arena, key).data : "0";
}

bool field_has_default(const Field *field) {
  return !field_is_repeated(field) && !field_holds_message(field);
}

static bool may_be_nonzero(const Field *field) {
  return field->type == TYPE_ENUM || field->extras->default_value.size;
}

const char *compare_field_default(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const Field *before = as_field(change->before);
  const Field *after = as_field(change->after);
  if (!may_be_nonzero(before) && !may_be_nonzero(after))
    return NULL;
  if (!field_has_default(before) || !field_has_default(after))
    return NULL;

  if (str_equal(field_default_key(arena, before), field_default_key(arena, after)))
    return NULL;
  return describe_change(arena, "its default", default_text(arena, before),
                         default_text(arena, after));
}

static const char *compare_extension_number(Arena *arena, const Change *change) {
  const Field *before = as_field(change->before);
  const Field *after = as_field(change->after);
  if (change->has_new_extendee)
    return describe_change(arena, "its extendee",
                           element_full_name(arena, &field_owner(before)->base),
                           element_full_name(arena, &field_owner(after)->base));

  if (before->number == after->number)
    return NULL;
  return str_format(arena, "changed its number from %d to %d", before->number, after->number).data;
}

const char *compare_field_number(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (as_field(change->before)->is_extension)
    return compare_extension_number(arena, change);
  if (str_equal(change->before->name, change->after->name))
    return NULL;

  const Field *moved = message_field_named(as_message(change->holder), change->before->name);
  if (!moved)
    return NULL;
  return describe_reuse(arena, change->after, as_field(change->after)->number, moved->number);
}

// JSON and text format call an extension by its full name.
static Str written_name(Arena *arena, const Field *field) {
  return field->is_extension ? str_from(element_full_name(arena, &field->base)) : field->base.name;
}

static Str text_name(const Field *field) {
  bool goes_by_its_type = !field->is_extension && field_is_group_like(field);
  return goes_by_its_type ? field->named_type->name : field->base.name;
}

const char *compare_field_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const Field *before = as_field(change->before);
  const Field *after = as_field(change->after);
  Str new_name = written_name(arena, after);
  if (!str_equal(written_name(arena, before), new_name))
    return str_format(arena, "was renamed to \"%s\"", new_name.data).data;
  if (before->is_extension && !after->is_extension)
    return "is now a plain field, whose name has no brackets";

  if (!before->is_delimited || !after->is_delimited)
    return NULL;
  return describe_new_text(arena, "its name in the text format", text_name(before),
                           text_name(after));
}

const char *compare_field_json_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const Field *before = as_field(change->before);
  const Field *after = as_field(change->after);
  bool is_derived = !before->extras->json_name.data && !after->extras->json_name.data;
  if (before->is_extension || (is_derived && str_equal(before->base.name, after->base.name)))
    return NULL;
  return describe_new_text(arena, "its JSON name", field_json_name(arena, before),
                           field_json_name(arena, after));
}

const char *detect_required_field(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  if (!as_field(change_subject(change))->is_required)
    return NULL;
  return change->after ? "is new and required, so messages from older writers do not parse"
                       : "was required, so older readers refuse messages without it";
}

const char *compare_field_utf8(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  const Field *before = field_string_part(as_field(change->before));
  const Field *after = field_string_part(as_field(change->after));
  if (!before || !after || before->verifies_utf8 == after->verifies_utf8)
    return NULL;
  return after->verifies_utf8 ? "is now checked for UTF-8" : "is no longer checked for UTF-8";
}
