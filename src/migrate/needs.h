// For each feature that a migration may have to set: the values under which an element stays what
// it is.
#pragma once

#include "migrate/migration.h"

// Bit N stands for the value N.
typedef unsigned ValueSet;

enum { VALUE_LIMIT = 5, ALL_VALUES = (1 << VALUE_LIMIT) - 1 };

typedef struct Need Need;

typedef struct Question {
  const Goal *goal;
  const Need *need;
  Arena *scratch;
} Question;

struct Need {
  Language language;
  uint32_t number;
  ValueSet (*accepts)(const Question *q, const Element *element);
  // It replaces an option that the author wrote, so it is asked whether or not its language is
  // pinned.
  bool replaces_option;
  // It only lets off what a check would refuse, so it is set as narrowly and mildly as can be.
  bool is_exemption;
};

extern const Need NEEDS[];
extern const size_t NEED_COUNT;
