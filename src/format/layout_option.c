// Options: their names, their values, and lists of them in brackets.
//
// The parser leaves a value in braces unread, because only its type says what it means. Its shape
// needs no type, and is read here as it is printed:
//
//   message = ( "{" | "<" ) { field [ "," | ";" ] } ( "}" | ">" )
//   field   = ( word | "[" name "]" ) [ ":" ] value       A scalar needs the colon.
//   value   = message | "[" [ value { "," value } ] "]" | [ "-" ] scalar | string { string }
//
// Messages, lists and brackets are all sequences, which take a line for each item unless they hold
// one plain item or none. protoc attaches no comment inside them, so there only looks matter.
#include "format/layout.h"

// The outermost message, those that the compiler allows inside it, and a list in each.
enum { DEEPEST_VALUE = 2 * (1 + DEEPEST_OPTION) };

typedef struct Literal {
  Printer *printer;
  unsigned depth;
  bool keeps_angles; // A `<` and its `>` may lie on two sides of a marker.
} Literal;

static bool layout_value(Literal *literal, Spacing spacing);

static COLD bool report_expected(const Printer *p, const char *what) {
  Lexer lexer;
  lexer_start(&lexer, p->file->text.data, p->token->span, DIALECT_LITERAL, p->reporter);
  return lexer_expected(&lexer, what);
}

// The next comment, if it is on the line of what precedes it.
static const Comment *same_line_comment(const Printer *p) {
  const Comment *comment = printer_next_comment(p);
  return comment && comment->before == SAME_LINE ? comment : NULL;
}

static void print_same_line_comments(Printer *p) {
  for (const Comment *comment; (comment = same_line_comment(p)); p->comment++) {
    print_break(p, SAME_LINE);
    print_comment(p, comment);
  }
}

// The same, but only for one `//`.
static void print_line_end_comment(Printer *p) {
  const Comment *comment = same_line_comment(p);
  if (comment && !comment->is_block) {
    print_break(p, SAME_LINE);
    print_comment(p, comment);
    p->comment++;
  }
}

// Whether a blank line follows the run of comments at the cursor.
static bool is_run_set_apart(const Printer *p) {
  if (!printer_next_comment(p))
    return false;
  for (uint32_t i = p->comment + 1; i < p->token->comments_end; i++)
    if (p->file->comments.items[i].before == BLANK_LINE)
      return true;
  return p->token->before == BLANK_LINE;
}

// Gives a line to each comment before an item, and starts the item's own.
static void start_item(Printer *p, bool is_first) {
  bool follows_opener = is_first;
  for (const Comment *comment; (comment = printer_next_comment(p)); p->comment++) {
    print_break(p, follows_opener ? NEW_LINE : MAX(comment->before, NEW_LINE));
    print_comment(p, comment);
    follows_opener &= comment->before == SAME_LINE;
  }
  print_break(p, follows_opener ? NEW_LINE : MAX(p->token->before, NEW_LINE));
}

// In a list, a `/* */` that starts an element's line stays on that line.
static void start_element(Printer *p, bool is_first) {
  const Comment *comment = printer_next_comment(p);
  bool is_only = p->comment + 1 == p->token->comments_end;
  if (is_only && comment->before == NEW_LINE && p->token->before == SAME_LINE)
    print_break(p, NEW_LINE);
  else
    start_item(p, is_first);
}

// In a message, a comment with a blank line after it gets one before it too.
static void start_field(Printer *p, bool is_first) {
  if (!is_first && is_run_set_apart(p)) {
    print_break(p, BLANK_LINE);
    print_comment(p, printer_next_comment(p));
    p->comment++;
  }
  start_item(p, is_first);
}

static void open_list(Printer *p, Spacing spacing) {
  print_token(p, spacing);
  p->depth++;
  if (!printer_at(p, ']') && !lossless_shares_line(p->file, p->token))
    print_same_line_comments(p);
}

static void take_comma(Printer *p) {
  print_token(p, TIGHT);
  print_same_line_comments(p);
}

