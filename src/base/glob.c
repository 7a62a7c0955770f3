// After a mismatch only the latest wildcard is tried again, so no pattern takes exponential time.
#include "base/glob.h"

static bool part_matches(Str pattern, Str part) {
  size_t at = 0;
  size_t after_star = STR_NOT_FOUND;
  size_t star_end = 0;
  for (size_t i = 0; i < part.size || at < pattern.size;) {
    if (at < pattern.size && pattern.data[at] == '*') {
      after_star = ++at;
      star_end = i;
    } else if (at < pattern.size && i < part.size && pattern.data[at] == part.data[i]) {
      at++;
      i++;
    } else if (after_star != STR_NOT_FOUND && star_end < part.size) {
      at = after_star;
      i = ++star_end;
    } else {
      return false;
    }
  }
  return true;
}

bool glob_covers(Str pattern, Str path) {
  Str retry_pattern = {0};
  Str retry_path = {0};
  for (Str wanted, part; pattern.size && str_split(&pattern, '/', &wanted);) {
    if (str_is(wanted, "**")) {
      retry_pattern = pattern;
      retry_path = path;
    } else if (!str_split(&path, '/', &part) || !part_matches(wanted, part)) {
      if (!str_split(&retry_path, '/', &part))
        return false;
      pattern = retry_pattern;
      path = retry_path;
    }
  }
  return true;
}
