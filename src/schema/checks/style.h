// What editions enforce, for tools that need to know before a file moves to one.
#pragma once

#include "model/model.h"

// Under LIMITS_2026.
enum {
  LIMIT_ON_FIELDS = 1500,
  LIMIT_ON_ONEOFS = 1000,
  LIMIT_ON_ONEOF_FIELDS = 1200,
  LIMIT_ON_ENUM_VALUES = 1700,
};

// Whether the element's name, or a file's package, passes under one of the NAMING_STYLE_* values.
bool style_admits(const Element *element, unsigned style);
