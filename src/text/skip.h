// Passing over the value of a field whose name is reserved. Private to text/.
#pragma once

#include "text/reader.h"

// Starts after the field's name, and ends after its separator.
bool text_skip_field(TextReader *r);
