// A team that brings its buf.yaml expects the findings that buf 1.75 gave it. Our rules judge what
// a change means, where buf's mostly judge how it is written: to buf, a field whose type was
// renamed has changed on the wire. So under a policy of buf's, the checks here stand in for ours.
//
// tests/peers/compare_breaking.py holds them to buf.
#include "breaking/buf_rules.h"

#include "breaking/checks.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/generated.h"
#include "model/lookup.h"
#include "model/options.h"

// ---- Types ----

static FieldType encoded_type(const Field *field) {
  return field->is_delimited ? TYPE_GROUP : field->type;
}

// Enums and bytes, which we put with integers and strings, are in a class of their own.
static bool is_compatible_scalar(FieldType before, FieldType after, BreakLevel level) {
  if (before == TYPE_ENUM || after == TYPE_ENUM || (before == TYPE_BYTES && after == TYPE_STRING))
    return false;
  return scalars_break(before, after) > level;
}

// An enum that has moved to another scope, and has kept its name and all its values.
static bool is_moved_enum(const Element *before, const Element *after) {
  if (before->kind != KIND_ENUM || !str_equal(before->name, after->name))
    return false;
  FOR_EACH(const EnumValue, value, as_enum(before)->values, as_enum(before)->value_count) {
    const EnumValue *namesake = enum_value_named(as_enum(after), value->base.name);
    if (!namesake || namesake->number != value->number)
      return false;
  }
  return true;
}

static bool is_compatible_type(const Field *before, const Field *after, BreakLevel level) {
  if (encoded_type(before) != encoded_type(after))
    return is_compatible_scalar(encoded_type(before), encoded_type(after), level);
  if (!before->named_type || have_same_full_name(before->named_type, after->named_type))
    return true;
  return level < BREAKS_SOURCE && is_moved_enum(before->named_type, after->named_type);
}

static const char *compare_type_names(Arena *arena, const BreakRule *rule, const Change *change) {
  const Field *before = as_field(change->before);
  const Field *after = as_field(change->after);
  if (is_compatible_type(before, after, rule->level))
    return NULL;

  const char *words =
      describe_change(arena, "type", field_type_text(arena, before), field_type_text(arena, after));
  if (words)
    return words;
  if (!field_is_map(before))
    return describe_other_kind(arena, after);
  return describe_new_name(arena, "its entry's type", before->named_type, after->named_type);
}

static const char *compare_request_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_new_name(arena, "its request", &as_method(change->before)->request->base,
                           &as_method(change->after)->request->base);
}

static const char *compare_response_name(Arena *arena, const BreakRule *rule,
                                         const Change *change) {
  (void)rule;
  return describe_new_name(arena, "its response", &as_method(change->before)->response->base,
                           &as_method(change->after)->response->base);
}

// ---- Fields ----

static const char *compare_cardinality(Arena *arena, const BreakRule *rule, const Change *change) {
  if (is_map_entry(change->before->parent) && is_map_entry(change->after->parent))
    return NULL;
  return compare_field_cardinality(arena, rule, change);
}

// An edition's LEGACY_REQUIRED does not count.
static bool has_required_label(const Element *field) {
  return field && as_field(field)->label == LABEL_REQUIRED;
}

static const char *detect_lost_required(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  if (!has_required_label(change->before) || has_required_label(change->after))
    return NULL;
  return "was required, so older readers refuse messages without it";
}

static const char *detect_new_required(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  if (has_required_label(change->before) || !has_required_label(change->after))
    return NULL;
  return "is now required, so messages from older writers may not parse";
}

static bool has_zero_default(Arena *arena, const Field *field) {
  Str key = field_default_key(arena, field);
  return !key.size || (!field_holds_text(field) && str_is(key, "-0"));
}

