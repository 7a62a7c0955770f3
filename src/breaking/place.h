// Where in a declaration a finding points.
#pragma once

#include "base/map.h"
#include "breaking/rule.h"

// Remembers the files that it has parsed. Start one as `Locator l = {.arena = arena};`.
typedef struct Locator {
  Arena *arena;
  IntMap files;
} Locator;

// The span of `place` in the declaration of `element`, or else of its name.
Span locate(Locator *locator, const Element *element, Place place);

// The span of the first statement that sets the custom option there, or else of the name.
Span locate_custom_option(Locator *locator, const Element *element, Str full_name);
