// Sources in memory, for the tests of what reads them.
#pragma once

#include "unit.h"

#include "base/scan.h"
#include "diag/diagnostic.h"

static inline Source *source_from(Arena *arena, Str text) {
  Source *source = ARENA_NEW(arena, Source);
  *source = (Source){.name = STR("a.proto"), .path = "a.proto", .origin = ORIGIN_MEMORY};
  assert_true(source_decode(arena, source, scan_padded_copy(arena, text)));
  return source;
}

static inline Reporter *reporter_on(Arena *arena, Str text) {
  Reporter *reporter = ARENA_NEW(arena, Reporter);
  *reporter = (Reporter){.arena = arena, .source = source_from(arena, text)};
  return reporter;
}
