// Tells what an input is when it has been refused as a binary message.
#pragma once

#include "base/str.h"

typedef enum InputKind {
  INPUT_BINARY, // As far as one can tell: it is just damaged.
  INPUT_TEXT_FORMAT,
  INPUT_JSON,
  INPUT_HEX,
  INPUT_BASE64,
  INPUT_UTF16,
  INPUT_OTHER_TEXT,
} InputKind;

InputKind input_kind_of(Str bytes);
