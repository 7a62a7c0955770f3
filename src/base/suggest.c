// Edit distance: insertions, deletions, replacements and swaps. Case is nearly free.
#include "base/suggest.h"

#include "base/ascii.h"

enum { LONGEST_NAME = 96 };

// Gives up with `limit + 1` as soon as the distance must exceed `limit`.
static unsigned edit_distance(Str a, Str b, unsigned limit) {
  unsigned rows[3][LONGEST_NAME + 1];
  for (unsigned j = 0; j <= b.size; j++)
    rows[0][j] = j;

  for (unsigned i = 1; i <= a.size; i++) {
    unsigned *row = rows[i % 3];
    const unsigned *above = rows[(i + 2) % 3];
    const unsigned *two_above = rows[(i + 1) % 3];
    unsigned least = row[0] = i;
    char from = ascii_lower(a.data[i - 1]);
    for (unsigned j = 1; j <= b.size; j++) {
      char to = ascii_lower(b.data[j - 1]);
      unsigned cost = MIN(above[j - 1] + (from != to), MIN(above[j], row[j - 1]) + 1);
      if (i > 1 && j > 1 && from == ascii_lower(b.data[j - 2]) && to == ascii_lower(a.data[i - 2]))
        cost = MIN(cost, two_above[j - 2] + 1);
      row[j] = cost;
      least = MIN(least, cost);
    }
    if (least > limit)
      return limit + 1;
  }
  return rows[a.size % 3][b.size];
}

bool suggest_offer(Suggestion *suggestion, Str candidate) {
  Str typed = suggestion->typed;
  size_t longer = MAX(typed.size, candidate.size);
  size_t shorter = MIN(typed.size, candidate.size);
  unsigned limit = suggestion->best.size ? suggestion->distance : (unsigned)MIN(longer / 3, 3);
  if (longer > LONGEST_NAME || longer - shorter > limit || str_equal(typed, candidate))
    return false;

  unsigned distance = edit_distance(typed, candidate, limit);
  if (distance > limit ||
      (suggestion->best.size && distance == limit && str_compare(candidate, suggestion->best) >= 0))
    return false;

  suggestion->best = candidate;
  suggestion->distance = distance;
  return true;
}

const char *suggest_phrase(Arena *arena, const Suggestion *suggestion) {
  if (!suggestion->best.size)
    return "";
  return str_format(arena, "; did you mean \"%.*s\"?", STR_ARG(suggestion->best)).data;
}

const char *suggest_shell_mistake(Str path) {
  if (str_starts_with(path, STR("~")))
    return "; no shell has expanded the \"~\", so write the whole path, or use $HOME";
  if (str_has_byte(path, '$') || str_has_byte(path, '%'))
    return "; no shell has expanded the variable in it";
  if (str_has_byte(path, '"') || str_has_byte(path, '\''))
    return "; the quotes are taken as part of the name, so remove them";
  if (str_has_byte(path, '*') || str_has_byte(path, '?') || str_has_byte(path, '{'))
    return "; no shell has expanded this wildcard pattern, or it matches nothing; a folder stands "
           "for every file in it";
  if (str_find(path, STR(".proto ")) != STR_NOT_FOUND || str_find(path, STR(" -")) != STR_NOT_FOUND)
    return "; this is one argument, spaces and all; give each by itself, and in an @file on its "
           "own line";
  return NULL;
}
