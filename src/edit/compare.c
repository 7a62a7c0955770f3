// The two texts are walked in step. Where they part, a window grows in each, one line at a time,
// until a line enters one that the other already holds:
//
//   old                      new
//   int32 a =                int32 a = 1;
//       1;                   int32 b = 2;      <- 2. meets it, so both go on from here
//   int32  b = 2;   <- 1.
//
// Lines meet if they differ only in white space, so a change of indentation keeps the texts in
// step. Lines without a word, such as `}`, are too common to meet by. A search costs no more than
// the lines that it passes, which a shortest diff could not promise.
#include "edit/compare.h"

#include "base/ascii.h"
#include "base/map.h"
#include "edit/lines.h"

typedef struct Line {
  uint32_t start;
  bool is_hashed;
  uint64_t hash; // Of all but its white space; 0 if it has no word.
} Line;

typedef struct Side {
  Str text;
  VECTOR(Line) lines; // The last is empty, and stands for the end.
  Line *next, *end;
} Side;

static Str without_line_end(Str line) {
  if (!str_ends_with(line, STR("\n")))
    return line;
  return str_take(line, line.size - (str_ends_with(line, STR("\r\n")) ? 2 : 1));
}

static bool is_same_line(Str a, Str b) {
  return str_equal(a, b) || (str_ends_with(a, STR("\n")) && str_ends_with(b, STR("\n")) &&
                             str_equal(without_line_end(a), without_line_end(b)));
}

Span compare_first_change(Str old, Str new) {
  if (str_equal(old, new))
    return NO_SPAN;

  for (uint32_t start = 0; start < old.size || new.size;) {
    Str old_line = str_drop(str_take(old, next_line_start(old, start)), start);
    Str new_line = str_take(new, next_line_start(new, 0));
    if (!is_same_line(old_line, new_line))
      return (Span){start, start + (uint32_t)without_line_end(old_line).size};
    start += (uint32_t)old_line.size;
    new = str_drop(new, new_line.size);
  }
  return NO_SPAN;
}

static Side cut_lines(Arena *arena, Str text) {
  Side side = {.text = text};
  for (uint32_t start = 0; start < text.size; start = next_line_start(text, start))
    VECTOR_PUSH(arena, &side.lines, (Line){.start = start});
  VECTOR_PUSH(arena, &side.lines, (Line){.start = (uint32_t)text.size});

  side.next = side.lines.items;
  side.end = &side.lines.items[side.lines.count - 1];
  return side;
}

static Str text_between(const Side *side, const Line *first, const Line *end) {
  return str_drop(str_take(side->text, end->start), first->start);
}

static bool lines_agree(const Side *old, const Line *old_line, const Side *new,
                        const Line *new_line) {
  return is_same_line(text_between(old, old_line, old_line + 1),
                      text_between(new, new_line, new_line + 1));
}

// FNV-1a. A collision only makes the edits longer.
static uint64_t hash_of(const Side *side, Line *line) {
  if (line->is_hashed)
    return line->hash;

  Str text = text_between(side, line, line + 1);
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  bool has_word = false;
  FOR_EACH(const char, c, text.data, text.size) {
    has_word |= ascii_is_word(*c);
    if (!ascii_is_space(*c))
      hash = (hash ^ (uint8_t)*c) * UINT64_C(0x100000001b3);
  }

  line->is_hashed = true;
  line->hash = has_word ? hash : 0;
  return line->hash;
}

// Moves both sides to the nearest lines that meet, or else to their ends.
static void find_meeting(Arena *scratch, Side sides[2]) {
  IntMap windows[2] = {0};
  size_t reach = (size_t)MAX(sides[0].end - sides[0].next, sides[1].end - sides[1].next);
  for (size_t distance = 0; distance < reach; distance++) {
    for (int own = 0; own < 2; own++) {
      Side *side = &sides[own];
      if (distance >= (size_t)(side->end - side->next) || !hash_of(side, side->next + distance))
        continue;

      Line *line = side->next + distance;
      Line *match = int_map_get(&windows[!own], line->hash);
      if (match) {
        side->next = line;
        sides[!own].next = match;
        return;
      }
      int_map_add(scratch, &windows[own], line->hash, line);
    }
  }
  sides[0].next = sides[0].end;
  sides[1].next = sides[1].end;
}

// Replaces the lines from `old_first` up to the cursor, but for those at the end that agree.
static void add_edit(EditList *edits, const Side *old, const Line *old_first, const Side *new,
                     const Line *new_first) {
  const Line *old_end = old->next;
  const Line *new_end = new->next;
  while (old_end > old_first && new_end > new_first &&
         lines_agree(old, old_end - 1, new, new_end - 1)) {
    old_end--;
    new_end--;
  }
  if (old_end > old_first || new_end > new_first)
    edits_replace(edits, (Span){old_first->start, old_end->start},
                  text_between(new, new_first, new_end));
}

void compare_add_edits(EditList *edits, Str new_text) {
  Arena *lines = arena_child(edits->arena);
  Arena *scratch = arena_child(lines);
  Side sides[2] = {cut_lines(lines, edits->text), cut_lines(lines, new_text)};
  Side *old = &sides[0];
  Side *new = &sides[1];

  while (old->next < old->end || new->next < new->end) {
    bool has_both = old->next < old->end && new->next < new->end;
    const Line *old_first = old->next;
    const Line *new_first = new->next;
    if (has_both && lines_agree(old, old_first, new, new_first)) {
      old->next++;
      new->next++;
      continue;
    }

    find_meeting(scratch, sides);
    arena_reset(scratch);
    // Lines that meet at once are the pair that differs in its white space.
    if (old->next == old_first && new->next == new_first) {
      old->next++;
      new->next++;
    }
    add_edit(edits, old, old_first, new, new_first);
  }
  arena_release(lines);
}
