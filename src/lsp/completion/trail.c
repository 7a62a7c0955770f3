// One pass of the lexer, from the start of the file to the cursor.
#include "lsp/completion/trail.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "syntax/lexer.h"

Str steps_text(Steps steps, ptrdiff_t index) {
  if (index < 0)
    index += (ptrdiff_t)steps.count;
  return index >= 0 && (size_t)index < steps.count ? steps.items[index].text : STR("");
}

ptrdiff_t steps_find_last(Steps steps, const char *text) {
  ptrdiff_t index = (ptrdiff_t)steps.count - 1;
  while (index >= 0 && !steps_have(steps, index, text))
    index--;
  return index;
}

static const OpenBlock *innermost(const Trail *trail) {
  return trail->blocks.count ? &trail->blocks.items[trail->blocks.count - 1] : NULL;
}

static size_t statement_start(const Trail *trail) {
  return innermost(trail) ? innermost(trail)->brace + 1 : 0;
}

Steps trail_head(const Trail *trail, const OpenBlock *block) {
  return steps_drop((Steps){trail->steps.items, block->brace}, block->head);
}

Steps trail_statement(const Trail *trail) {
  return steps_drop((Steps){trail->steps.items, trail->steps.count}, statement_start(trail));
}

static void add_name_part(Arena *arena, Trail *trail, Str text) {
  Step *last = trail->steps.count ? &trail->steps.items[trail->steps.count - 1] : NULL;
  if (last && last->kind == STEP_NAME && last->text.data + last->text.size == text.data)
    last->text.size += text.size;
  else
    VECTOR_PUSH(arena, &trail->steps, (Step){STEP_NAME, text});
}

static void close_block(Arena *arena, Trail *trail, Str closer) {
  if (!trail->blocks.count) {
    trail->steps.count = 0;
    return;
  }

  OpenBlock block = trail->blocks.items[--trail->blocks.count];
  trail->steps.count = block.is_literal ? block.brace : block.head;
  if (block.is_literal)
    VECTOR_PUSH(arena, &trail->steps, (Step){STEP_VALUE, closer});
}

static void add_symbol(Arena *arena, Trail *trail, char symbol, Str text) {
  bool is_in_literal = innermost(trail) && innermost(trail)->is_literal;
  if (symbol == '}' || (symbol == '>' && is_in_literal)) {
    close_block(arena, trail, text);
    return;
  }
  if (symbol == ';' && !is_in_literal) {
    trail->steps.count = statement_start(trail);
    return;
  }

  if (symbol == '{' || (symbol == '<' && is_in_literal)) {
    OpenBlock block = {.head = statement_start(trail),
                       .brace = trail->steps.count,
                       .is_literal = is_in_literal || steps_have(trail_statement(trail), -1, "=")};
    VECTOR_PUSH(arena, &trail->blocks, block);
  }
  VECTOR_PUSH(arena, &trail->steps, (Step){STEP_SYMBOL, text});
}

static void add_token(Arena *arena, Trail *trail, const Lexer *lexer) {
  Token token = lexer->token;
  if (token.kind == TOKEN_WORD || token.symbol == '.')
    add_name_part(arena, trail, lexer_text(lexer));
  else if (token.kind == TOKEN_SYMBOL)
    add_symbol(arena, trail, token.symbol, lexer_text(lexer));
  else
    VECTOR_PUSH(arena, &trail->steps, (Step){STEP_VALUE, lexer_text(lexer)});
}

// A string that is not closed yet runs to the end of its line.
static bool is_string_around(const Lexer *lexer, uint32_t cursor) {
  Token token = lexer->token;
  char first = lexer->text[token.span.start];
  if ((first != '"' && first != '\'') || token.span.start >= cursor || token.span.end < cursor)
    return false;

  bool is_closed = token.kind == TOKEN_STRING;
  Str before = str_between(lexer->text + token.span.start, lexer->text + cursor);
  return (cursor < token.span.end || !is_closed) && !str_has_byte(before, '\n');
}

// `gap` holds only white space and comments.
static bool ends_in_comment(Str gap) {
  for (size_t slash; (slash = str_find_byte(gap, '/')) != STR_NOT_FOUND;) {
    gap = str_drop(gap, slash);
    Str closer = str_starts_with(gap, STR("//")) ? STR("\n") : STR("*/");
    size_t end = gap.size < 2 ? STR_NOT_FOUND : str_find(str_drop(gap, 2), closer);
    if (end == STR_NOT_FOUND)
      return true;
    gap = str_drop(gap, 2 + end + closer.size);
  }
  return false;
}

Trail trail_read(Arena *arena, Str text, uint32_t cursor) {
  Trail trail = {.typed = {cursor, cursor}};
  while (trail.typed.start && (ascii_is_word(text.data[trail.typed.start - 1]) ||
                               text.data[trail.typed.start - 1] == '.'))
    trail.typed.start--;

  Lexer lexer;
  Reporter ignored = {.arena = arena};
  Span whole = {utf8_mark_size(text), (uint32_t)text.size};
  for (lexer_start(&lexer, text.data, whole, DIALECT_PROTO, &ignored);
       lexer.token.kind != TOKEN_END && lexer.token.span.start < trail.typed.start;
       lexer_next(&lexer)) {
    if (is_string_around(&lexer, cursor)) {
      trail.place = CURSOR_IN_STRING;
      trail.typed.start = lexer.token.span.start + 1;
      trail.string_end = lexer.token.kind == TOKEN_STRING ? lexer.token.span.end - 1 : 0;
      return trail;
    }
    add_token(arena, &trail, &lexer);
  }

  uint32_t gap_start = MIN(lexer.previous_end, trail.typed.start);
  if (ends_in_comment(str_drop(str_take(text, trail.typed.start), gap_start)))
    trail.place = CURSOR_IN_COMMENT;
  return trail;
}
