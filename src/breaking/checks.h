// The functions behind the table of rules, and the wording that they share. Private to breaking/.
#pragma once

#include "base/map.h"
#include "breaking/rule.h"

// check_field.c
BreakCheck compare_field_type, compare_field_cardinality, compare_field_packing,
    compare_field_oneof, compare_field_default, compare_field_number, compare_field_name,
    compare_field_json_name, detect_required_field, compare_field_utf8;

// Whether an absent one reads as some value, stated or not.
bool field_has_default(const Field *field);

// The default, in a spelling that types which share an encoding have in common. Empty for a zero.
Str field_default_key(Arena *arena, const Field *field);

// check_definition.c
BreakCheck detect_deletion, detect_departure, detect_definition_deletion, detect_member_deletion,
    detect_free_number, detect_free_name, compare_reservations, compare_extension_ranges,
    compare_json_format, compare_enum_openness, compare_value_number, compare_value_name,
    compare_value_json_name, compare_first_alias, compare_message_set, compare_visibility;

// check_method.c
BreakCheck compare_request_type, compare_response_type, compare_request_streaming,
    compare_response_streaming, compare_idempotency;

// check_file.c
BreakCheck compare_package, compare_syntax, compare_text_option, compare_switch_option,
    compare_arenas, compare_optimize_for;

// check_language.c
BreakCheck compare_cpp_string_type, compare_jstype, compare_java_utf8, compare_java_outer_class,
    compare_java_nesting, compare_descriptor_accessor;

// check_move.c
BreakCheck compare_generated_name;

// check_custom_option.c
BreakCheck compare_custom_option;

// The lowest level that breaks if a field of one scalar type, or an enum, gets the other.
BreakLevel scalars_break(FieldType before, FieldType after);

// Whether two definitions are of one kind, and have one full name.
bool have_same_full_name(const Element *a, const Element *b);

static inline bool is_map_entry(const Element *element) {
  return element->kind == KIND_MESSAGE && as_message(element)->is_map_entry;
}

// As a declaration spells it, but with full names.
const char *field_type_text(Arena *arena, const Field *field);

// The value of a standard option that holds a string; empty if it is not set.
Str text_option(const Element *element, uint32_t number);

// "changed WHAT from BEFORE to AFTER", or NULL if the two are the same.
const char *describe_change(Arena *arena, const char *what, const char *before, const char *after);

// The same for texts of the user's, which are quoted.
const char *describe_new_text(Arena *arena, const char *what, Str before, Str after);

// The same for the full names of two definitions.
const char *describe_new_name(Arena *arena, const char *what, const Element *before,
                              const Element *after);

// The same for a standard option whose values have these names. The first is the default.
const char *describe_enum_option(Arena *arena, const Change *change, const char *what,
                                 uint32_t number, const char *const *names, size_t count);

// "changed WHAT from BEFORE to AFTER", and what that breaks.
const char *describe_new_type(Arena *arena, const char *what, const char *before, const char *after,
                              BreakLevel level);

// For a field whose type has kept its name, as when a message has become an enum.
const char *describe_other_kind(Arena *arena, const Field *after);

// For a field or value that has moved to `new_number`, while `successor` has taken its `number`.
const char *describe_reuse(Arena *arena, const Element *successor, int32_t number,
                           int32_t new_number);

StrMap reserved_names(Arena *arena, const Reserved *reserved);
