// Sends each element to its checks.
#include "schema/checks/checks.h"
#include "base/ascii.h"

enum { LONGEST_FULL_NAME = 65535, FIELD_NAMES_BUDGET = 65533 };

static bool is_plain_field_name(Str name) {
  for (size_t i = 0; i < name.size; i++)
    if (ascii_is_upper(name.data[i]))
      return false;
  return name.data[0] != '_';
}

// protoc packs all the spellings of a field's name into one block with 16-bit offsets.
static bool field_names_fit(Linker *l, const Field *field, size_t full_size) {
  l->bytes.size = 0;
  name_append_camel_case(&l->bytes, field->base.name, false);
  Str written = field->extras->json_name;
  if (!written.data && is_plain_field_name(field->base.name))
    return !str_has_byte(field->base.name, '_') || // Then all its spellings are one.
           full_size + l->bytes.size <= FIELD_NAMES_BUDGET;

  size_t json_size = written.data ? written.size : l->bytes.size;
  return full_size + field->base.name.size + l->bytes.size + json_size <= FIELD_NAMES_BUDGET - 2;
}

static void check_name_size(Linker *l, const Element *element) {
  size_t size = element_full_name_size(element);
  if (size > LONGEST_FULL_NAME ||
      (element->kind == KIND_FIELD && !field_names_fit(l, as_field(element), size)))
    report_error(l->reporter, element_name_span(element),
                 "the name of this %s is too long; with its scope and its other spellings, the "
                 "limit is %d bytes",
                 element_noun(element), LONGEST_FULL_NAME);
}

static void check_element(Linker *l, const Element *element) {
  switch (element->kind) {
  case KIND_FILE:
    check_file(l);
    break;
  case KIND_MESSAGE:
    check_message(l, as_message(element));
    break;
  case KIND_FIELD:
    check_field(l, as_field(element));
    break;
  case KIND_ONEOF:
    check_oneof(l, as_oneof(element));
    break;
  case KIND_ENUM:
    check_enum(l, as_enum(element));
    break;
  case KIND_SERVICE:
    check_service(l, as_service(element));
    break;
  default:
    break;
  }

  if (element->options && (element->kind == KIND_FIELD || element->kind == KIND_ENUM_VALUE))
    check_lifetime_declaration(l, element);
}

void check_elements(Linker *l) {
  // No full name can be too long while every part is this short.
  enum { SHORT_NAME = LONGEST_FULL_NAME / (2 * DEEPEST_MESSAGE) };
  bool has_long_name = false;
  bool has_style = l->file->edition >= EDITION_2023;

  FOR_EACH(Element *const, each, l->elements.items, l->elements.count) {
    const Element *element = *each;
    check_element(l, element);
    if (has_style)
      check_style(l, element);

    has_long_name |=
        element->name.size > SHORT_NAME ||
        (element->kind == KIND_FIELD && as_field(element)->extras->json_name.size > SHORT_NAME);
    if (has_long_name && element->kind != KIND_FILE)
      check_name_size(l, element);
  }
}
