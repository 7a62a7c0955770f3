// Messages and oneofs: what proto3 lacks, message sets, and JSON names.
#include "base/ascii.h"
#include "schema/checks/checks.h"

enum { MOST_FIELDS = 65535 };

// Among names such as `line_total`, no two can have the same JSON name.
static bool is_plain_snake_case(Str name) {
  // Counted without a branch, since underscores are unpredictable. A NUL follows the name.
  unsigned oddities = 0;
  for (size_t i = 0; i < name.size; i++) {
    unsigned is_capital = ascii_is_upper(name.data[i]);
    unsigned is_underscore = name.data[i] == '_';
    unsigned lacks_letter_after = !ascii_is_lower(name.data[i + 1]);
    oddities += is_capital + is_underscore * lacks_letter_after;
  }
  return oddities == 0;
}

static Str derived_json_name(Linker *l, const Field *field) {
  l->bytes.size = 0;
  name_append_camel_case(&l->bytes, field->base.name, false);
  return str_copy(l->scratch, buffer_view(&l->bytes));
}

static bool has_custom_json_name(Linker *l, const Field *field) {
  return field->extras->json_name.data &&
         !str_equal(field->extras->json_name, derived_json_name(l, field));
}

static void report_json_clash(Linker *l, const Field *field, const Field *first, Str name,
                              unsigned custom_count) {
  Str message =
      str_format(l->scratch, "fields \"%s\" and \"%s\" both have the %sJSON name \"%s\"; %s",
                 first->base.name.data, field->base.name.data, custom_count ? "" : "default ",
                 name.data, custom_count ? "change one's json_name" : "rename one");

  bool is_lenient = features_get(field->base.parent->features, FEATURE_JSON_FORMAT) ==
                    JSON_FORMAT_LEGACY_BEST_EFFORT;
  Span span = element_name_span(&field->base);
  Diagnostic *clash =
      is_lenient && custom_count < 2
          ? report_warning(l->reporter, WARNING_JSON_NAME_CLASH, span, "%s", message.data)
          : report_error(l->reporter, span, "%s", message.data);
  link_note(l, clash, &first->base, "the other field is here");
}

// Default names must differ even where `json_name` replaces them, so this runs once each way.
static void check_json_names(Linker *l, const Message *message, bool uses_custom_names) {
  StrMap seen = {0};
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    bool is_custom = uses_custom_names && has_custom_json_name(l, field);
    Str name = is_custom ? field->extras->json_name : derived_json_name(l, field);
    if (str_starts_with(name, STR("[")) && str_ends_with(name, STR("]"))) {
      link_option_error(l, &field->base, "json_name",
                        "a JSON name in square brackets would be read as an extension; choose "
                        "another");
      continue;
    }

    const Field *first = str_map_add(l->scratch, &seen, name, field);
    if (!first || str_equal(first->base.name, field->base.name))
      continue;

    unsigned custom_count = is_custom ? 1 : 0;
    if (uses_custom_names && has_custom_json_name(l, first))
      custom_count++;
    if (custom_count || !uses_custom_names)
      report_json_clash(l, field, first, name, custom_count);
  }
}

static void check_json(Linker *l, const Message *message) {
  bool has_written_name = false;
  bool may_clash = false;
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    has_written_name |= field->extras->json_name.data != NULL;
    may_clash |= !is_plain_snake_case(field->base.name);
  }

  if (message->base.has_bad_options || options_number(&message->base, OPTION_MESSAGE_LEGACY_JSON))
    return;
  if (may_clash)
    check_json_names(l, message, false);
  if (has_written_name)
    check_json_names(l, message, true);
}

static void check_proto3_message(Linker *l, const Message *message) {
  if (message->extensibility)
    report_error(l->reporter, message->extensibility->ranges.items[0].span,
                 "proto3 has no extension ranges; use google.protobuf.Any, or move to editions");
  if (message->is_message_set)
    link_option_error(l, &message->base, "message_set_wire_format",
                      "proto3 has no message sets; remove this option");
}

void check_message(Linker *l, const Message *message) {
  if (message->base.is_implied)
    return;

  check_message_numbers(l, message);
  check_json(l, message);
  if (message->field_count > MOST_FIELDS)
    report_error(l->reporter, element_name_span(&message->base),
                 "message \"%s\" has %u fields; the limit is %d", link_name(l, &message->base),
                 (unsigned)message->field_count, MOST_FIELDS);
  if (l->file->edition == EDITION_PROTO3)
    check_proto3_message(l, message);
  if (message->extensibility)
    check_declarations(l, message);

  const AstOption *map_entry = ast_find_option(message->base.decl, "map_entry");
  if (map_entry)
    report_error(l->reporter, map_entry->name_span,
                 "map_entry is set only by the compiler; write a map<Key, Value> field instead");
}

void check_oneof(Linker *l, const Oneof *oneof) {
  if (!oneof->field_count)
    report_error(l->reporter, element_name_span(&oneof->base),
                 "oneof \"%s\" has no fields; give it one, or remove it", oneof->base.name.data);
}
