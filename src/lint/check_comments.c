// Rules on the comment that leads a declaration.
#include "base/ascii.h"
#include "edit/lines.h"
#include "lint/checks.h"
#include "lint/directive.h"
#include "model/element.h"
#include "syntax/comments.h"

// As in buf, a comment on the declaration's own line does not count.
static Str leading_comment(Linter *l, const Element *element) {
  Str text = element->file->source->text;
  Gap gap = {0};
  Buffer comment = {.arena = l->scratch};
  comments_read_gap(l->scratch, text, element->decl->gap, &gap);
  if (gap.leading.end && ends_line(text, gap.leading.end))
    comments_append_text(&comment, text, gap.leading);
  return buffer_view(&comment);
}

void lint_commented(Linter *l, const Element *element) {
  // A group's comment belongs to its message.
  if (element->kind == KIND_FIELD && as_field(element)->type == TYPE_GROUP)
    return;

  for (Str rest = leading_comment(l, element), line; str_split(&rest, '\n', &line);) {
    line = str_trim(line);
    if (line.size && !directive_starts(line))
      return;
  }
  lint_report(l, element->decl->span, "%s \"%s\" has no comment above it", element_noun(element),
              element->name.data);
}

// In lower case, with one space before each word.
static Str words_of(Arena *arena, Str text) {
  Buffer words = {.arena = arena};
  for (size_t i = 0; i < text.size; i++) {
    if (!ascii_is_word(text.data[i]))
      continue;
    if (!i || !ascii_is_word(text.data[i - 1]))
      buffer_push(&words, ' ');
    buffer_push(&words, ascii_lower(text.data[i]));
  }
  return buffer_view(&words);
}

void lint_growth_comment(Linter *l, const Element *element) {
  static const char *const SIGNS[] = {
      " frozen",      " grow",       " future",     " be added",   " are added",
      " may add",     " will add",   " new value",  " more value", " additional value",
      " be extended", " extensible", " exhaustive", " not change", " never change",
      " is final",    " is fixed",   " fixed set",  " is closed",  " open ended",
  };

  Str words = words_of(l->scratch, leading_comment(l, element));
  FOR_EACH(const char *const, sign, SIGNS, COUNT_OF(SIGNS))
    if (str_find(words, str_from(*sign)) != STR_NOT_FOUND)
      return;
  lint_report_name(l, "does not say in its comment whether it is frozen or may grow");
}
