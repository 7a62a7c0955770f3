// What the steps of a migration share.
#include "migrate/migration.h"

#include "model/descriptor_numbers.h"

static const struct {
  ElementKind kind;
  uint32_t number;
  Edition removed;
  bool may_stay_false;
} REMOVED_OPTIONS[] = {
    {KIND_FIELD, OPTION_PACKED, EDITION_2023, false},
    {KIND_FIELD, OPTION_CTYPE, EDITION_2024, false},
    {KIND_FILE, OPTION_JAVA_STRING_CHECK_UTF8, EDITION_2023, true},
    {KIND_FILE, OPTION_JAVA_MULTIPLE_FILES, EDITION_2024, false},
    {KIND_FILE, OPTION_CC_ENABLE_ARENAS, EDITION_2026, false},
};

bool option_is_removed(ElementKind kind, uint32_t number, uint64_t value, Edition edition) {
  for (size_t i = 0; i < COUNT_OF(REMOVED_OPTIONS); i++)
    if (REMOVED_OPTIONS[i].kind == kind && REMOVED_OPTIONS[i].number == number)
      return edition >= REMOVED_OPTIONS[i].removed && (value || !REMOVED_OPTIONS[i].may_stay_false);
  return false;
}

void migration_refuse(Migration *migration, const Goal *goal, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str reason = str_vformat(migration->reporter.arena, format, arguments);
  va_end(arguments);
  report_error(&migration->reporter, span, "cannot move to edition %s: %s",
               edition_name(goal->edition), reason.data);
}

const Enum *field_open_enum(const Field *field) {
  if (field_is_map(field))
    field = &field->message_type->fields[1];
  return field->type == TYPE_ENUM && !enum_is_closed(field->enum_type) ? field->enum_type : NULL;
}
