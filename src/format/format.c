// The way through the formatter:
//
//   source ─▶ tree and tokens ─▶ layout ─▶ tree and tokens ─▶ proof ─▶ edits
//                                  ▲              │
//                                  └──────────────┘ until nothing changes
//
// The layout writes LF alone. The edits leave out the lines that differ only in their ends, and
// give each new line the end that is used at its place.
#include "format/format.h"

#include "edit/compare.h"
#include "format/layout.h"
#include "format/proof.h"

// A comment that one round moves may come under another rule at its new place. Nearly always, the
// second round only confirms the first.
enum { MOST_ROUNDS = 6 };

// Parses `text` in place of the source's own, and reports only the errors.
static const LosslessFile *parse_text(Arena *arena, Reporter *reporter, Str text) {
  Source source = {.text = text};
  Reporter parser = {.arena = reporter->arena, .source = &source};
  const LosslessFile *file = parse_file_losslessly(arena, &parser);

  FOR_EACH(Diagnostic *const, item, parser.list.items, parser.list.count) {
    if ((*item)->severity != SEVERITY_ERROR)
      continue;
    for (Diagnostic *part = *item; part; part = part->note)
      part->source = reporter->source;
    report_adopt(reporter, *item);
  }
  return file;
}

// The data is NULL after an error.
static Str lay_out(Arena *arena, Reporter *reporter, const LosslessFile *file, FormatStyle style) {
  Printer printer = printer_start(arena, reporter, file, style);
  if (!layout_file(&printer))
    return (Str){0};

  Str text = printer_finish(&printer);
  if (text.size <= SOURCE_SIZE_LIMIT)
    return text;
  report_error(reporter, NO_SPAN, "once formatted, this file would be over the limit of %d MiB",
               SOURCE_SIZE_LIMIT >> 20);
  return (Str){0};
}

// Lays out the text again until it stays as it is. Returns NULL if it is broken or never settles.
static const LosslessFile *settle(Arena *arena, Str text, FormatStyle style) {
  Reporter unseen = {.arena = arena};
  for (unsigned round = 1; round < MOST_ROUNDS && text.data; round++) {
    const LosslessFile *file = parse_text(arena, &unseen, text);
    if (!file)
      return NULL;
    text = lay_out(arena, &unseen, file, style);
    if (text.data && str_equal(text, file->text))
      return file;
  }
  return NULL;
}

// The formatted text, which has been proven unless it is `old_text` itself. Its data is NULL after
// an error.
static Str proven_text(Arena *arena, Reporter *reporter, Str old_text, FormatStyle style) {
  const LosslessFile *old = parse_text(arena, reporter, old_text);
  Str text = old ? lay_out(arena, reporter, old, style) : (Str){0};
  if (!text.data)
    return text;
  if (compare_first_change(old_text, text).start == NO_OFFSET)
    return old_text;

  const LosslessFile *new = settle(arena, text, style);
  if (!new)
    report_error(reporter, NO_SPAN,
                 "formatting gives no sound result for this file, so it is left as it is");
  return new &&proof_holds(arena, reporter, old, new) ? new->text : (Str){0};
}

bool format_edits(Arena *arena, Reporter *reporter, FormatStyle style, EditList *edits) {
  *edits = edits_start(arena, reporter->source);
  Arena *trees = arena_child(arena);
  Str text = proven_text(trees, reporter, edits->text, style);
  bool has_changes = text.data && text.data != edits->text.data;
  if (has_changes)
    text = str_copy(arena, text);
  arena_release(trees);

  if (has_changes)
    compare_add_edits(edits, text);
  return text.data != NULL;
}

Str format_text(Arena *arena, Reporter *reporter, FormatStyle style) {
  EditList edits;
  return format_edits(arena, reporter, style, &edits) ? edits_apply(&edits) : (Str){0};
}

bool format_first_change(Arena *arena, Reporter *reporter, FormatStyle style, Span *line) {
  const LosslessFile *file = parse_text(arena, reporter, edits_start(arena, reporter->source).text);
  Str text = file ? lay_out(arena, reporter, file, style) : (Str){0};
  if (!text.data)
    return false;

  *line = compare_first_change(file->text, text);
  return true;
}
