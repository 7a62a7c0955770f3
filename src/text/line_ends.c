// Finds text that a comment hides behind a CR.
#include "text/line_ends.h"

// Returns the offset of the closing quote, or of the end of the line if there is none.
static size_t string_end(Str text, size_t start) {
  size_t at = start + 1;
  while (at < text.size && text.data[at] != text.data[start] && text.data[at] != '\n')
    at += text.data[at] == '\\' ? 2 : 1;
  return at;
}

// Whether a line after the first, with CR as the line end, is neither blank nor a comment.
static bool hides_text(Str comment) {
  for (Str line; str_split(&comment, '\r', &line);) {
    line = str_trim(line);
    if (line.size && line.data[0] != '#')
      return true;
  }
  return false;
}

static size_t find_hiding_comment(Str text) {
  for (size_t at = 0; at < text.size; at++) {
    if (text.data[at] == '"' || text.data[at] == '\'') {
      at = string_end(text, at);
    } else if (text.data[at] == '#') {
      Str comment = str_before(str_drop(text, at), '\n');
      if (hides_text(comment))
        return at;
      at += comment.size;
    }
  }
  return STR_NOT_FOUND;
}

void text_check_line_ends(Reporter *reporter) {
  Source *source = reporter->source;
  if (!str_has_byte(source->text, '\r') || !str_has_byte(source->text, '#'))
    return;
  size_t comment = find_hiding_comment(source->text);
  if (comment == STR_NOT_FOUND)
    return;

  source_replace_cr(reporter->arena, source);
  report_warning(reporter, WARNING_FILE_ENCODING, (Span){(uint32_t)comment, (uint32_t)comment + 1},
                 source->had_only_cr
                     ? "lines end in CR alone, so protoc would ignore all after this comment; save "
                       "the file with LF or CRLF"
                     : "this comment runs on past a CR to the next LF, and hides what is between; "
                       "end every line in LF or CRLF");
}
