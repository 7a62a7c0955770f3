// With no type to go by, only the shape of the value is checked:
//
//   after_name = ":" value | message
//   value      = scalar | message | "[" [ value { "," value } ] "]"
//   message    = "{" { name after_name [ ";" | "," ] } "}", or the same in "<" and ">"
//
// Nothing recurses. A stack holds the symbols that will close the open brackets.
#include "text/skip.h"

#include "text/scalar.h"
#include "text/tokens.h"

typedef struct Skipper {
  TextReader *reader;
  Lexer *lexer;
  Buffer *closers;
  bool is_at_list_start;
} Skipper;

static size_t depth_of(const Skipper *s) {
  return s->reader->open.count + s->closers->size;
}

// 0 if no bracket is open.
static char next_closer(const Skipper *s) {
  if (!s->closers->size)
    return 0;
  return s->closers->data[s->closers->size - 1];
}

static void finish_value(Skipper *s) {
  s->is_at_list_start = false;
  if (next_closer(s) != ']')
    text_take_separator(s->lexer);
}

static bool skip_scalar(Skipper *s) {
  Lexer *lexer = s->lexer;
  if (lexer->token.kind == TOKEN_STRING) {
    Str ignored;
    return text_read_strings(s->reader, &ignored);
  }

  // The only words that take a sign are those for infinity and NaN.
  bool is_negative = lexer_take(lexer, '-');
  if (is_negative && lexer->token.kind == TOKEN_WORD) {
    static const Field ANY_DOUBLE = {.base.name = STR_INIT("-"), .type = TYPE_DOUBLE};
    uint64_t ignored;
    return text_read_number(lexer, &ANY_DOUBLE, &ignored);
  }

  if (!text_at_bare_value(lexer))
    return lexer_expected(lexer, "a value");
  lexer_next(lexer);
  return true;
}

static bool open_message(Skipper *s) {
  char closer = text_open_message(s->reader, depth_of(s));
  if (closer)
    buffer_push(s->closers, closer);
  return closer != 0;
}

static bool open_list(Skipper *s) {
  if (!text_check_depth(s->reader, depth_of(s)))
    return false;
  lexer_next(s->lexer);
  buffer_push(s->closers, ']');
  s->is_at_list_start = true;
  return true;
}

// Passes a scalar, or the bracket that opens any other value.
static bool start_value(Skipper *s) {
  if (lexer_at(s->lexer, '{') || lexer_at(s->lexer, '<'))
    return open_message(s);
  if (lexer_at(s->lexer, '['))
    return open_list(s);
  if (!skip_scalar(s))
    return false;
  finish_value(s);
  return true;
}

static bool start_after_name(Skipper *s) {
  return lexer_take(s->lexer, ':') ? start_value(s) : open_message(s);
}

static bool close_bracket(Skipper *s) {
  if (!lexer_expect(s->lexer, next_closer(s), "to close the message"))
    return false;
  s->closers->size--;
  finish_value(s);
  return true;
}

static bool step_in_list(Skipper *s) {
  if (lexer_at(s->lexer, ']'))
    return close_bracket(s);
  if (!s->is_at_list_start && !lexer_expect(s->lexer, ',', "or \"]\" in the list"))
    return false;
  return start_value(s);
}

static bool step_in_message(Skipper *s) {
  if (text_at_message_end(s->lexer))
    return close_bracket(s);

  Word name;
  if (s->lexer->token.kind == TOKEN_WORD)
    lexer_next(s->lexer);
  else if (!lexer_at(s->lexer, '['))
    return lexer_expected(s->lexer, "a field name");
  else if (!text_read_bracketed_name(s->reader, &name))
    return false;
  return start_after_name(s);
}

bool text_skip_field(TextReader *r) {
  r->skipped_closers.arena = r->spill.arena;
  r->skipped_closers.size = 0;
  Skipper s = {.reader = r, .lexer = &r->lexer, .closers = &r->skipped_closers};

  bool is_fine = start_after_name(&s);
  while (is_fine && next_closer(&s))
    is_fine = next_closer(&s) == ']' ? step_in_list(&s) : step_in_message(&s);
  return is_fine;
}
