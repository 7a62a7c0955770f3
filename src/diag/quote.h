// Puts any bytes into a format for programs, as valid UTF-8 that stays text. Private to diag/.
#pragma once

#include "base/buffer.h"

typedef void Quoter(Buffer *out, Str text);

// These add the double quotes.
Quoter quote_json, quote_uri;
// These do not.
Quoter quote_xml, quote_github_text, quote_github_property;
