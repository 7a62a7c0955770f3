// Cuts a gap into comments, and gives each to the declaration before it, the one after it, or
// neither, as protoc does. A run of "//" lines counts as one comment, and a blank line ends it.
//
//   int32 a = 1;  // Trails a, since it starts on a's line.
//
//   // Detached: a blank line parts it from both.
//
//   // Leads b, since no blank line follows it.
//   int32 b = 2;
//   // Trails b: it follows directly, and cannot lead anything.
//
//   int32 c = 3; /* Detached: it is squeezed between two statements on one line. */ int32 d = 4;
//
// Only the first comment of a gap can trail, and only the last can lead.
#include "syntax/comments.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "os/file.h"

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
    // What comes before the comment.
    bool is_after_statement = is_first && !at_file_start;
    bool shares_its_line = is_after_statement && line_feeds == 0;
    bool may_trail = is_after_statement && line_feeds < 2;

    const char *end = skip_comment(at, !shares_its_line);
    Span comment = {(uint32_t)(at - text.data), (uint32_t)(end - text.data)};
    at = skip_space(end, &line_feeds);

    // What comes after it.
    bool is_before_token = at[0] != '/' && at[0] != '\0';
    bool is_squeezed = shares_its_line && is_before_token && line_feeds == 0;
    bool may_lead = is_before_token && at[0] != '}' && line_feeds < 2 && !shares_its_line;

    if (may_lead)
      gap->leading = comment;
    else if (may_trail && !is_squeezed)
      gap->trailing = comment;
    else
      VECTOR_PUSH(arena, &gap->detached, comment);
  }
}

// protoc reads its sources as text files, so on Windows, and only there, its comments have no CRLF.
static void append_line(Buffer *out, Str line) {
  bool drops_return = FILE_TEXT_HAS_CRLF && str_ends_with(line, STR("\r\n"));
  buffer_append(out, str_take(line, line.size - (drops_return ? 2 : 0)));
  if (drops_return)
    buffer_push(out, '\n');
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
    append_line(out, str_between(at, line_end + (*line_end == '\n')));
    if (line_end >= end)
      return;
    at = skip_indentation(line_end + 1);
    at += is_block ? *at == '*' : 2;
  }
}
