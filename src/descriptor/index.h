// The files that descriptor sets hold, by name, for --descriptor_set_in.
#pragma once

#include "base/map.h"
#include "diag/diagnostic.h"

// A zeroed index is empty.
typedef struct DescriptorIndex {
  StrMap files;          // Name to Str *, an encoded FileDescriptorProto.
  VECTOR(Str) names;     // In the order added, each followed by a NUL.
  VECTOR(Str) extending; // Those of them that declare extensions.
} DescriptorIndex;

// Adds the files of a FileDescriptorSet, whose bytes must outlive the index; the first file of a
// name wins. Reports why, and returns false, if the set is malformed or contradicts itself.
bool descriptor_index_add(Arena *arena, DescriptorIndex *index, Str set, Reporter *reporter);

// The name of a file that defines this symbol or what encloses it. Empty if there is none.
Str descriptor_index_find_symbol(Arena *arena, const DescriptorIndex *index, Str full_name);
