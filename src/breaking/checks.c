// What the rules have in common.
#include "breaking/checks.h"

#include "model/options.h"

Str text_option(const Element *element, uint32_t number) {
  WireField found = {0};
  options_find(element, number, WIRE_BYTES, &found);
  return found.bytes;
}

const char *describe_change(Arena *arena, const char *what, const char *before, const char *after) {
  if (before == after || strcmp(before, after) == 0)
    return NULL;
  return str_format(arena, "changed %s from %s to %s", what, before, after).data;
}

const char *describe_new_text(Arena *arena, const char *what, Str before, Str after) {
  if (str_equal(before, after))
    return NULL;
  return str_format(arena, "changed %s from \"%.*s\" to \"%.*s\"", what, STR_ARG(before),
                    STR_ARG(after))
      .data;
}

// A parser of descriptors takes a value that it does not know for the default.
static const char *enum_option_text(const char *const *names, size_t count, uint64_t value) {
  return names[value < count ? value : 0];
}

const char *describe_enum_option(Arena *arena, const Change *change, const char *what,
                                 uint32_t number, const char *const *names, size_t count) {
  return describe_change(arena, what,
                         enum_option_text(names, count, options_number(change->before, number)),
                         enum_option_text(names, count, options_number(change->after, number)));
}

const char *describe_new_type(Arena *arena, const char *what, const char *before, const char *after,
                              BreakLevel level) {
  static const char *const EFFECTS[BREAKS_NOTHING] = {", which differs on the wire",
                                                      ", which differs in JSON", ""};
  return str_format(arena, "changed %s from %s to %s%s", what, before, after, EFFECTS[level]).data;
}

const char *describe_reuse(Arena *arena, const Element *heir, int32_t number, int32_t new_number) {
  return str_format(arena, "changed its number from %d to %d, and %d now means \"%s\"", number,
                    new_number, number, heir->name.data)
      .data;
}

StrMap reserved_names(Arena *arena, const Reserved *reserved) {
  StrMap names = {0};
  FOR_EACH(const Word, name, reserved->names, reserved->name_count)
    str_map_add(arena, &names, name->text, name);
  return names;
}
