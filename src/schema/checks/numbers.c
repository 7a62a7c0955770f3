// Numbers and names that are taken: by other fields, by ranges, or by reservations.
//
// Everything is compared in sorted order, so that the cost stays near linear.
#include "schema/checks/checks.h"

enum { LONGEST_RESERVED_NAME = 65535 };

void check_field_number(Linker *l, const Field *field) {
  Span span = field_syntax(field)->number_span;
  // An extension's upper limit is its extendee's business.
  if (field->number < 1 || (field->number > LARGEST_FIELD_NUMBER && !field->is_extension))
    report_error(l->reporter, span, "field number %d is out of range; use 1 to %d",
                 (int)field->number, LARGEST_FIELD_NUMBER);
  else if (field->number >= FIRST_INTERNAL_NUMBER && field->number <= LAST_INTERNAL_NUMBER &&
           l->file->is_input)
    report_error(l->reporter, span,
                 "field numbers %d to %d are kept for protobuf itself; choose another",
                 FIRST_INTERNAL_NUMBER, LAST_INTERNAL_NUMBER);
}

static const char *spell_range(Linker *l, const Range *range) {
  if (range->first == range->last)
    return str_format(l->scratch, "%d", (int)range->first).data;
  return str_format(l->scratch, "%d to %d", (int)range->first, (int)range->last).data;
}

static void report_overlap(Linker *l, const Range *range, const char *noun, const Range *other,
                           const char *other_noun) {
  Diagnostic *error =
      report_error(l->reporter, range->span, "%s range %s overlaps %s range %s; shorten one", noun,
                   spell_range(l, range), other_noun, spell_range(l, other));
  report_note(l->reporter, error, l->file->source, other->span, "the other range is here");
}

static void check_ranges(Linker *l, const RangeList *list, const char *noun, int32_t least) {
  const Range *furthest = NULL;
  for (uint32_t i = 0; i < list->count; i++) {
    const Range *range = list->sorted[i];
    if (range->first < least) {
      report_error(l->reporter, range->span, "%s range %s starts too low; field numbers start at 1",
                   noun, spell_range(l, range));
    } else if (range->last < range->first) {
      report_error(l->reporter, range->span,
                   "%s range %s ends before it starts; put the lower number first", noun,
                   spell_range(l, range));
      continue;
    } else if (furthest && furthest->last >= range->first) {
      report_overlap(l, MAX(range, furthest), noun, MIN(range, furthest), noun);
    }

    if (!furthest || range->last > furthest->last)
      furthest = range;
  }
}

static void check_extension_ranges(Linker *l, const Message *message) {
  const RangeList *ranges = &message->extensibility->ranges;
  const RangeList *reserved = &message->reserved->ranges;
  check_ranges(l, ranges, "extension", 1);

  uint32_t next = 0;
  for (uint32_t i = 0; i < ranges->count; i++) {
    const Range *range = ranges->sorted[i];
    if (range->last > LARGEST_FIELD_NUMBER && !message->is_message_set &&
        !message->base.has_bad_options)
      report_error(l->reporter, range->span, "extension range %s ends too high; write \"to max\"",
                   spell_range(l, range));

    while (next < reserved->count && reserved->sorted[next]->last < range->first)
      next++;
    if (next < reserved->count && reserved->sorted[next]->first <= range->last)
      report_overlap(l, range, "extension", reserved->sorted[next], "reserved");
  }
}

static void check_reserved_names(Linker *l, const Element *owner, const Reserved *reserved) {
  StrMap seen = {0};
  FOR_EACH(const Word, name, reserved->names, reserved->name_count) {
    const Word *first = str_map_add(l->scratch, &seen, name->text, name);
    const Element *user = owner->kind == KIND_ENUM
                              ? (const Element *)enum_value_named(as_enum(owner), name->text)
                              : (const Element *)message_field_named(as_message(owner), name->text);

    if (name->text.size > LONGEST_RESERVED_NAME) {
      report_error(l->reporter, name->span, "this name is too long; the limit is %d bytes",
                   LONGEST_RESERVED_NAME);
    } else if (first) {
      Diagnostic *error = report_error(
          l->reporter, name->span, "name \"%s\" is reserved twice; remove one", name->text.data);
      report_note(l->reporter, error, l->file->source, first->span, "it is first reserved here");
    } else if (user) {
      Diagnostic *error = report_error(l->reporter, element_name_span(user),
                                       "name \"%s\" is reserved; choose another", name->text.data);
      report_note(l->reporter, error, l->file->source, name->span, "it is reserved here");
    }
  }
}

// Words the advice on a number that is taken. `*free_number` saves the search, and starts as 0.
static const char *advise_free_number(Linker *l, const Message *message, int64_t *free_number) {
  if (!*free_number)
    *free_number = message_free_number(message);
  if (*free_number > LARGEST_FIELD_NUMBER)
    return "choose another";
  return str_format(l->scratch, "the next free number is %d", (int)*free_number).data;
}

static void offer_number(Linker *l, Diagnostic *error, int64_t number) {
  if (number <= LARGEST_FIELD_NUMBER)
    report_fix(l->reporter, error, str_format(l->scratch, "%d", (int)number));
}

static void check_fields_are_free(Linker *l, const Message *message) {
  int64_t next_free = 0;
  const Field *holder = NULL;
  for (uint32_t i = 0; i < message->field_count; i++) {
    const Field *field = message_sorted_field(message, i);
    int32_t number = field->number;
    const Range *range = ranges_find(&message->reserved->ranges, number);
    const char *use = "reserved";
    if (!range && message->extensibility) {
      range = ranges_find(&message->extensibility->ranges, number);
      use = "kept for extensions";
    }

    if (range) {
      Diagnostic *error =
          report_error(l->reporter, field_syntax(field)->number_span, "field number %d is %s; %s",
                       (int)number, use, advise_free_number(l, message, &next_free));
      report_note(l->reporter, error, l->file->source, range->span, "it is %s here", use);
      offer_number(l, error, next_free);
    } else if (holder && holder->number == number && number > 0 &&
               !str_equal(holder->base.name, field->base.name)) {
      // With the same name too, the field has had its error as a duplicate.
      Diagnostic *error = report_error(l->reporter, field_syntax(field)->number_span,
                                       "field number %d is used twice in message \"%s\"",
                                       (int)number, link_name(l, &message->base));
      report_note(l->reporter, error, l->file->source, field_syntax(holder)->number_span,
                  "\"%s\" has it already; %s", holder->base.name.data,
                  advise_free_number(l, message, &next_free));
      offer_number(l, error, next_free);
    } else {
      holder = field;
    }
  }
}

void check_message_numbers(Linker *l, const Message *message) {
  check_ranges(l, &message->reserved->ranges, "reserved", 1);
  if (message->extensibility)
    check_extension_ranges(l, message);
  check_reserved_names(l, &message->base, message->reserved);
  check_fields_are_free(l, message);
}

void check_enum_numbers(Linker *l, const Enum *enumeration) {
  const Reserved *reserved = enumeration->reserved;
  check_ranges(l, &reserved->ranges, "reserved", INT32_MIN);
  check_reserved_names(l, &enumeration->base, reserved);
  if (!reserved->ranges.count)
    return;

  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    const Range *range = ranges_find(&reserved->ranges, value->number);
    if (!range)
      continue;

    Diagnostic *error =
        report_error(l->reporter, as_ast_enum_value(value->base.decl)->number_span,
                     "enum number %d is reserved; choose another", (int)value->number);
    report_note(l->reporter, error, l->file->source, range->span, "it is reserved here");
  }
}
