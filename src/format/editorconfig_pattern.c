// The patterns that name the sections of an .editorconfig: * ** ? [a-c] [!a-c] {a,b} {1..9} and \x.
//
// Nothing is tried twice. The matcher holds the set of offsets in the path that the pattern so far
// can reach, and each piece of the pattern turns that set into the next:
//
//   path   a . b . c          after "*"  {0 1 2 3 4 5}    after "."  {2 4}    after "{c,d}"  {5}
//
// So the cost is the product of the two lengths, however many stars and braces there are.
#include "format/editorconfig_file.h"

#include "base/ascii.h"
#include "base/utf8.h"

// The specification asks for 1,024 characters. A longer name matches nothing.
enum { LONGEST_PATTERN = 4096, MOST_DIGITS = 18 };

typedef struct Matcher {
  Arena *arena;
  Str path;
} Matcher;

// For each offset in the path, and for its end.
static bool *new_set(const Matcher *m) {
  return ARENA_ARRAY(m->arena, bool, m->path.size + 1);
}

// Takes a character, or one byte if the text is not UTF-8.
static uint32_t take_character(Str *text) {
  uint32_t character;
  size_t size = utf8_decode(*text, &character);
  if (!size)
    character = (uint8_t)text->data[0];
  *text = str_drop(*text, MAX(size, 1));
  return character;
}

static uint32_t take_escaped(Str *pattern) {
  if (pattern->size > 1 && pattern->data[0] == '\\')
    *pattern = str_drop(*pattern, 1);
  return take_character(pattern);
}

// The offset of the first `wanted` that is not escaped or in braces, or STR_NOT_FOUND.
static size_t find_outside_braces(Str pattern, char wanted) {
  size_t depth = 0;
  for (size_t i = 0; i < pattern.size; i++) {
    char c = pattern.data[i];
    if (c == wanted && !depth)
      return i;
    if (c == '\\')
      i++;
    else if (c == '{')
      depth++;
    else if (c == '}' && depth)
      depth--;
  }
  return STR_NOT_FOUND;
}

// `members` is what stands between the brackets.
static bool class_holds(Str members, uint32_t character) {
  bool is_negated = str_starts_with(members, STR("!"));
  members = str_drop(members, is_negated);
  while (members.size) {
    uint32_t low = take_escaped(&members);
    uint32_t high = low;
    if (members.size > 1 && members.data[0] == '-') {
      members = str_drop(members, 1);
      high = take_escaped(&members);
    }
    if (character >= low && character <= high)
      return !is_negated;
  }
  return is_negated;
}

// Takes "?", a class or a literal character from the pattern.
static void step_character(const Matcher *m, Str *pattern, bool *reached) {
  size_t class_end = pattern->data[0] == '[' ? find_outside_braces(*pattern, ']') : STR_NOT_FOUND;
  bool is_class = class_end != STR_NOT_FOUND && !str_has_byte(str_take(*pattern, class_end), '/');
  bool is_any = pattern->data[0] == '?';
  Str members = {0};
  uint32_t literal = 0;
  if (is_class) {
    members = str_drop(str_take(*pattern, class_end), 1);
    *pattern = str_drop(*pattern, class_end + 1);
  } else {
    literal = take_escaped(pattern);
  }

  // From the end, so that no offset is set before it has been read.
  reached[m->path.size] = false;
  for (size_t at = m->path.size; at-- > 0;) {
    if (!reached[at])
      continue;
    reached[at] = false;
    Str rest = str_drop(m->path, at);
    uint32_t character = take_character(&rest);
    if (is_class || is_any ? character != '/' && (is_any || class_holds(members, character))
                           : character == literal)
      reached[m->path.size - rest.size] = true;
  }
}

static void step_star(const Matcher *m, bool crosses_folders, bool *reached) {
  for (size_t at = 0; at < m->path.size; at++)
    if (reached[at] && (crosses_folders || m->path.data[at] != '/'))
      reached[at + 1] = true;
}