// As in a body, only the blank line above a run of comments that touches the closer stays.
static void close_sequence(Printer *p, char closer, bool is_empty) {
  const Comment *last_run = NULL;
  for (uint32_t i = p->comment + is_empty; i < p->token->comments_end; i++)
    if (p->file->comments.items[i].before == BLANK_LINE && p->token->before != BLANK_LINE)
      last_run = &p->file->comments.items[i];

  for (const Comment *comment; (comment = printer_next_comment(p)); p->comment++) {
    print_break(p, comment == last_run ? BLANK_LINE : NEW_LINE);
    print_comment(p, comment);
  }
  p->depth--;
  print_break(p, NEW_LINE);
  print_token_as(p, TIGHT, closer);
}

static bool is_scalar(const KeptToken *token) {
  return token->kind != TOKEN_SYMBOL && token->kind != TOKEN_END;
}

static bool is_separator(const KeptToken *token) {
  return token->symbol == ',' || token->symbol == ';';
}

// Past one token of a value and its sign; NULL if the value is anything else.
static const KeptToken *skip_scalar(const KeptToken *token) {
  token += token->symbol == '-';
  return is_scalar(token) ? token + 1 : NULL;
}

// Past a field's name; NULL if there is none.
static const KeptToken *skip_field_name(const KeptToken *token) {
  if (token->symbol != '[')
    return token->kind == TOKEN_WORD ? token + 1 : NULL;
  for (token++; token->symbol != ']'; token++)
    if (token->kind == TOKEN_STRING || (token->symbol && strchr("{}<>[:", token->symbol)))
      return NULL;
  return token[-1].symbol == '[' ? NULL : token + 1;
}

// Past a field that holds one scalar, and its separator; NULL for any other field.
static const KeptToken *skip_scalar_field(const KeptToken *token) {
  token = skip_field_name(token);
  token = token && token->symbol == ':' ? skip_scalar(token + 1) : NULL;
  return token ? token + is_separator(token) : NULL;
}

// Whether the sequence that opens at the cursor has no comment, and one plain item or none.
static bool fits_one_line(const Printer *p, char closer) {
  const KeptToken *end = p->token + 1;
  if (end->symbol != closer)
    end = closer == ']' ? skip_scalar(end) : skip_scalar_field(end);
  return end && end->symbol == closer && end->comments_end == p->token->comments_end;
}

// Whether two tokens of a bracketed name could become other tokens if they touched.
static bool must_stay_apart(const KeptToken *left, const KeptToken *right) {
  if (left->span.end == right->span.start || left->symbol == '[' || right->symbol == ']')
    return false;
  bool is_word_then_mark = left->kind == TOKEN_WORD && right->kind == TOKEN_SYMBOL;
  bool is_mark_then_word = left->kind == TOKEN_SYMBOL && right->kind == TOKEN_WORD;
  return !is_word_then_mark && !is_mark_then_word;
}

static bool layout_field(Literal *literal) {
  Printer *p = literal->printer;
  const KeptToken *name_end = skip_field_name(p->token);
  if (!name_end)
    return report_expected(p, "a field name");
  print_token(p, TIGHT);
  while (p->token < name_end)
    print_token(p, must_stay_apart(p->token - 1, p->token) ? SPACED : TIGHT);

  if (printer_at(p, ':'))
    print_token(p, TIGHT);
  else if (printer_at(p, '{') || printer_at(p, '<') || printer_at(p, '['))
    buffer_push(&p->out, ':');
  else
    return report_expected(p, "\":\" after the field's name");
  return layout_value(literal, SPACED);
}

// Drops a field's separator, and prints the comments that stay on the field's last line: after a
// scalar a `//`, and after a closer any comment, as a block.
static void finish_field(Printer *p) {
  const KeptToken *last = p->token - 1;
  p->token += is_separator(p->token);
  if (last->kind != TOKEN_SYMBOL) {
    print_line_end_comment(p);
    return;
  }

  for (const Comment *comment; (comment = same_line_comment(p));) {
    print_break(p, SAME_LINE);
    p->comment++;
    if (!print_comment_as_block(p, comment))
      return;
  }
}

static bool layout_message(Literal *literal, Spacing spacing) {
  Printer *p = literal->printer;
  char closer = printer_at(p, '<') ? '>' : '}';
  const char *marks = closer == '>' && literal->keeps_angles ? "<>" : "{}";
  bool is_one_line = fits_one_line(p, closer);
  print_token_as(p, spacing, marks[0]);
  p->depth += !is_one_line;

  bool is_first = true;
  for (; !printer_at(p, '}') && !printer_at(p, '>'); is_first = false) {
    if (!is_one_line)
      start_field(p, is_first);
    if (!layout_field(literal))
      return false;
    finish_field(p);
  }
  if (!printer_at(p, closer))
    return report_expected(p, closer == '>' ? "\">\" to close the message"
                                            : "\"}\" to close the message");

  if (is_one_line)
    print_token_as(p, TIGHT, marks[1]);
  else
    close_sequence(p, marks[1], is_first);
  return true;
}

