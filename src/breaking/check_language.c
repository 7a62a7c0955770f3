// Rules for one language's generated code. Editions replaced several options with features and
// changed their defaults, so these compare the outcome rather than the spelling.
#include "base/ascii.h"
#include "breaking/checks.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

enum { CPP_STRING_TYPE = 2, JAVA_UTF8_VALIDATION = 2, JAVA_NEST_IN_FILE_CLASS = 5 };
enum { JAVA_UTF8_VERIFY = 2, JAVA_NEST_YES = 2 };

static const char *cpp_string_type(const Element *field) {
  static const char *const CTYPES[] = {"STRING", "CORD", "STRING_PIECE"};
  static const char *const STRING_TYPES[] = {"STRING", "VIEW", "CORD", "STRING"};
  WireField ctype;
  uint64_t feature;
  if (options_find(field, OPTION_CTYPE, WIRE_VARINT, &ctype))
    return enum_option_text(CTYPES, COUNT_OF(CTYPES), ctype.value);
  if (field->file->edition >= EDITION_2023 &&
      options_find_feature(field, FEATURES_CPP, CPP_STRING_TYPE, &feature))
    return enum_option_text(STRING_TYPES, COUNT_OF(STRING_TYPES), feature);
  return field->file->edition >= EDITION_2024 ? "VIEW" : "STRING";
}

static bool is_text(const Element *field) {
  return as_field(field)->type == TYPE_STRING || as_field(field)->type == TYPE_BYTES;
}

const char *compare_cpp_string_type(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (!is_text(change->before) || !is_text(change->after))
    return NULL;
  return describe_change(arena, "its C++ string type", cpp_string_type(change->before),
                         cpp_string_type(change->after));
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

static bool java_verifies_utf8(const Field *field) {
  uint64_t feature = 0;
  if (field->verifies_utf8 ||
      options_number(&field->base.file->base, OPTION_JAVA_STRING_CHECK_UTF8))
    return true;
  options_find_feature(&field->base, FEATURES_JAVA, JAVA_UTF8_VALIDATION, &feature);
  return feature == JAVA_UTF8_VERIFY;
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

typedef struct ClassSearch {
  Str name;
  bool is_taken;
} ClassSearch;

static void note_class(void *context, const Element *element) {
  ClassSearch *search = context;
  if (element->kind == KIND_MESSAGE || element->kind == KIND_ENUM || element->kind == KIND_SERVICE)
    search->is_taken |= str_equal(element->name, search->name);
}

static Str java_outer_class(Arena *arena, const File *file) {
  WireField option;
  if (options_find(&file->base, OPTION_JAVA_OUTER_CLASSNAME, WIRE_BYTES, &option))
    return option.bytes;
  Str stem = str_drop(file->base.name, str_find_last_byte(file->base.name, '/') + 1);
  if (str_ends_with(stem, STR(".proto")))
    stem.size -= STR(".proto").size;
  Buffer name = {.arena = arena};
  for (size_t i = 0; i < stem.size; i++) {
    char c = stem.data[i];
    if (ascii_is_letter(c) || ascii_is_digit(c))
      buffer_push(&name, i && ascii_is_letter(stem.data[i - 1]) ? c : ascii_upper(c));
  }
  ClassSearch search = {.name = buffer_view(&name)};
  if (file->edition < EDITION_2024)
    file_visit(file, note_class, &search);
  buffer_append_text(&name, file->edition >= EDITION_2024 ? "Proto"
                            : search.is_taken             ? "OuterClass"
                                                          : "");
  return buffer_view(&name);
}

const char *compare_java_outer_class(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_new_text(arena, "its Java outer class",
                           java_outer_class(arena, change->before->file),
                           java_outer_class(arena, change->after->file));
}

static bool java_nests(const Element *definition) {
  uint64_t feature = 0;
  if (definition->file->edition < EDITION_2024)
    return !options_number(&definition->file->base, OPTION_JAVA_MULTIPLE_FILES);
  options_own_feature(definition, FEATURES_JAVA, JAVA_NEST_IN_FILE_CLASS, &feature);
  return feature == JAVA_NEST_YES;
}

typedef struct NestingSearch {
  const File *after;
  const Element *moved; // The first definition whose class has.
} NestingSearch;

static void note_nesting(void *context, const Element *before) {
  NestingSearch *search = context;
  if (search->moved || before->parent->kind != KIND_PACKAGE || before->kind == KIND_FILE ||
      before->kind == KIND_FIELD)
    return;
  const Element *after = file_find_top_level(search->after, before->name);
  if (after && after->kind == before->kind && java_nests(before) != java_nests(after))
    search->moved = after;
}

const char *compare_java_nesting(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  NestingSearch search = {.after = change->after->file};
  if (MAX(change->before->file->edition, search.after->edition) >= EDITION_2024 ||
      java_nests(change->before) != java_nests(change->after))
    file_visit(change->before->file, note_nesting, &search);
  if (!search.moved)
    return NULL;
  return str_format(arena, "moved Java classes, such as \"%s\", %s its outer class",
                    search.moved->name.data, java_nests(search.moved) ? "into" : "out of")
      .data;
}