// "**/" at the start of a part: any number of whole folders, also none.
static void step_folders(const Matcher *m, bool *reached) {
  bool has_started = false;
  for (size_t at = 0; at < m->path.size; at++) {
    has_started |= reached[at];
    if (has_started && m->path.data[at] == '/')
      reached[at + 1] = true;
  }
}

static bool parse_integer(Str text, int64_t *value) {
  Str digits = str_without(text, STR("-"));
  if (!digits.size || digits.size > MOST_DIGITS || (digits.size > 1 && digits.data[0] == '0'))
    return false;

  *value = 0;
  FOR_EACH(const char, c, digits.data, digits.size) {
    if (!ascii_is_digit(*c))
      return false;
    *value = *value * 10 + (*c - '0');
  }
  if (digits.size != text.size)
    *value = -*value;
  return true;
}

// Returns false, having done nothing, unless `inside` is like "1..9".
static bool step_range(const Matcher *m, Str inside, bool *reached) {
  size_t dots = str_find(inside, STR(".."));
  int64_t low;
  int64_t high;
  if (dots == STR_NOT_FOUND || !parse_integer(str_take(inside, dots), &low) ||
      !parse_integer(str_drop(inside, dots + 2), &high))
    return false;

  for (size_t end = m->path.size + 1; end-- > 0;) {
    reached[end] = false;
    for (size_t size = 1; size <= MIN(end, MOST_DIGITS + 1); size++) {
      int64_t value;
      if (reached[end - size] && parse_integer((Str){m->path.data + end - size, size}, &value))
        reached[end] |= value >= low && value <= high;
    }
  }
  return true;
}

static void step_pattern(const Matcher *m, Str pattern, bool *reached);

// Returns false, having done nothing, unless `inside` has a comma.
static bool step_choices(const Matcher *m, Str inside, bool *reached) {
  if (find_outside_braces(inside, ',') == STR_NOT_FOUND)
    return false;

  size_t size = m->path.size + 1;
  bool *before = memcpy(new_set(m), reached, size);
  bool *after = new_set(m);
  memset(reached, false, size);
  for (size_t comma = 0; comma != STR_NOT_FOUND;) {
    comma = find_outside_braces(inside, ',');
    step_pattern(m, str_take(inside, MIN(comma, inside.size)), memcpy(after, before, size));
    for (size_t at = 0; at < size; at++)
      reached[at] |= after[at];
    if (comma != STR_NOT_FOUND)
      inside = str_drop(inside, comma + 1);
  }
  return true;
}

// Takes a range or a list of choices from the pattern. Any other brace is a plain character.
static bool step_braces(const Matcher *m, Str *pattern, bool *reached) {
  Str rest = str_drop(*pattern, 1);
  size_t end = find_outside_braces(rest, '}');
  if (end == STR_NOT_FOUND || !(step_range(m, str_take(rest, end), reached) ||
                                step_choices(m, str_take(rest, end), reached)))
    return false;
  *pattern = str_drop(rest, end + 1);
  return true;
}

static void step_pattern(const Matcher *m, Str pattern, bool *reached) {
  const char *start = pattern.data;
  while (pattern.size) {
    bool starts_part = pattern.data == start || pattern.data[-1] == '/';
    if (starts_part && str_starts_with(pattern, STR("**/"))) {
      step_folders(m, reached);
      pattern = str_drop(pattern, 3);
    } else if (pattern.data[0] == '*') {
      bool is_double = str_starts_with(pattern, STR("**"));
      step_star(m, is_double, reached);
      pattern = str_drop(pattern, is_double ? 2 : 1);
    } else if (pattern.data[0] != '{' || !step_braces(m, &pattern, reached)) {
      step_character(m, &pattern, reached);
    }
  }
}

bool editor_pattern_matches(Arena *scratch, Str pattern, Str path) {
  if (pattern.size > LONGEST_PATTERN)
    return false;
  Matcher m = {scratch, path};
  bool *reached = new_set(&m);
  reached[0] = true;

  // A pattern without a slash holds in every folder below the file's own.
  if (!str_has_byte(pattern, '/'))
    step_folders(&m, reached);
  step_pattern(&m, str_without(pattern, STR("/")), reached);
  return reached[path.size];
}
