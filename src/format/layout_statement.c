// One statement, and its body.
//
// A statement is one line of tokens. The tokens alone nearly decide its spaces, and the tree tells
// the rest, such as which dot starts a name: `optional .a.B b = 1;`.
#include "format/layout.h"

static bool holds(Span span, const KeptToken *token) {
  return token->span.start >= span.start && token->span.start < span.end;
}

// The span of the name or the type that the token is part of. Its end is 0 if there is none.
static Span name_around(const Decl *decl, const KeptToken *token) {
  Span names[3] = {decl->name.span};
  if (decl->kind == DECL_FIELD) {
    const AstField *field = as_ast_field(decl);
    names[1] = field->group ? (Span){0} : field->type.name.span;
  } else if (decl->kind == DECL_METHOD) {
    names[1] = as_ast_method(decl)->request.name.span;
    names[2] = as_ast_method(decl)->response.name.span;
  }

  FOR_EACH(const Span, name, names, COUNT_OF(names))
    if (holds(*name, token))
      return *name;
  return (Span){0};
}

static Spacing spacing_before(const Decl *decl, const KeptToken *token) {
  const KeptToken *previous = token - 1;
  switch (previous->symbol) {
  case '(':
  case '<':
  case '.':
  case '-':
    return TIGHT;
  case ',':
    return SPACED;
  default:
    break;
  }

  switch (token->symbol) {
  case ';':
  case ',':
  case ')':
  case '<':
  case '>':
    return TIGHT;
  case '(':
    return holds(decl->name.span, previous) ? TIGHT : SPACED;
  case '.':
    return name_around(decl, token).start == token->span.start ? SPACED : TIGHT;
  default:
    return SPACED;
  }
}

// A `//` after a name becomes a block. One after a keyword, a number or a sign stays as it is.
static void allow_break(Printer *p, const Decl *decl) {
  const KeptToken *last = p->token - 1;
  if (printer_next_comment(p))
    p->may_break =
        (last->kind != TOKEN_WORD && last->symbol != '.') || !name_around(decl, last).end;
}

static bool is_joined_string(const KeptToken *token) {
  return token->kind == TOKEN_STRING &&
         (token[-1].kind == TOKEN_STRING || token[1].kind == TOKEN_STRING);
}

// Prints up to the `;` or the `{`.
static bool layout_heading(Printer *p, const Decl *decl) {
  print_token(p, TIGHT);
  allow_break(p, decl);
  if (decl->kind == DECL_OPTION)
    return layout_option(p, decl->options, SPACED);

  while (!printer_at(p, ';') && !printer_at(p, '{')) {
    if (printer_at(p, '[')) {
      if (!layout_brackets(p, decl->options))
        return false;
    } else {
      if (is_joined_string(p->token) && !printer_next_comment(p))
        print_break(p, NEW_LINE);
      print_token(p, spacing_before(decl, p->token));
    }
    allow_break(p, decl);
  }
  return true;
}

// No blank line follows a `{`. Comments on its line move inside, unless `keeps_line`.
static void style_opening_gap(GapLayout *gap, bool keeps_line) {
  size_t same_line = gap_same_line_count(gap);
  *gap_break_at(gap, keeps_line ? same_line : 0) = NEW_LINE;
  for (size_t i = 0; i < same_line && !keeps_line; i++)
    gap->comments.items[i].before = NEW_LINE;
}

// Before a `}`, only one blank line stays: that above a run of comments which touches the brace.
static void style_closing_gap(GapLayout *gap) {
  bool may_keep = gap->last_break != BLANK_LINE;
  for (size_t i = gap->comments.count; i > 0; i--) {
    Break *before = &gap->comments.items[i - 1].before;
    if (*before != BLANK_LINE)
      continue;
    if (!may_keep)
      *before = NEW_LINE;
    may_keep = false;
  }
}

// If the style would cost a comment its role, the gap keeps the lines that its author gave it.
static void style_last_gap(Arena *arena, GapLayout *gap, const Decl *owner) {
  if (!gap->comments.count)
    return;

  GapLayout styled = gap_copy(arena, gap);
  if (!decl_skip_empty(owner->children))
    style_opening_gap(&styled, owner->children != NULL);
  style_closing_gap(&styled);
  if (!gap_keep_roles(&styled))
    memcpy(gap->comments.items, styled.comments.items, gap->comments.count * sizeof(GapComment));
}

static bool layout_body(Printer *p, const Decl *owner, GapLayout *gap) {
  print_token(p, SPACED);
  bool starts_on_same_line = lossless_shares_line(p->file, p->token);
  const Decl *first = decl_skip_empty(owner->children);
  gap_read(p, gap);
  if (!first && !gap->comments.count) {
    print_token(p, TIGHT);
    return true;
  }

  // On a line of its own, the comment of `{ /* this */ }` would trail the `{`.
  if (!owner->children && gap->comments.count == 1 && p->token->before == SAME_LINE)
    gap->keeps_lines |= gap->comments.items[0].before == SAME_LINE;

  p->depth++;
  if (first)
    style_opening_gap(gap, !starts_on_same_line);
  for (const Decl *child = first; child; child = decl_skip_empty(child->next)) {
    print_break(p, gap_print(p, gap));
    if (!layout_statement(p, child, gap))
      return false;
    gap_read(p, gap);
  }

  style_last_gap(p->arena, gap, owner);
  Break before_brace = gap_print(p, gap);
  p->depth--;
  print_break(p, MIN(before_brace, NEW_LINE));
  print_token(p, TIGHT);
  return true;
}

bool layout_statement(Printer *p, const Decl *decl, GapLayout *gap) {
  if (!layout_heading(p, decl))
    return false;
  if (printer_at(p, ';')) {
    print_token(p, TIGHT);
    return true;
  }
  return layout_body(p, decl_body_owner(decl), gap);
}
