// What options and features add up to in generated code.
#include "model/generated.h"

#include "base/ascii.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/options.h"

const char *cpp_string_type(const Element *field) {
  static const char *const CTYPES[] = {"STRING", "CORD", "STRING_PIECE"};
  static const char *const STRING_TYPES[] = {"STRING", "VIEW", "CORD", "STRING"};
  WireField ctype;
  uint64_t feature;

  if (options_find(field, OPTION_CTYPE, WIRE_VARINT, &ctype))
    return CTYPES[ctype.value < COUNT_OF(CTYPES) ? ctype.value : 0];
  if (field->file->edition >= EDITION_2023 &&
      options_find_feature(field, FEATURES_CPP, CPP_STRING_TYPE, &feature))
    return STRING_TYPES[feature < COUNT_OF(STRING_TYPES) ? feature : 0];
  return field->file->edition >= EDITION_2024 ? "VIEW" : "STRING";
}

bool java_verifies_utf8(const Field *field) {
  uint64_t feature = 0;
  if (field->verifies_utf8 ||
      options_number(&field->base.file->base, OPTION_JAVA_STRING_CHECK_UTF8))
    return true;

  options_find_feature(&field->base, FEATURES_JAVA, JAVA_UTF8_VALIDATION, &feature);
  return feature == JAVA_UTF8_VERIFY;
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

Str java_outer_class(Arena *arena, const File *file) {
  WireField option;
  if (options_find(&file->base, OPTION_JAVA_OUTER_CLASSNAME, WIRE_BYTES, &option))
    return option.bytes;

  Str stem = str_after_last(file->base.name, '/');
  if (str_ends_with(stem, STR(".proto")))
    stem.size -= STR(".proto").size;

  Buffer name = {.arena = arena};
  for (size_t i = 0; i < stem.size; i++) {
    char c = stem.data[i];
    if (ascii_is_letter(c) || ascii_is_digit(c))
      buffer_push(&name, i && ascii_is_letter(stem.data[i - 1]) ? c : ascii_upper(c));
  }

  if (file->edition >= EDITION_2024) {
    buffer_append_text(&name, "Proto");
    return buffer_view(&name);
  }

  ClassSearch search = {.name = buffer_view(&name)};
  file_visit(file, note_class, &search);
  buffer_append_text(&name, search.is_taken ? "OuterClass" : "");
  return buffer_view(&name);
}

bool java_nests(const Element *definition) {
  uint64_t feature = 0;
  if (definition->file->edition < EDITION_2024)
    return !options_number(&definition->file->base, OPTION_JAVA_MULTIPLE_FILES);

  options_own_feature(definition, FEATURES_JAVA, JAVA_NEST_IN_FILE_CLASS, &feature);
  return feature == JAVA_NEST_YES;
}
