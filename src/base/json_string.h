// Text as a JSON string, quotes included. All JSON that cproto writes is escaped here.
#pragma once

#include "base/buffer.h"

// For text that is known to be UTF-8. Only quotes, backslashes and ASCII's control characters are
// escaped, each in its shortest way.
void json_append_string(Buffer *out, Str text);

// For any bytes, such as a path or a piece of a source. A byte that is not part of a character
// becomes U+FFFD. Every control character, and whatever else a reader might split lines at, is
// written as \uXXXX.
void json_append_unchecked_string(Buffer *out, Str text);
