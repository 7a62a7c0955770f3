// Rules for one language's generated code. Editions replaced several options with features and
// changed their defaults, so these compare the outcome rather than the spelling.
#include "breaking/checks.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/generated.h"
#include "model/lookup.h"
#include "model/options.h"

// The generator treats STRING_PIECE as it does STRING.
static const char *generated_string_type(const Element *field) {
  return options_number(field, OPTION_CTYPE) == CTYPE_STRING_PIECE ? "STRING"
                                                                   : cpp_string_type(field);
}

const char *compare_cpp_string_type(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (!field_holds_text(as_field(change->before)) || !field_holds_text(as_field(change->after)))
    return NULL;
  return describe_change(arena, "its C++ string type", generated_string_type(change->before),
                         generated_string_type(change->after));
}

const char *compare_jstype(Arena *arena, const BreakRule *rule, const Change *change) {
  static const char *const NAMES[] = {"JS_NORMAL", "JS_STRING", "JS_NUMBER"};
  (void)rule;
  return describe_enum_option(arena, change, "jstype", OPTION_JSTYPE, NAMES, COUNT_OF(NAMES));
}

const char *compare_descriptor_accessor(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  if (!options_number(change->after, OPTION_NO_DESCRIPTOR_ACCESSOR) ||
      options_number(change->before, OPTION_NO_DESCRIPTOR_ACCESSOR))
    return NULL;
  return "turned no_standard_descriptor_accessor on";
}

const char *compare_java_utf8(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  const Field *before = field_string_part(as_field(change->before));
  const Field *after = field_string_part(as_field(change->after));
  if (!before || !after || java_verifies_utf8(before) == java_verifies_utf8(after))
    return NULL;
  return java_verifies_utf8(after) ? "is now checked for UTF-8 in Java"
                                   : "is no longer checked for UTF-8 in Java";
}

const char *compare_java_outer_class(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_new_text(arena, "its Java outer class",
                           java_outer_class(arena, change->before->file),
                           java_outer_class(arena, change->after->file));
}

typedef struct NestingSearch {
  const File *after;
  const Element *moved; // The first definition whose class has moved, or NULL.
} NestingSearch;

static void note_nesting(void *context, const Element *before) {
  NestingSearch *search = context;
  if (search->moved || !element_is_top_level_definition(before))
    return;
  const Element *after = file_find_top_level(search->after, before->name);
  if (after && after->kind == before->kind && java_nests(before) != java_nests(after))
    search->moved = after;
}

const char *compare_java_nesting(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const File *before = change->before->file;
  const File *after = change->after->file;
  // Before edition 2024 the file decides for all its definitions.
  bool is_set_by_file = before->edition < EDITION_2024 && after->edition < EDITION_2024;
  if (is_set_by_file && java_nests(change->before) == java_nests(change->after))
    return NULL;

  NestingSearch search = {.after = after};
  file_visit(before, note_nesting, &search);
  if (!search.moved)
    return NULL;
  return str_format(arena, "moved Java classes, such as \"%s\", %s its outer class",
                    search.moved->name.data, java_nests(search.moved) ? "into" : "out of")
      .data;
}
