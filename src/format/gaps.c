// Reading a gap, and keeping its comments in their roles.
//
// syntax/comments.c decides the roles. Seen from the side of one who writes the text, they come to:
//
//   int32 a = 1;
//   // trailing: it touches the statement above, and not the one below
//
//   // free: it touches neither
//
//   // leading: it touches the statement below
//   int32 b = 2;
//
// Lines of `//` that touch each other are one comment, except for one on the line of the `;`.
#include "format/gaps.h"

static bool is_within(const Comment *comment, Span span) {
  return comment->span.start >= span.start && comment->span.start < span.end;
}

// Adds the comments before the next token. `carried` is the break before an empty statement that
// has just been dropped. Returns the break before the token.
static Break read_comments(Printer *p, GapLayout *gap, Break carried, bool can_be_trailed) {
  if (!printer_next_comment(p))
    return MAX(carried, p->token->before);

  Gap *roles = &p->roles;
  roles->detached.count = 0;
  uint32_t start = p->token == p->file->tokens.items ? 0 : p->token[-1].span.end;
  comments_read_gap(p->arena, p->file->text, start, roles);

  for (const Comment *comment; (comment = printer_next_comment(p)); p->comment++) {
    GapComment placed = {comment, MAX(carried, comment->before), COMMENT_FREE};
    if (can_be_trailed && is_within(comment, roles->trailing))
      placed.role = COMMENT_TRAILING;
    else if (!printer_at(p, ';') && is_within(comment, roles->leading))
      placed.role = COMMENT_LEADING;
    VECTOR_PUSH(p->arena, &gap->comments, placed);
    gap->keeps_lines |= printer_is_off_at(p, comment);
    carried = SAME_LINE;
  }
  return p->token->before;
}

void gap_read(Printer *p, GapLayout *gap) {
  gap->comments.count = 0;
  gap->keeps_lines = false;
  gap->first_token = p->token;
  bool starts_file = p->token == p->file->tokens.items;
  gap->can_be_trailed = !starts_file && p->token[-1].symbol != '}';

  Break last_break = read_comments(p, gap, starts_file ? NEW_LINE : SAME_LINE, gap->can_be_trailed);
  while (printer_at(p, ';')) {
    p->token++;
    last_break = read_comments(p, gap, MAX(last_break, NEW_LINE), false);
  }
  gap->end_token = p->token;
  gap->last_break = MAX(last_break, NEW_LINE);
  gap->can_lead = p->token->kind != TOKEN_END && !printer_at(p, '}');

  // Past the first line, each comment gets a line of its own.
  for (size_t i = gap_same_line_count(gap); i < gap->comments.count; i++)
    gap->comments.items[i].before = MAX(gap->comments.items[i].before, NEW_LINE);
}

GapLayout gap_copy(Arena *arena, const GapLayout *gap) {
  GapLayout copy = *gap;
  copy.comments.capacity = gap->comments.count;
  copy.comments.items = arena_alloc(arena, gap->comments.count * sizeof(GapComment));
  for (size_t i = 0; i < gap->comments.count; i++)
    copy.comments.items[i] = gap->comments.items[i];
  return copy;
}

size_t gap_same_line_count(const GapLayout *gap) {
  size_t count = 0;
  while (count < gap->comments.count && gap->comments.items[count].before == SAME_LINE)
    count++;
  return count;
}

// The least break that keeps the first comment from trailing the statement above, unless it does.
static Break least_first_break(const GapLayout *gap) {
  CommentRole role = gap->comments.items[0].role;
  if (role == COMMENT_LEADING)
    return NEW_LINE;
  return role == COMMENT_FREE && gap->can_be_trailed ? BLANK_LINE : SAME_LINE;
}

static bool widen(Break *present, Break least) {
  bool is_too_small = *present < least;
  if (is_too_small)
    *present = least;
  return is_too_small;
}

bool gap_keep_roles(GapLayout *gap) {
  if (!gap->comments.count)
    return false;
  GapComment *first = gap->comments.items;
  GapComment *last = first + gap->comments.count - 1;
  bool has_changed = widen(&first->before, least_first_break(gap));

  // A comment that starts the gap on the line of the statement above joins nothing below it.
  const GapComment *apart = first->before == SAME_LINE ? first : NULL;
  for (GapComment *above = first; above < last; above++) {
    GapComment *below = above + 1;
    bool would_join = above != apart && !above->comment->is_block && !below->comment->is_block;
    if (would_join && above->role != below->role)
      has_changed |= widen(&below->before, BLANK_LINE);
  }

  if (gap->can_lead && last->role != COMMENT_LEADING && last != apart)
    has_changed |= widen(&gap->last_break, BLANK_LINE);
  return has_changed;
}

static Break print_with_its_lines(Printer *p, const GapLayout *gap) {
  const GapComment *next = gap->comments.items;
  const GapComment *end = next + gap->comments.count;
  for (const KeptToken *token = gap->first_token;; token++) {
    for (; next < end && next->comment->span.start < token->span.start; next++) {
      print_break(p, next->comment->before);
      print_comment(p, next->comment);
    }
    if (token == gap->end_token)
      return token->before;
    print_break(p, token->before);
    buffer_push(&p->out, ';');
  }
}

Break gap_print(Printer *p, GapLayout *gap) {
  if (gap->keeps_lines)
    return print_with_its_lines(p, gap);

  gap_keep_roles(gap);
  FOR_EACH(const GapComment, placed, gap->comments.items, gap->comments.count) {
    print_break(p, placed->before);
    print_comment(p, placed->comment);
  }
  return gap->last_break;
}
