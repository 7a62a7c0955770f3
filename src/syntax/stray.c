// Curly quotes, invisible spaces, UTF-16, binary files and merge conflicts.
#include "syntax/stray.h"

#include "base/ascii.h"
#include "base/utf8.h"

enum { SAMPLE_SIZE = 512, ESCAPE = 0x1b };

typedef struct StrayKind {
  uint32_t first, last;
  StrayEffect effect;
  const char *name, *advice;
} StrayKind;

static const char USE_SPACE[] = "replace it with a plain space";
static const char USE_QUOTE[] = "write strings between straight quotes (\")";

static const StrayKind STRAY_KINDS[] = {
    {0x2018, 0x201f, STRAY_TOKEN, "curly quote", USE_QUOTE},
    {0xa0, 0xa0, STRAY_SKIPPED, "no-break space", USE_SPACE},
    {0x202f, 0x202f, STRAY_SKIPPED, "narrow no-break space", USE_SPACE},
    {0x2000, 0x200a, STRAY_SKIPPED, "typographic space", USE_SPACE},
    {0x3000, 0x3000, STRAY_SKIPPED, "full-width space", USE_SPACE},
    {0x200b, 0x200f, STRAY_SKIPPED, "zero-width space or mark", "delete it"},
    {0x2060, 0x2060, STRAY_SKIPPED, "zero-width joiner", "delete it"},
    {0xfeff, 0xfeff, STRAY_SKIPPED, "byte order mark", "delete it"},
    {0x2010, 0x2015, STRAY_TOKEN, "typographic dash", "write a plain \"-\""},
    {0x2212, 0x2212, STRAY_TOKEN, "typographic minus sign", "write a plain \"-\""},
    {0xff01, 0xff5e, STRAY_TOKEN, "full-width character", "write its ASCII form"},
    {0, 0, STRAY_SKIPPED, "NUL byte", "delete it, or write \\0 inside a string"},
    {ESCAPE, ESCAPE, STRAY_SKIPPED, "terminal escape code", "delete it"},
    {1, 0x7f, STRAY_SKIPPED, "control character", "delete it"},
    {0, UINT32_MAX, STRAY_TOKEN, "non-ASCII character",
     "outside strings and comments, only ASCII is allowed"},
};

// What the file is, judging by its first bytes; NULL if it looks like text.
static const char *describe_whole_file(Str text) {
  text.size = MIN(text.size, SAMPLE_SIZE);
  size_t nuls[2] = {0, 0};
  size_t controls = 0;
  for (size_t i = 0; i < text.size; i++) {
    char c = text.data[i];
    if (!c)
      nuls[i % 2]++;
    if ((uint8_t)c < ' ' && !ascii_is_space(c) && c != ESCAPE)
      controls++;
  }

  if (MAX(nuls[0], nuls[1]) > MAX(text.size / 4, 1) && MIN(nuls[0], nuls[1]) <= text.size / 32)
    return "this file looks like UTF-16 without a byte order mark; save it as UTF-8";
  if (controls > MAX(text.size / 24, 2))
    return "this is a binary file, not text; if it is a descriptor set, pass it with "
           "--descriptor_set_in";
  return NULL;
}

// Past the closing quote on this line, so that a quoted string draws one error.
static size_t quotation_size(Str text, size_t opening_size) {
  for (size_t at = opening_size; at < text.size && text.data[at] != '\n'; at++) {
    uint32_t code_point;
    size_t size = utf8_decode(str_drop(text, at), &code_point);
    if (code_point == '"' || (code_point >= 0x2018 && code_point <= 0x201f))
      return at + size;
  }
  return opening_size;
}

// A colour code that was pasted from a terminal, such as ESC [1;31m, goes as a whole.
static size_t escape_code_size(Str text) {
  if (!str_starts_with(str_drop(text, 1), STR("[")))
    return 1;

  size_t at = 2;
  while (at < text.size && (ascii_is_digit(text.data[at]) || text.data[at] == ';'))
    at++;
  bool has_final_letter = at < text.size && ascii_is_letter(text.data[at]);
  return has_final_letter ? at + 1 : at;
}

StrayEffect stray_report_character(Lexer *lexer, uint32_t *offset) {
  Str whole = {lexer->text, lexer->limit};
  Str rest = str_drop(whole, *offset);
  uint32_t code_point;
  size_t size = utf8_decode(rest, &code_point);
  Span span = {*offset, *offset + (uint32_t)MAX(size, 1)};

  const char *verdict = lexer->strays_named ? NULL : describe_whole_file(whole);
  if (verdict) {
    report_retract(lexer->reporter, 0); // They had the same cause.
    report_error(lexer->reporter, span, "%s", verdict);
    return STRAY_FATAL;
  }

  const StrayKind *kind = STRAY_KINDS;
  while (code_point < kind->first || code_point > kind->last)
    kind++;
  uint32_t bit = UINT32_C(1) << (kind - STRAY_KINDS);
  if (!(lexer->strays_named & bit) && size)
    report_error(lexer->reporter, span, "%s (U+%04X); %s", kind->name, (unsigned)code_point,
                 kind->advice);
  else if (!(lexer->strays_named & bit))
    report_error(lexer->reporter, span, "byte 0x%02X is %s; %s", (unsigned)code_point,
                 code_point == 0xa0 ? "a Latin-1 no-break space" : "neither ASCII nor UTF-8",
                 kind->advice);

  lexer->strays_named |= bit;
  *offset = kind->advice == USE_QUOTE ? *offset + (uint32_t)quotation_size(rest, size) : span.end;
  if (code_point == ESCAPE)
    *offset = span.start + (uint32_t)escape_code_size(rest);

  // The halves of a word that it cuts in two would draw errors of their own.
  bool cuts_word = kind->advice != USE_SPACE && span.start &&
                   ascii_is_word(lexer->text[span.start - 1]) &&
                   ascii_is_word(lexer->text[span.end]);
  return cuts_word ? STRAY_TOKEN : kind->effect;
}

bool stray_report_conflict(Lexer *lexer) {
  static const Str MARKERS[] = {STR_INIT("<<<<<<<"), STR_INIT("======="), STR_INIT(">>>>>>>"),
                                STR_INIT("|||||||")};
  // The parser may have taken the marker's first character as a symbol.
  uint32_t start = lexer->token.span.start;
  if (start && lexer->text[start - 1] == lexer->text[start])
    start--;
  if (start > lexer->limit || (start && lexer->text[start - 1] != '\n'))
    return false;

  Str line = {lexer->text + start, lexer->limit - start};
  FOR_EACH(const Str, marker, MARKERS, COUNT_OF(MARKERS)) {
    if (str_starts_with(line, *marker)) {
      report_error(lexer->reporter, (Span){start, start + (uint32_t)marker->size},
                   "merge conflict marker; resolve the conflict first");
      return true;
    }
  }
  return false;
}
