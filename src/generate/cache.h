// The cache: generators' answers, in a folder that many processes may share.
//
// Nothing here fails. Whatever is missing, damaged or unwritable is a miss.
#pragma once

#include "generate/kind.h"

// Any thread may call this. The answer goes in `arena`.
bool cache_find(Arena *arena, const CacheSettings *cache, const Digest *key, Answer *answer);

void cache_store(Arena *arena, const CacheSettings *cache, const Digest *key, const Answer *answer);

// Removes the entries that were used longest ago, until the rest are within the limit.
void cache_trim(Arena *arena, const CacheSettings *cache);
