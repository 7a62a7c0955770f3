// Most names do not fit at all, so the loosest test comes first.
#include "lsp/features/matching.h"

#include "base/ascii.h"

static bool has_letters_in_order(Str name, Str typed) {
  size_t found = 0;
  for (size_t at = 0; at < name.size && found < typed.size; at++)
    if (ascii_lower(name.data[at]) == ascii_lower(typed.data[found]))
      found++;
  return found == typed.size;
}

Match match_name(Str name, Str typed) {
  if (!has_letters_in_order(name, typed))
    return MATCH_NONE;
  if (str_equal(name, typed))
    return MATCH_EXACT;

  for (size_t at = 0; at + typed.size <= name.size; at++)
    if (str_equal_ignoring_case(str_take(str_drop(name, at), typed.size), typed))
      return at ? MATCH_INSIDE : MATCH_START;
  return MATCH_SCATTERED;
}
