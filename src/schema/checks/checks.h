// The checks on a linked file, a source file for each subject. Private to schema/.
//
// To add one, write a function of the element in the file of its subject, and call it from there or
// from checks.c.
#pragma once

#include "schema/lookup/linker.h"

// checks.c
void check_elements(Linker *l);

// file.c
void check_file(Linker *l);
void check_service(Linker *l, const Service *service);
void check_import_use(Linker *l);

// numbers.c
void check_field_number(Linker *l, const Field *field);
void check_message_numbers(Linker *l, const Message *message);
void check_enum_numbers(Linker *l, const Enum *enumeration);

// message.c
void check_message(Linker *l, const Message *message);
void check_oneof(Linker *l, const Oneof *oneof);

// field.c
void check_field(Linker *l, const Field *field);

// features.c
void check_file_features(Linker *l);
void check_field_features(Linker *l, const Field *field);

// enum.c
void check_enum(Linker *l, const Enum *enumeration);

// extensions.c
void check_extension(Linker *l, const Field *extension);
void check_declarations(Linker *l, const Message *message);

// style.c: what editions 2024 and 2026 enforce.
void check_style(Linker *l, const Element *element);

// usage.c

// The `feature_support` that a field or an enum value declares.
void check_lifetime_declaration(Linker *l, const Element *element);

typedef struct OptionUse {
  Linker *linker;
  const Element *element;
  const Element *last_blamed; // So that a repeated option draws one error.
} OptionUse;

// A RecordInspector on an OptionUse: the targets and the lifetime of one value that is set.
void check_option_use(void *context, const Record *record, bool is_in_group);
