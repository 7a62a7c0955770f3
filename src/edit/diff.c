// Unified diffs. The edits say which lines differ, so nothing has to be searched for.
//
// Each edit is widened to whole lines, which makes a change. Changes that are near enough to share
// their context make one hunk:
//
//   the edit                        the hunk
//   "required" becomes "optional"   @@ -1,3 +1,3 @@
//                                    message A {
//                                   -  required int32 a = 1;
//                                   +  optional int32 a = 1;
//                                    }
#include "edit/diff.h"

#include "base/escape.h"
#include "edit/lines.h"

enum { CONTEXT_LINES = 3 };

// Whole lines of the old text, and those of the new text that replace them.
typedef struct Change {
  Span old, new;
} Change;

typedef struct Differ {
  Str old, new;
  VECTOR(Change) changes;
  // How many lines of each text precede the offset `counted` of the old one.
  uint32_t counted, old_lines, new_lines;
} Differ;

static Str slice(Str text, Span span) {
  return str_drop(str_take(text, span.end), span.start);
}

static Str first_line(Str text) {
  return str_take(text, next_line_start(text, 0));
}

static Str last_line(Str text) {
  return str_drop(text, text.size ? line_start(text, (uint32_t)text.size - 1) : 0);
}

static uint32_t count_lines(Str text) {
  uint32_t count = 0;
  for (; text.size; count++)
    text = str_drop(text, first_line(text).size);
  return count;
}

// The size of the line that both sides of a change have at one end, or 0.
static uint32_t shared_line_size(const Differ *d, Change change, Str (*pick)(Str)) {
  Str line = pick(slice(d->old, change.old));
  return str_equal(line, pick(slice(d->new, change.new))) ? (uint32_t)line.size : 0;
}

// Drops the lines that both sides share, and joins what is left to the last change if they touch.
static void add_change(Arena *arena, Differ *d, Change change) {
  for (uint32_t size; (size = shared_line_size(d, change, last_line));) {
    change.old.end -= size;
    change.new.end -= size;
  }
  for (uint32_t size; (size = shared_line_size(d, change, first_line));) {
    change.old.start += size;
    change.new.start += size;
  }

  if (change.old.start == change.old.end && change.new.start == change.new.end)
    return;
  Change *last = d->changes.count ? &d->changes.items[d->changes.count - 1] : NULL;
  if (last && last->old.end == change.old.start)
    *last = (Change){{last->old.start, change.old.end}, {last->new.start, change.new.end}};
  else
    VECTOR_PUSH(arena, &d->changes, change);
}

// Edits that touch one line become one change.
static void find_changes(Differ *d, const EditList *edits) {
  const Edit *list = edits->list.items;
  uint32_t shift = 0; // From old offsets to new ones; it wraps when the text has shrunk.
  for (size_t i = 0; i < edits->list.count;) {
    Change change = {.old.start = line_start(d->old, list[i].span.start)};
    change.new.start = change.old.start + shift;

    do {
      shift += (uint32_t)list[i].text.size - (list[i].span.end - list[i].span.start);
      if (list[i].span.end >= change.old.end)
        change.old.end = next_line_start(d->old, list[i].span.end);
      i++;
    } while (i < edits->list.count &&
             (list[i].span.start < change.old.end || change.old.end == d->old.size));

    change.new.end = change.old.end + shift;
    add_change(edits->arena, d, change);
  }
}

static void append_lines(Buffer *out, char mark, Str lines) {
  while (lines.size) {
    ASSUME(lines.data);
    Str line = first_line(lines);
    buffer_push(out, mark);
    buffer_append(out, line);
    if (!str_ends_with(line, STR("\n")))
      buffer_append_text(out, "\n\\ No newline at end of file\n");
    lines = str_drop(lines, line.size);
  }
}

// An empty range is named by the line before it.
static void append_range(Buffer *out, char mark, uint32_t lines_before, uint32_t count) {
  buffer_format(out, " %c%u,%u", mark, lines_before + (count != 0), count);
}

static Span with_context(Str text, Span lines) {
  for (int i = 0; i < CONTEXT_LINES; i++) {
    if (lines.start)
      lines.start = line_start(text, lines.start - 1);
    lines.end = next_line_start(text, lines.end);
  }
  return lines;
}

static void append_hunk(Buffer *out, Differ *d, const Change *first, const Change *last) {
  Span old = with_context(d->old, (Span){first->old.start, last->old.end});
  Span new = {first->new.start - (first->old.start - old.start),
              last->new.end + (old.end - last->old.end)};

  uint32_t skipped = count_lines(slice(d->old, (Span){d->counted, old.start}));
  uint32_t old_count = count_lines(slice(d->old, old));
  uint32_t new_count = count_lines(slice(d->new, new));

  buffer_append_text(out, "@@");
  append_range(out, '-', d->old_lines + skipped, old_count);
  append_range(out, '+', d->new_lines + skipped, new_count);
  buffer_append_text(out, " @@\n");

  d->counted = old.end;
  d->old_lines += skipped + old_count;
  d->new_lines += skipped + new_count;

  for (const Change *change = first; change <= last; change++) {
    append_lines(out, ' ', slice(d->old, (Span){old.start, change->old.start}));
    append_lines(out, '-', slice(d->old, change->old));
    append_lines(out, '+', slice(d->new, change->new));
    old.start = change->old.end;
  }
  append_lines(out, ' ', slice(d->old, old));
}

static void append_header(Buffer *out, const char *mark, Str path) {
  bool is_plain = true;
  FOR_EACH(const char, c, path.data, path.size)
    is_plain &= (uint8_t)*c > ' ' && *c != '"' && *c != '\\';

  buffer_append_text(out, mark);
  if (is_plain) {
    buffer_append(out, path);
  } else {
    buffer_push(out, '"');
    FOR_EACH(const char, c, path.data, path.size) {
      if (*c == '\'') // `patch` knows no escape for it.
        buffer_push(out, *c);
      else
        escape_append(out, (Str){c, 1});
    }
    buffer_push(out, '"');
  }
  buffer_push(out, '\n');
}

static bool shares_context(const Differ *d, const Change *a, const Change *b) {
  return count_lines(slice(d->old, (Span){a->old.end, b->old.start})) <= 2 * CONTEXT_LINES;
}

void diff_append(Buffer *out, const EditList *edits, const char *path) {
  EditList encoded = edits_encode(edits);
  Differ d = {.old = encoded.text,
              .new = edits_apply_within(&encoded, (Span){0, (uint32_t)encoded.text.size})};
  find_changes(&d, &encoded);
  if (!d.changes.count)
    return;

  append_header(out, "--- ", str_from(path));
  append_header(out, "+++ ", str_from(path));
  const Change *end = d.changes.items + d.changes.count;
  for (const Change *first = d.changes.items; first < end;) {
    const Change *last = first;
    while (last + 1 < end && shares_context(&d, last, last + 1))
      last++;
    append_hunk(out, &d, first, last);
    first = last + 1;
  }
}
