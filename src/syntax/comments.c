// Cuts a gap into comments and classifies them as protoc does.
#include "syntax/comments.h"

#include "base/scan.h"
#include "base/utf8.h"

// Skips white space, and counts its line feeds.
static const char *skip_space(const char *at, unsigned *line_feeds) {
  for (*line_feeds = 0; ascii_is_space(*at); at++)
    *line_feeds += *at == '\n';
  return at;
}

static const char *skip_indentation(const char *at) {
  while (*at != '\n' && ascii_is_space(*at))
    at++;
  return at;
}

static bool starts_line_comment(const char *at) {
  return at[0] == '/' && at[1] == '/';
}

// Stops before the last line feed.
static const char *skip_comment(const char *at, bool joins_lines) {
  if (!starts_line_comment(at)) {
    for (at += 2; *(at = scan_until(at, '*', '*', '*')) && at[1] != '/';)
      at++;
    return *at ? at + 2 : at;
  }
  for (;;) {
    const char *end = scan_line(at);
    if (!*end || !joins_lines)
      return end;
    at = skip_indentation(end + 1);
    if (!starts_line_comment(at))
      return end;
  }
}

void comments_read_gap(Arena *arena, Str text, uint32_t offset, Gap *gap) {
  gap->trailing = gap->leading = (Span){0};
  bool at_file_start = offset == 0;
  if (at_file_start)
    offset = utf8_mark_size(text);

  unsigned line_feeds;
  const char *at = skip_space(text.data + offset, &line_feeds);
  for (bool is_first = true; at[0] == '/' && (at[1] == '/' || at[1] == '*'); is_first = false) {
    bool follows_delimiter = is_first && !line_feeds && !at_file_start;
    bool may_trail = is_first && line_feeds < 2 && !at_file_start;
    bool on_first_line = is_first && !line_feeds;
    const char *end = skip_comment(at, !follows_delimiter);
    Span comment = {(uint32_t)(at - text.data), (uint32_t)(end - text.data)};
    at = skip_space(end, &line_feeds);

    bool is_last = at[0] != '/';
    bool is_squeezed = on_first_line && is_last && !line_feeds && *at && !at_file_start;
    bool may_lead = is_last && line_feeds < 2 && *at && *at != '}' && !follows_delimiter;
    if (may_lead)
      gap->leading = comment;
    else if (may_trail && !is_squeezed)
      gap->trailing = comment;
    else
      VECTOR_PUSH(arena, &gap->detached, comment);
  }
}

void comments_append_text(Buffer *out, Str text, Span comment) {
  const char *at = text.data + comment.start;
  bool is_block = !starts_line_comment(at);
  const char *end = text.data + comment.end - (is_block ? 2 : 0);
  for (at += 2; at <= end;) {
    const char *line_end = scan_line(at);
    if (is_block && line_end >= end) {
      buffer_append(out, str_between(at, end));
      return;
    }
    buffer_append(out, str_between(at, line_end + (*line_end == '\n')));
    if (line_end >= end)
      return;
    at = skip_indentation(line_end + 1);
    at += is_block ? *at == '*' : 2;
  }
}
