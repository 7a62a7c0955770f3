// Where buf's rule differs from ours of the same name.
#pragma once

#include "breaking/rule.h"

// A rule may have several variants, which all run.
typedef struct BufVariant {
  const char *rule;
  Place place;
  BreakCheck *check; // NULL for the rule's own.
  Fate fate;         // 0 for the rule's own.
  Severity severity;
} BufVariant;

extern const BufVariant BUF_VARIANTS[];
extern const size_t BUF_VARIANT_COUNT;
