// The tokens are listed by a second run of the lexer, once the text is known to parse. That keeps
// even a test for "are they wanted?" out of the path that compiling takes.
#include "syntax/tokens.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "syntax/parse.h"

// A little less than in well-commented schemas, so that their lists seldom have to grow.
enum { BYTES_PER_TOKEN = 20, BYTES_PER_COMMENT = 60 };

static const char *skip_space(const char *at, Break *found) {
  unsigned line_feeds = 0;
  for (; ascii_is_space(*at); at++)
    line_feeds += *at == '\n';
  *found = (Break)MIN(line_feeds, BLANK_LINE);
  return at;
}

static const char *comment_end(const char *start) {
  if (start[1] == '*') {
    const char *star = scan_until(start + 2, '*', '*', '*');
    while (star[1] != '/')
      star = scan_until(star + 1, '*', '*', '*');
    return star + 2;
  }

  const char *end = scan_line(start);
  while (ascii_is_space(end[-1]))
    end--;
  return end;
}

// Lists the comments from `offset` to the next token, and returns where that starts.
static uint32_t keep_comments(Arena *arena, LosslessFile *file, uint32_t offset, Break *before) {
  const char *text = file->text.data;
  const char *at = skip_space(text + offset, before);
  while (at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
    const char *end = comment_end(at);
    Span span = {(uint32_t)(at - text), (uint32_t)(end - text)};
    VECTOR_PUSH(arena, &file->comments, (Comment){span, *before, at[1] == '*'});
    at = skip_space(end, before);
  }
  return (uint32_t)(at - text);
}

const LosslessFile *parse_file_losslessly(Arena *arena, Reporter *reporter) {
  size_t errors_before = reporter->error_count;
  const AstFile *tree = parse_file(arena, reporter);
  if (reporter->error_count != errors_before)
    return NULL;

  LosslessFile *file = ARENA_NEW(arena, LosslessFile);
  file->text = reporter->source->text;
  file->tree = tree;
  file->tokens.capacity = 1 + file->text.size / BYTES_PER_TOKEN;
  file->tokens.items = arena_alloc(arena, file->tokens.capacity * sizeof(KeptToken));
  file->comments.capacity = 1 + file->text.size / BYTES_PER_COMMENT;
  file->comments.items = arena_alloc(arena, file->comments.capacity * sizeof(Comment));

  uint32_t offset = utf8_mark_size(file->text);
  Lexer lexer;
  lexer_start(&lexer, file->text.data, (Span){offset, (uint32_t)file->text.size}, DIALECT_PROTO,
              reporter);
  do {
    Break before;
    lexer_skip_to(&lexer, keep_comments(arena, file, offset, &before));
    Token token = lexer.token;
    VECTOR_PUSH(
        arena, &file->tokens,
        (KeptToken){token.span, (uint32_t)file->comments.count, token.kind, token.symbol, before});
    offset = token.span.end;
  } while (lexer.token.kind != TOKEN_END);
  return file;
}

const KeptToken *lossless_token_at(const LosslessFile *file, uint32_t offset) {
  size_t low = 0;
  size_t high = file->tokens.count - 1;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (file->tokens.items[middle].span.start < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return &file->tokens.items[low];
}
