// Finding directives in the text of comments.
#include "lint/directive.h"

#include "base/ascii.h"

bool directive_starts(Str line) {
  return str_starts_with(line, OWN_DIRECTIVE) || str_starts_with(line, BUF_DIRECTIVE);
}

Str directive_skip_marks(Str line) {
  while (line.size && (ascii_is_space(line.data[0]) || line.data[0] == '/' || line.data[0] == '*'))
    line = str_drop(line, 1);
  return line;
}

void directive_find_all(Arena *arena, Str comment, bool includes_bufs, DirectiveList *directives) {
  if (str_ends_with(comment, STR("*/")) && str_starts_with(comment, STR("/*")))
    comment.size -= strlen("*/");

  for (Str line; str_split(&comment, '\n', &line);) {
    line = str_trim(directive_skip_marks(line));
    if (includes_bufs ? directive_starts(line) : str_starts_with(line, OWN_DIRECTIVE))
      VECTOR_PUSH(arena, directives, line);
  }
}