// -0 is the same as 0, but "1" is not the same as 1.
static const char *compare_default(Arena *arena, const BreakRule *rule, const Change *change) {
  const Field *before = as_field(change->before);
  const Field *after = as_field(change->after);
  if (!field_has_default(before) || !field_has_default(after) ||
      (has_zero_default(arena, before) && has_zero_default(arena, after)))
    return NULL;

  const char *words = compare_field_default(arena, rule, change);
  if (!words && field_holds_text(before) != field_holds_text(after))
    return "changed its default between text and a number";
  return words;
}

static const char *compare_name(Arena *arena, const BreakRule *rule, const Change *change) {
  if (as_field(change->before)->is_extension ||
      !str_equal(change->before->name, change->after->name))
    return compare_field_name(arena, rule, change);
  return NULL;
}

static const char *detect_unreserved_name(Arena *arena, const BreakRule *rule,
                                          const Change *change) {
  (void)arena, (void)rule;
  if (element_is_extension(change->before) || change->name_is_reserved)
    return NULL;
  return "was deleted, and its name is not reserved";
}

static bool are_both(const Change *change, FieldType type) {
  return as_field(change->before)->type == type && as_field(change->after)->type == type;
}

// The key and the value of a map are compared in their own right.
static const char *compare_utf8(Arena *arena, const BreakRule *rule, const Change *change) {
  return are_both(change, TYPE_STRING) ? compare_field_utf8(arena, rule, change) : NULL;
}

static const char *compare_utf8_in_java(Arena *arena, const BreakRule *rule, const Change *change) {
  return are_both(change, TYPE_STRING) ? compare_java_utf8(arena, rule, change) : NULL;
}

static bool has_64_bits(const Element *field) {
  FieldType type = as_field(field)->type;
  return type == TYPE_INT64 || type == TYPE_UINT64 || type == TYPE_SINT64 || type == TYPE_FIXED64 ||
         type == TYPE_SFIXED64;
}

static const char *compare_wide_jstype(Arena *arena, const BreakRule *rule, const Change *change) {
  if (!has_64_bits(change->before) || !has_64_bits(change->after))
    return NULL;
  return compare_jstype(arena, rule, change);
}

// STRING_PIECE may be taken away, but not added.
static const char *compare_string_type(Arena *arena, const BreakRule *rule, const Change *change) {
  if (!field_holds_text(as_field(change->before)) || !field_holds_text(as_field(change->after)))
    return NULL;
  if (options_number(change->after, OPTION_CTYPE) != CTYPE_STRING_PIECE)
    return compare_cpp_string_type(arena, rule, change);
  return describe_change(arena, "its C++ string type", cpp_string_type(change->before),
                         cpp_string_type(change->after));
}

// ---- Files ----

static const char *syntax_name(const Element *file) {
  return file->file->edition >= EDITION_2023 ? "editions" : edition_name(file->file->edition);
}

static const char *compare_syntax_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_change(arena, "its syntax", syntax_name(change->before),
                         syntax_name(change->after));
}

// ---- Definitions ----

static const char *detect_deletion_of_one(Arena *arena, const BreakRule *rule,
                                          const Change *change) {
  return change->was_last_of_its_kind ? NULL : detect_definition_deletion(arena, rule, change);
}

// buf overlooks this. A warning tells of the break, and leaves the exit status as buf has it.
static const char *detect_deletion_of_last(Arena *arena, const BreakRule *rule,
                                           const Change *change) {
  return change->was_last_of_its_kind ? detect_definition_deletion(arena, rule, change) : NULL;
}