static bool layout_list(Literal *literal, Spacing spacing) {
  Printer *p = literal->printer;
  if (fits_one_line(p, ']')) {
    print_token(p, spacing);
    if (!printer_at(p, ']') && !layout_value(literal, TIGHT))
      return false;
    print_token(p, TIGHT);
    return true;
  }

  open_list(p, spacing);
  bool is_first = true;
  for (; !printer_at(p, ']'); is_first = false) {
    if (!is_first && !printer_at(p, ','))
      return report_expected(p, "\",\" or \"]\" in the list");
    if (!is_first)
      take_comma(p);
    start_element(p, is_first);
    if (!layout_value(literal, TIGHT))
      return false;
    p->may_break = true;
  }

  if (!is_first)
    print_line_end_comment(p);
  close_sequence(p, ']', is_first);
  return true;
}

// Adjacent strings take a line each. After a `=` or a `:`, those lines are one level deeper.
static void layout_strings(Printer *p, bool follows_name) {
  p->depth += follows_name;
  if (follows_name)
    print_line_end_comment(p);
  else
    print_token(p, TIGHT);

  while (p->token->kind == TOKEN_STRING) {
    for (const Comment *comment; (comment = printer_next_comment(p)); p->comment++) {
      print_break(p, NEW_LINE);
      print_comment(p, comment);
    }
    print_break(p, NEW_LINE);
    print_token(p, TIGHT);
  }
  p->depth -= follows_name;
}

// `spacing` is SPACED after a name, and TIGHT for an element of a list.
static bool layout_value(Literal *literal, Spacing spacing) {
  Printer *p = literal->printer;
  if (printer_at(p, '{') || printer_at(p, '<') || printer_at(p, '[')) {
    if (literal->depth == DEEPEST_VALUE)
      return report_failure(p->reporter, p->token->span,
                            "this value is nested too deeply; the limit is %d levels",
                            DEEPEST_VALUE);
    literal->depth++;
    bool is_whole = (printer_at(p, '[') ? layout_list : layout_message)(literal, spacing);
    literal->depth--;
    return is_whole;
  }

  if (p->token->kind == TOKEN_STRING && p->token[1].kind == TOKEN_STRING) {
    layout_strings(p, spacing == SPACED);
    return true;
  }

  if (printer_at(p, '-')) {
    print_token(p, spacing);
    spacing = TIGHT;
  }
  if (!is_scalar(p->token))
    return report_expected(p, "a value");
  print_token(p, spacing);
  return true;
}

static bool has_hash_comment(const KeptToken *token, uint32_t end) {
  for (; token->span.start < end; token++)
    if (token->symbol == '#')
      return true;
  return false;
}

bool layout_option(Printer *p, const AstOption *option, Spacing spacing) {
  print_token(p, spacing);
  while (!printer_at(p, '='))
    print_token(p, TIGHT);
  print_token(p, SPACED);

  // A `#` hides the tokens after it on its line, braces aside, so there the lines are syntax.
  const AstValue *value = &option->value;
  if (value->kind == VALUE_LITERAL &&
      (value->is_negative || has_hash_comment(p->token, value->span.end))) {
    print_verbatim(p, SPACED, value->span.end);
    return true;
  }

  Literal literal = {.printer = p, .keeps_angles = regions_overlap(&p->regions, value->span)};
  return layout_value(&literal, SPACED);
}

bool layout_brackets(Printer *p, const AstOption *options) {
  if (!options->next && p->token[1].comments_end == p->token->comments_end) {
    print_token(p, SPACED);
    if (!layout_option(p, options, TIGHT))
      return false;
    print_token(p, TIGHT);
    return true;
  }

  open_list(p, SPACED);
  FOR_EACH_LINKED(const AstOption, option, options) {
    if (option != options)
      take_comma(p);
    start_item(p, option == options);
    if (!layout_option(p, option, TIGHT))
      return false;
  }

  print_line_end_comment(p);
  close_sequence(p, ']', false);
  return true;
}
