// Finding the comments that switch formatting off and on.
#include "format/regions.h"

#include "base/ascii.h"

// Whether the comment starts with a tool's name and then `word`. A reason may follow.
static bool is_marker(Str comment, Str word) {
  static const Str TOOLS[] = {STR_INIT("cproto:format "), STR_INIT("clang-format ")};
  Str text = str_drop(comment, 2);
  while (text.size && ascii_is_space(text.data[0]))
    text = str_drop(text, 1);
  if (!text.size || text.data[0] != 'c')
    return false;

  FOR_EACH(const Str, tool, TOOLS, COUNT_OF(TOOLS)) {
    if (!str_starts_with(text, *tool))
      continue;
    Str rest = str_trim(str_drop(text, tool->size));
    return str_starts_with(rest, word) &&
           (rest.size == word.size || !ascii_is_word(rest.data[word.size]));
  }
  return false;
}

RegionList regions_find(Arena *arena, const LosslessFile *file) {
  RegionList regions = {0};
  bool is_off = false;
  FOR_EACH(const Comment, comment, file->comments.items, file->comments.count) {
    if (!is_marker(lossless_text(file, comment->span), is_off ? STR("on") : STR("off")))
      continue;
    if (is_off)
      regions.items[regions.count - 1].end = comment->span.end;
    else
      VECTOR_PUSH(arena, &regions, (Span){comment->span.start, NO_OFFSET});
    is_off = !is_off;
  }
  return regions;
}

bool regions_overlap(const RegionList *regions, Span span) {
  size_t low = 0;
  size_t high = regions->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (regions->items[middle].end <= span.start)
      low = middle + 1;
    else
      high = middle;
  }
  return low < regions->count && regions->items[low].start < span.end;
}