const BufVariant BUF_VARIANTS[] = {
    {"FIELD_SAME_TYPE", .place.part = PART_TYPE, .check = compare_type_names},
    {"FIELD_WIRE_COMPATIBLE_TYPE", .place.part = PART_TYPE, .check = compare_type_names},
    {"FIELD_WIRE_JSON_COMPATIBLE_TYPE", .place.part = PART_TYPE, .check = compare_type_names},
    {"RPC_SAME_REQUEST_TYPE", .place.part = PART_REQUEST, .check = compare_request_name},
    {"RPC_SAME_RESPONSE_TYPE", .place.part = PART_RESPONSE, .check = compare_response_name},
    {"RPC_SAME_IDEMPOTENCY_LEVEL", .place = {PART_START_OF_FILE, .options = "idempotency_level"}},

    {"FIELD_SAME_CARDINALITY", .place.part = PART_WHOLE, .check = compare_cardinality},
    {"FIELD_WIRE_COMPATIBLE_CARDINALITY", .place.part = PART_WHOLE, .check = compare_cardinality},
    {"FIELD_WIRE_JSON_COMPATIBLE_CARDINALITY", .place.part = PART_WHOLE,
     .check = compare_cardinality},
    {"MESSAGE_SAME_REQUIRED_FIELDS", .place = {PART_WHOLE, .is_in_holder = true},
     .check = detect_lost_required, .fate = FATE_KEPT | FATE_DELETED},
    {"MESSAGE_SAME_REQUIRED_FIELDS", .place.part = PART_WHOLE, .check = detect_new_required,
     .fate = FATE_KEPT | FATE_ADDED},
    {"FIELD_SAME_DEFAULT", .place = {PART_WHOLE, .options = "default"}, .check = compare_default},
    {"FIELD_SAME_NAME", .place.part = PART_NAME, .check = compare_name},
    {"FIELD_NO_DELETE_UNLESS_NAME_RESERVED", .place.part = PART_WHOLE,
     .check = detect_unreserved_name},
    {"FIELD_SAME_UTF8_VALIDATION", .place = {PART_WHOLE, .options = "features.utf8_validation"},
     .check = compare_utf8},
    {"FIELD_SAME_JAVA_UTF8_VALIDATION",
     .place = {PART_WHOLE, .options = "features.java.utf8_validation",
               .file_option = "java_string_check_utf8"},
     .check = compare_utf8_in_java},
    {"FIELD_SAME_JSTYPE", .place = {PART_WHOLE, .options = "jstype"}, .check = compare_wide_jstype},
    {"FIELD_SAME_CPP_STRING_TYPE",
     .place = {PART_WHOLE, .options = "ctype features.cpp.string_type"},
     .check = compare_string_type},

    {"ENUM_VALUE_SAME_NAME", .place.part = PART_NUMBER},
    {"ENUM_VALUE_NO_DELETE_UNLESS_NAME_RESERVED", .place.part = PART_WHOLE,
     .check = detect_unreserved_name},

    {"FILE_SAME_SYNTAX", .place.part = PART_SYNTAX, .check = compare_syntax_name},
    {"FILE_SAME_JAVA_MULTIPLE_FILES", .place = {PART_WHOLE, .options = "java_multiple_files"},
     .check = compare_switch_option},
    {"FILE_SAME_JAVA_OUTER_CLASSNAME", .place = {PART_WHOLE, .options = "java_outer_classname"},
     .check = compare_text_option},

    {"PACKAGE_MESSAGE_NO_DELETE", .place.part = PART_WHOLE, .check = detect_deletion_of_one},
    {"PACKAGE_ENUM_NO_DELETE", .place.part = PART_WHOLE, .check = detect_deletion_of_one},
    {"PACKAGE_EXTENSION_NO_DELETE", .place.part = PART_WHOLE, .check = detect_deletion_of_one},
    {"PACKAGE_MESSAGE_NO_DELETE", .place.part = PART_WHOLE, .check = detect_deletion_of_last,
     .severity = SEVERITY_WARNING},
    {"PACKAGE_ENUM_NO_DELETE", .place.part = PART_WHOLE, .check = detect_deletion_of_last,
     .severity = SEVERITY_WARNING},
    {"PACKAGE_EXTENSION_NO_DELETE", .place.part = PART_WHOLE, .check = detect_deletion_of_last,
     .severity = SEVERITY_WARNING},
};

const size_t BUF_VARIANT_COUNT = COUNT_OF(BUF_VARIANTS);
