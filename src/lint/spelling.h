// The case styles of names. Words are told apart as buf does, so that both ask for the same names.
#pragma once

#include "base/str.h"

typedef enum LetterCase { CASE_LOWER, CASE_UPPER } LetterCase;

bool spelling_is_pascal(Str name);
bool spelling_is_snake(Str name, LetterCase letters);

// These results are followed by a NUL.
Str spelling_pascal(Arena *arena, Str name);
Str spelling_snake(Arena *arena, Str name, LetterCase letters);

// What follows `prefix` and an underscore in `name`, or all of it if it does not start so. Case and
// other underscores do not count, so "IPv6Mode" is a prefix of "IPV6_MODE_ON".
Str spelling_strip_prefix(Str name, Str prefix);

// Whether a snake-case name is `words`, or ends in an underscore and them.
bool spelling_ends_with(Str name, Str words);
