// Zip archives whose entries are stored uncompressed, which is all that protoc makes.
#pragma once

#include "base/buffer.h"
#include "generate/response.h"

// Appends an archive of the entries, in their order. Returns false if a name is longer than 65,535
// bytes, or the archive would reach 4 GiB.
bool zip_write(Buffer *out, const EntryList *entries);

// Adds the entries of an archive that protoc wrote; they point into it. False if it is not one.
bool zip_read(Arena *arena, Str archive, EntryList *entries);
