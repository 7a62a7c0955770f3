// The passes that turn a syntax tree into a model with its types and features. Private to schema/.
#pragma once

#include "schema/lookup/linker.h"

// lower.c
void lower_file(Linker *l);

// declare.c
const Package *declare_package(Linker *l);
void declare_symbols(Linker *l);

// resolve.c
void resolve_types(Linker *l);

// defaults.c
void resolve_default(Linker *l, Field *field, FieldExtras *extras);

// A default's or an option's value as a double, without its sign. False if it is no number.
bool value_magnitude(const AstValue *value, double *number);

// features.c
Features edition_features(const Linker *l);
void resolve_features(Linker *l);
void derive_field_traits(Field *field);
