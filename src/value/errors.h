// The errors about a value that defaults, options, the text format and JSON have in common.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"

// "an integer", "true or false" and so on.
const char *value_expectation(const Field *field);

// These return false.
bool report_out_of_range(Reporter *reporter, Span span, const Field *field);
bool report_unknown_enum_value(Reporter *reporter, Span span, const Enum *enumeration, Str name);
bool report_unknown_enum_number(Reporter *reporter, Span span, const Enum *enumeration,
                                int32_t number);
bool report_unknown_field(Reporter *reporter, Span span, const Message *message, Str name);
bool report_conflict(Reporter *reporter, Span span, const Field *field, const Field *earlier);

// A warning: the message is written all the same.
Diagnostic *report_missing_field(Reporter *reporter, Span span, const Field *field);

// Whether errors are still few enough that searching for near names stays cheap.
static inline bool can_afford_suggestion(const Reporter *reporter) {
  return reporter->error_count < 50;
}
