// The backslash escapes of .proto strings and of the text format.
#pragma once

#include "base/buffer.h"

// Appends `bytes` as printable ASCII: \n \r \t \" \' \\ by name, other bytes as three octal digits.
void escape_append(Buffer *out, Str bytes);

// The size of the escape at the start of `text`, backslash included, or 0 if it is not one.
size_t escape_size(Str text);

// Appends `text` with its escapes decoded. Returns false at a malformed one.
bool escape_decode(Buffer *out, Str text);
