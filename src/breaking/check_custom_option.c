// The rule for the custom options that the user has named. Values are compared as the text format
// prints them, so the order of fields, and whether they were set in one statement or in several,
// make no difference.
#include "breaking/checks.h"
#include "model/options.h"
#include "text/writer.h"

enum { LONGEST_SHOWN_VALUE = 300 };

// The element's options, less all that are not this one.
static Str option_records(Arena *arena, const Element *element, const Field *option) {
  Buffer records = {.arena = arena};
  WireReader reader = {.rest = option ? options_retained(element) : (Str){0}};
  for (WireField record; wire_next(&reader, &record);)
    if (record.number == (uint32_t)option->number)
      wire_write_field(&records, &record);
  return buffer_view(&records);
}

// On one line: `{ get: "/v1/orders" }`, or `REQUIRED, IMMUTABLE` for a repeated option.
static Str value_text(Arena *arena, const Field *option, Str records) {
  Buffer text = {.arena = arena};
  Reporter ignored = {.arena = arena};
  if (!text_write(&text, field_owner(option), records, &ignored))
    return STR("an unreadable value");

  Buffer value = {.arena = arena};
  for (Str rest = str_trim(buffer_view(&text)), line; str_split(&rest, '\n', &line);) {
    bool starts_value = str_starts_with(line, STR("["));
    if (value.size)
      buffer_append_text(&value, starts_value ? ", " : " ");
    if (starts_value)
      line = str_drop(line, str_before(line, ' ').size); // The option's name.
    buffer_append(&value, str_trim(line));
  }
  return buffer_view(&value);
}

static const char *shown(Arena *arena, Str value) {
  return str_clip(arena, value, LONGEST_SHOWN_VALUE).data;
}

const char *compare_custom_option(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const CustomOption *option = change->custom_option;
  Str old_records = option_records(arena, change->before, option->before);
  Str new_records = option_records(arena, change->after, option->after);
  if (str_equal(old_records, new_records))
    return NULL;

  if (!old_records.size) {
    // A descriptor set may have been written without it.
    if (option->after->has_source_retention &&
        change->before->file->source->origin == ORIGIN_DESCRIPTOR)
      return NULL;
    return str_format(arena, "now sets (%.*s) to %s", STR_ARG(option->name),
                      shown(arena, value_text(arena, option->after, new_records)))
        .data;
  }

  Str before = value_text(arena, option->before, old_records);
  if (!new_records.size)
    return str_format(arena, "no longer sets (%.*s), which was %s", STR_ARG(option->name),
                      shown(arena, before))
        .data;

  Str after = value_text(arena, option->after, new_records);
  if (str_equal(before, after))
    return NULL;
  return str_format(arena, "changed (%.*s) from %s to %s", STR_ARG(option->name),
                    shown(arena, before), shown(arena, after))
      .data;
}
