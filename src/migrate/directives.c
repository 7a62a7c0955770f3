// One comment covered both halves of a group, so it is copied to the half that has moved away:
//
//   // cproto:ignore FIELD_NOT_REQUIRED       // cproto:ignore FIELD_NOT_REQUIRED
//   required group Step = 1 { ... }           message Step { ... }
//                                             // cproto:ignore FIELD_NOT_REQUIRED
//                                             Step step = 1 [ ... ];
#include "migrate/directives.h"

#include "syntax/comments.h"

static Str comment_text(Str text, Span comment) {
  return str_drop(str_take(text, comment.end), comment.end ? comment.start : 0);
}

void directives_above(Arena *arena, Str text, const Decl *decl, DirectiveList *found) {
  Gap gap = {0};
  comments_read_gap(arena, text, decl->gap, &gap);
  // To buf, a oneof does not enclose its fields.
  directive_find_all(arena, comment_text(text, gap.leading), decl->kind != DECL_ONEOF, found);
}

void directives_after_brace(Arena *arena, Str text, const Decl *decl, DirectiveList *found) {
  Gap gap = {0};
  comments_read_gap(arena, text, decl->body_start, &gap);
  directive_find_all(arena, comment_text(text, gap.trailing), false, found);
}

Str directives_spell(Arena *arena, DirectiveList directives, Str indent) {
  Buffer lines = {.arena = arena};
  if (directives.count && !indent.data)
    buffer_push(&lines, '\n');
  FOR_EACH(const Str, directive, directives.items, directives.count)
    buffer_format(&lines, "// %.*s\n%.*s", STR_ARG(*directive), STR_ARG(indent));
  return buffer_finish(&lines);
}
