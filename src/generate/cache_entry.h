// The bytes of one entry in the cache: a header, the answer's result, and its messages.
//
// The header has the key, the size of the result, and a checksum of each of the other two. Those
// catch what careful writing cannot prevent: a power failure, a bad disk, or a careless copy.
#pragma once

#include "generate/kind.h"

Str cache_entry_header(Arena *arena, const Digest *key, const Answer *answer);

// False unless it is a whole entry for that key. The answer points into it.
bool cache_entry_read(Arena *arena, Str entry, const Digest *key, Answer *answer);
