// What a generator returns.
#pragma once

#include "base/str.h"
#include "base/vector.h"

typedef struct GeneratedText {
  Str name, content;
  // It only fills a gap, as an __init__.py does: it never replaces a file, on disk or generated,
  // and any number of inputs may ask for it.
  bool is_filler;
} GeneratedText;

typedef VECTOR(GeneratedText) GeneratedTexts;
