// Finding the custom options that the user has named.
#pragma once

#include "breaking/rule.h"

// The name is a full one, with or without parentheses.
CustomOption custom_option_find(const Schema *before, const Schema *after, Str name);

// Whether it can be set on this kind of element, in each version that defines it.
bool custom_option_is_for(const CustomOption *option, ElementKind kind);

// What to append to a complaint about an unknown one: `; did you mean "NAME"?`, or nothing.
const char *custom_option_suggest(Arena *arena, const Schema *schema, Str name);
