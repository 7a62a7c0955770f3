// What the rules have in common.
#include "breaking/checks.h"

#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

// Two scalars are interchangeable at a level if they have the same class there. 0 is none.
static const FieldType SCALAR_CLASSES[TYPE_COUNT][BREAKS_SOURCE] = {
    [TYPE_INT32] = {TYPE_INT64, TYPE_INT32},
    [TYPE_UINT32] = {TYPE_INT64, TYPE_INT32},
    [TYPE_INT64] = {TYPE_INT64, TYPE_INT64},
    [TYPE_UINT64] = {TYPE_INT64, TYPE_INT64},
    [TYPE_BOOL] = {TYPE_INT64},
    [TYPE_ENUM] = {TYPE_INT64},
    [TYPE_SINT32] = {TYPE_SINT64},
    [TYPE_SINT64] = {TYPE_SINT64},
    [TYPE_FIXED32] = {TYPE_FIXED32, TYPE_FIXED32},
    [TYPE_SFIXED32] = {TYPE_FIXED32, TYPE_FIXED32},
    [TYPE_FIXED64] = {TYPE_FIXED64, TYPE_FIXED64},
    [TYPE_SFIXED64] = {TYPE_FIXED64, TYPE_FIXED64},
    [TYPE_STRING] = {TYPE_BYTES},
    [TYPE_BYTES] = {TYPE_BYTES},
};

BreakLevel scalars_break(FieldType before, FieldType after) {
  if (before == after)
    return BREAKS_NOTHING;
  for (BreakLevel level = BREAKS_WIRE; level < BREAKS_SOURCE; level++) {
    FieldType old_class = SCALAR_CLASSES[before][level];
    if (!old_class || old_class != SCALAR_CLASSES[after][level])
      return level;
  }
  return BREAKS_SOURCE;
}

bool have_same_full_name(const Element *a, const Element *b) {
  for (; a->kind == b->kind && a->kind != KIND_PACKAGE; a = a->parent, b = b->parent)
    if (!str_equal(a->name, b->name))
      return false;
  return a->kind == b->kind && str_equal(as_package(a)->full_name, as_package(b)->full_name);
}

const char *field_type_text(Arena *arena, const Field *field) {
  if (!field->named_type)
    return TYPE_NAMES[field->type].data;
  if (field_is_map(field))
    return str_format(
               arena, "map<%s, %s>",
               field_type_text(arena, message_field_numbered(field->message_type, MAP_KEY)),
               field_type_text(arena, message_field_numbered(field->message_type, MAP_VALUE)))
        .data;
  return str_format(arena, "%s%s", field->is_delimited ? "delimited " : "",
                    element_full_name(arena, field->named_type))
      .data;
}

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

const char *describe_new_name(Arena *arena, const char *what, const Element *before,
                              const Element *after) {
  if (have_same_full_name(before, after))
    return NULL;
  return describe_change(arena, what, element_full_name(arena, before),
                         element_full_name(arena, after));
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

const char *describe_other_kind(Arena *arena, const Field *after) {
  return str_format(arena, "still has the type %s, but that is another kind of type now",
                    field_type_text(arena, after))
      .data;
}

const char *describe_reuse(Arena *arena, const Element *successor, int32_t number,
                           int32_t new_number) {
  return str_format(arena, "changed its number from %d to %d, and %d now means \"%s\"", number,
                    new_number, number, successor->name.data)
      .data;
}

StrMap reserved_names(Arena *arena, const Reserved *reserved) {
  StrMap names = {0};
  FOR_EACH(const Word, name, reserved->names, reserved->name_count)
    str_map_add(arena, &names, name->text, name);
  return names;
}
