// The plan for a file: the fewest option settings that keep its meaning in the goal's edition.
#pragma once

#include "migrate/migration.h"

// What is known about one declaration.
typedef struct PlanEntry {
  const Element *element;
  VECTOR(Str) settings; // To add to it, such as "features.enum_type = CLOSED".
} PlanEntry;

typedef struct Plan {
  IntMap entries;            // From the address of a Decl.
  bool uses[LANGUAGE_COUNT]; // Whose features are among the settings.
} Plan;

Plan plan_make(Arena *scratch, const Goal *goal, const File *file);

// NULL for a statement that declares no element.
static inline const PlanEntry *plan_entry(const Plan *plan, const Decl *decl) {
  return int_map_get(&plan->entries, (uintptr_t)decl);
}
