// Wording the errors about values.
#include "value/errors.h"

#include "base/suggest.h"
#include "model/element.h"
#include "value/scalar.h"

enum { MOST_VALUES_LISTED = 6 };

const char *value_expectation(const Field *field) {
  static const char *const EXPECTATIONS[] = {
      [CLASS_NONE] = "a value",
      [CLASS_SIGNED] = "an integer",
      [CLASS_UNSIGNED] = "an integer",
      [CLASS_FLOATING] = "a number",
      [CLASS_BOOL] = "true or false",
      [CLASS_ENUM] = "the name of an enum value",
      [CLASS_STRING] = "a string in quotes",
      [CLASS_MESSAGE] = "a message in braces",
  };
  return EXPECTATIONS[field_class(field)];
}

bool report_out_of_range(Reporter *reporter, Span span, const Field *field) {
  return report_failure(reporter, span, "this is out of range for %s \"%s\"; use %s",
                        TYPE_NAMES[field->type].data, field->base.name.data,
                        scalar_range_text(field->type));
}

// A name in quotes, as JSON has it, is not offered one.
static void offer_fix(Reporter *reporter, Diagnostic *error, const Suggestion *near) {
  if (near->best.size && error->span.end - error->span.start == near->typed.size)
    report_fix(reporter, error, near->best);
}

bool report_unknown_enum_value(Reporter *reporter, Span span, const Enum *enumeration, Str name) {
  Suggestion near = {.typed = name};
  if (can_afford_suggestion(reporter)) {
    FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
      suggest_offer(&near, value->base.name);
      if (!near.best.size && str_ends_with(value->base.name, name)) // Its prefix was left out.
        near.best = value->base.name;
    }
  }

  Buffer advice = {.arena = reporter->arena};
  buffer_append_text(&advice, suggest_phrase(reporter->arena, &near));
  if (!near.best.size && enumeration->value_count <= MOST_VALUES_LISTED)
    FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count)
      buffer_format(&advice, "%s%s", advice.size ? ", " : "; it has ", value->base.name.data);

  Diagnostic *error = report_error(reporter, span, "enum \"%s\" has no value \"%.*s\"%s",
                                   element_full_name(reporter->arena, &enumeration->base),
                                   STR_ARG(name), buffer_finish(&advice).data);
  offer_fix(reporter, error, &near);
  return false;
}

bool report_unknown_enum_number(Reporter *reporter, Span span, const Enum *enumeration,
                                int32_t number) {
  return report_failure(reporter, span, "closed enum \"%s\" has no value with the number %d",
                        element_full_name(reporter->arena, &enumeration->base), (int)number);
}

bool report_conflict(Reporter *reporter, Span span, const Field *field, const Field *earlier) {
  if (!field->oneof || earlier == field) // Or two extensions share a number.
    return report_failure(reporter, span, "\"%s\" is set twice, but is not repeated",
                          field->base.name.data);
  return report_failure(reporter, span, "\"%s\" and \"%s\" are both in oneof \"%s\"; set only one",
                        earlier->base.name.data, field->base.name.data,
                        field->oneof->base.name.data);
}

Diagnostic *report_missing_field(Reporter *reporter, Span span, const Field *field) {
  return report_warning(reporter, WARNING_MISSING_REQUIRED, span,
                        "this message lacks required field \"%s\"",
                        element_full_name(reporter->arena, &field->base));
}

bool report_unknown_field(Reporter *reporter, Span span, const Message *message, Str name) {
  Suggestion near = {.typed = name};
  if (can_afford_suggestion(reporter))
    FOR_EACH(const Field, field, message->fields, message->field_count)
      suggest_offer(&near, field->base.name);

  Diagnostic *error = report_error(reporter, span, "\"%s\" has no field \"%.*s\"%s",
                                   element_full_name(reporter->arena, &message->base),
                                   STR_ARG(name), suggest_phrase(reporter->arena, &near));
  offer_fix(reporter, error, &near);
  return false;
}
