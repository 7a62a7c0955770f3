// The formats for programs. All are valid UTF-8 whatever bytes a path or a message holds.
#include "diag/formats.h"

#include "base/ascii.h"
#include "base/map.h"
#include "base/number.h"
#include "base/utf8.h"

enum { PIECE_SIZE = 64 * 1024 };

const char *const FORMAT_NAMES[FORMAT_COUNT] = {"gcc", "msvs", "json", "github", "sarif", "junit"};

static const char *const SEVERITY_NAMES[] = {
    [SEVERITY_ERROR] = "error", [SEVERITY_WARNING] = "warning", [SEVERITY_NOTE] = "note"};

// A place whose column in characters is known.
typedef struct ColumnMark {
  const Source *source;
  uint32_t line, offset, column;
} ColumnMark;

typedef struct Writer {
  Buffer out;
  Buffer scratch;
  DiagnosticList list;
  const Printing *printing;
  ColumnMark mark;
} Writer;

// All four numbers are 0 if there is no line.
typedef struct Extent {
  Position start, end;
} Extent;

static Extent extent_of(const Writer *w, const Diagnostic *diagnostic) {
  Extent extent = {0};
  diagnostic_locate(w->out.arena, diagnostic, &extent.start, &extent.end);
  return extent;
}

static Str path_of(const Diagnostic *diagnostic) {
  return str_from(diagnostic->source ? diagnostic->source->path : "");
}

static Str type_of(const Diagnostic *diagnostic) {
  return str_from(diagnostic->name ? diagnostic->name : "COMPILE");
}

static Str severity_of(const Diagnostic *diagnostic) {
  return str_from(SEVERITY_NAMES[diagnostic->severity]);
}

static inline void put(Writer *w, const char *text) {
  buffer_append_text(&w->out, text);
}

static inline void put_number(Writer *w, const char *before, size_t number) {
  put(w, before);
  number_append_unsigned(&w->out, number);
}

// The diagnostic's notes as lines of text, for the formats that have no place for them. Its own
// line comes first if `with_itself`. The result lasts until the next call.
static Str lines_of(Writer *w, const Diagnostic *diagnostic, bool with_itself) {
  w->scratch.size = 0;
  render_diagnostic(&w->scratch, with_itself ? diagnostic : diagnostic->note, (RenderStyle){0});
  return str_trim(buffer_view(&w->scratch));
}

// ---- Escaping ----

// For each printable ASCII character that cannot stand for itself, what does.
typedef const char *const Escapes[128];

static Escapes JSON = {['"'] = "\\\"", ['\\'] = "\\\\"};
static Escapes XML = {['"'] = "&quot;", ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;"};
static Escapes GITHUB_TEXT = {['%'] = "%25"};
static Escapes GITHUB_PROPERTY = {['%'] = "%25", [':'] = "%3A", [','] = "%2C"};

// Appends the printable ASCII at the start of `text`, and returns what is left.
static Str put_printable(Writer *w, Str text, Escapes escapes) {
  size_t start = 0;
  size_t at = 0;
  for (; at < text.size && text.data[at] >= ' ' && text.data[at] <= '~'; at++) {
    const char *escape = escapes[(uint8_t)text.data[at]];
    if (UNLIKELY(escape)) {
      buffer_append(&w->out, str_drop(str_take(text, at), start));
      put(w, escape);
      start = at + 1;
    }
  }
  buffer_append(&w->out, str_drop(str_take(text, at), start));
  return str_drop(text, at);
}

// Takes one character off `*text`. A byte that is not part of one reads as U+FFFD.
static uint32_t take_character(Str *text) {
  uint32_t code_point;
  size_t size = utf8_decode(*text, &code_point);
  *text = str_drop(*text, MAX(size, 1));
  return size ? code_point : 0xfffd;
}

static void put_json(Writer *w, const char *before, Str text) {
  put(w, before);
  buffer_push(&w->out, '"');
  while ((text = put_printable(w, text, JSON)).size) {
    uint32_t c = take_character(&text);
    // Some readers split lines at the last three as well.
    if (c < 0xa0 || c == 0x2028 || c == 0x2029)
      buffer_format(&w->out, "\\u%04x", (unsigned)c);
    else
      utf8_append(&w->out, c);
  }
  buffer_push(&w->out, '"');
}

// XML and GitHub cannot carry control characters at all, so they are spelled as on a terminal.
static void put_spelled(Writer *w, Str text, Escapes escapes, const char *line_end) {
  while ((text = put_printable(w, text, escapes)).size) {
    const char *start = text.data;
    uint32_t c = take_character(&text);
    if (c == '\n')
      put(w, line_end);
    else if (c == 0xfffe || c == 0xffff)
      buffer_format(&w->out, "\\u%04x", (unsigned)c);
    else
      render_harmless(&w->out, str_between(start, text.data));
  }
}

static void put_xml(Writer *w, const char *before, Str text) {
  put(w, before);
  put_spelled(w, text, XML, "&#10;");
}

static void put_github(Writer *w, const char *before, Str text, Escapes escapes) {
  put(w, before);
  put_spelled(w, text, escapes, "%0A");
}

static void put_uri(Writer *w, Str path) {
  put(w, str_starts_with(path, STR("/")) ? "\"file://" : "\"");
  FOR_EACH(const char, c, path.data, path.size) {
    if (ascii_is_word(*c) || *c == '/' || *c == '.' || *c == '-' || *c == '~')
      buffer_push(&w->out, *c);
    else
      buffer_format(&w->out, "%%%02X", (unsigned)(uint8_t)*c);
  }
  buffer_push(&w->out, '"');
}

// ---- gcc and msvs ----

static void write_lines(Writer *w, size_t index) {
  const Printing *printing = w->printing;
  LineShape shape = printing->format == FORMAT_MSVS ? SHAPE_MSVS : SHAPE_GCC;
  render_diagnostic(&w->out, w->list.items[index],
                    (RenderStyle){shape, printing->excerpt, printing->color});
}

// ---- JSON lines ----

static void put_json_place(Writer *w, const Diagnostic *diagnostic) {
  Extent extent = extent_of(w, diagnostic);
  put_json(w, "{\"path\":", path_of(diagnostic));
  put_number(w, ",\"start_line\":", MAX(extent.start.line, 1));
  put_number(w, ",\"start_column\":", MAX(extent.start.column, 1));
  put_number(w, ",\"end_line\":", MAX(extent.end.line, 1));
  put_number(w, ",\"end_column\":", MAX(extent.end.column, 1));
}

static void write_json(Writer *w, size_t index) {
  const Diagnostic *diagnostic = w->list.items[index];
  put_json_place(w, diagnostic);
  put_json(w, ",\"type\":", type_of(diagnostic));
  put_json(w, ",\"message\":", str_from(diagnostic->message));
  put_json(w, ",\"severity\":", severity_of(diagnostic));
  for (const Diagnostic *note = diagnostic->note; note; note = note->note) {
    put(w, note == diagnostic->note ? ",\"notes\":[" : ",");
    put_json_place(w, note);
    put_json(w, ",\"message\":", str_from(note->message));
    put(w, note->note ? "}" : "}]");
  }
  put(w, "}\n");
}

// ---- GitHub Actions ----

static void write_github(Writer *w, size_t index) {
  const Diagnostic *diagnostic = w->list.items[index];
  Extent extent = extent_of(w, diagnostic);
  put(w, "::");
  put(w, diagnostic->severity == SEVERITY_NOTE ? "notice" : severity_of(diagnostic).data);
  if (diagnostic->source)
    put_github(w, " file=", path_of(diagnostic), GITHUB_PROPERTY);
  if (extent.start.line) {
    put_number(w, ",line=", extent.start.line);
    put_number(w, ",col=", extent.start.column);
    put_number(w, ",endLine=", extent.end.line);
    put_number(w, ",endColumn=", extent.end.column);
  }
  put_github(w, diagnostic->source ? ",title=" : " title=", type_of(diagnostic), GITHUB_PROPERTY);
  put_github(w, "::", str_from(diagnostic->message), GITHUB_TEXT);
  if (diagnostic->note)
    put_github(w, "%0A", lines_of(w, diagnostic, false), GITHUB_TEXT);
  put(w, "\n");
}

// ---- SARIF 2.1.0 ----

static bool starts_character(char byte) {
  return ((uint8_t)byte & 0xc0) != 0x80;
}

// SARIF's columns count characters, where ours count bytes and widen tabs. Counting goes on from
// the last place if that is on the same line, so a schema on one line costs no more than another.
static uint32_t character_column(Writer *w, Source *source, uint32_t line, uint32_t offset) {
  ColumnMark *mark = &w->mark;
  const char *text = source->text.data;
  offset = MIN(offset, (uint32_t)source->text.size);
  if (mark->source != source || mark->line != line) {
    *mark = (ColumnMark){source, line, source_line(w->out.arena, source, offset).start, 1};
    if (!mark->offset && offset)
      mark->offset = utf8_mark_size(source->text);
  }
  while (mark->offset < offset)
    mark->column += starts_character(text[mark->offset++]);
  while (mark->offset > offset)
    mark->column -= starts_character(text[--mark->offset]);
  return MAX(mark->column, 1);
}

static void put_sarif_location(Writer *w, const Diagnostic *diagnostic) {
  Source *source = diagnostic->source;
  Span span = diagnostic->span;
  put(w, "\"physicalLocation\":{\"artifactLocation\":{\"uri\":");
  put_uri(w, path_of(diagnostic));
  Extent extent = extent_of(w, diagnostic);
  put_number(w, "},\"region\":{\"startLine\":", MAX(extent.start.line, 1));
  // The compiler lets go of a file's text once it has found the lines.
  if (extent.start.line && source_ensure_text(w->out.arena, source)) {
    put_number(w, ",\"startColumn\":", character_column(w, source, extent.start.line, span.start));
    put_number(w, ",\"endLine\":", extent.end.line);
    put_number(w, ",\"endColumn\":", character_column(w, source, extent.end.line, span.end));
  }
  put(w, "}}");
}

static void open_sarif(Writer *w) {
  put(w,
      "{\"version\":\"2.1.0\",\"$schema\":\"https://docs.oasis-open.org/sarif/sarif/v2.1.0/"
      "errata01/os/schemas/sarif-schema-2.1.0.json\",\"runs\":[{\n"
      "\"tool\":{\"driver\":{\"name\":\"cproto\",\"version\":\"" CPROTO_VERSION "\",\"rules\":[");
  StrMap seen = {0};
  FOR_EACH(Diagnostic *const, item, w->list.items, w->list.count) {
    if (str_map_add(w->out.arena, &seen, type_of(*item), w))
      continue;
    put_json(w, seen.count > 1 ? ",{\"id\":" : "{\"id\":", type_of(*item));
    put(w, "}");
  }
  put(w, "]}},\n\"columnKind\":\"unicodeCodePoints\",\"results\":[\n");
}

static void write_sarif(Writer *w, size_t index) {
  const Diagnostic *diagnostic = w->list.items[index];
  put_json(w, "{\"ruleId\":", type_of(diagnostic));
  put_json(w, ",\"level\":", severity_of(diagnostic));
  put_json(w, ",\"message\":{\"text\":", str_from(diagnostic->message));
  put(w, "}");
  if (diagnostic->source) {
    put(w, ",\"locations\":[{");
    put_sarif_location(w, diagnostic);
    put(w, "}]");
  }
  size_t id = 0;
  for (const Diagnostic *note = diagnostic->note; note; note = note->note, id++) {
    put_number(w, id ? ",{\"id\":" : ",\"relatedLocations\":[{\"id\":", id);
    put_json(w, ",\"message\":{\"text\":", str_from(note->message));
    put(w, note->source ? "}," : "}");
    if (note->source)
      put_sarif_location(w, note);
    put(w, note->note ? "}" : "}]");
  }
  put(w, index + 1 < w->list.count ? "},\n" : "}\n");
}

// ---- JUnit XML: a suite for each run of diagnostics in one file ----

static bool continues_suite(const Writer *w, size_t index) {
  return index && index < w->list.count &&
         w->list.items[index]->source == w->list.items[index - 1]->source;
}

static void open_suite(Writer *w, size_t index) {
  size_t count = 1;
  while (continues_suite(w, index + count))
    count++;
  put_xml(w, "  <testsuite name=\"", path_of(w->list.items[index]));
  put_number(w, "\" tests=\"", count);
  put_number(w, "\" failures=\"", count);
  put(w, "\" errors=\"0\">\n");
}

static void open_junit(Writer *w) {
  put(w, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
  // CI servers take a report without tests for a broken one.
  if (!w->list.count)
    put(w, "  <testsuite name=\"cproto\" tests=\"1\" failures=\"0\" errors=\"0\">\n"
           "    <testcase classname=\"cproto\" name=\"clean\"/>\n"
           "  </testsuite>\n");
}

static void write_junit(Writer *w, size_t index) {
  const Diagnostic *diagnostic = w->list.items[index];
  if (!continues_suite(w, index))
    open_suite(w, index);
  Extent extent = extent_of(w, diagnostic);
  put_xml(w, "    <testcase classname=\"", path_of(diagnostic));
  put_xml(w, "\" name=\"", type_of(diagnostic));
  if (extent.start.line) {
    put_number(w, "_", extent.start.line);
    put_number(w, "_", extent.start.column);
  }
  put_xml(w, "\">\n      <failure type=\"", type_of(diagnostic));
  put_xml(w, "\" message=\"", str_from(diagnostic->message));
  put_xml(w, "\">", lines_of(w, diagnostic, true));
  put(w, "</failure>\n    </testcase>\n");
  if (!continues_suite(w, index + 1))
    put(w, "  </testsuite>\n");
}

// ---- The list ----

static const struct {
  void (*open)(Writer *w); // May be NULL.
  void (*write)(Writer *w, size_t index);
  const char *closing;
} LAYOUTS[FORMAT_COUNT] = {
    [FORMAT_GCC] = {NULL, write_lines, ""},
    [FORMAT_MSVS] = {NULL, write_lines, ""},
    [FORMAT_JSON] = {NULL, write_json, ""},
    [FORMAT_GITHUB] = {NULL, write_github, ""},
    [FORMAT_SARIF] = {open_sarif, write_sarif, "]}]}\n"},
    [FORMAT_JUNIT] = {open_junit, write_junit, "</testsuites>\n"},
};

bool formats_write(Arena *arena, DiagnosticList list, const Printing *printing) {
  Writer w = {
      .out = {.arena = arena}, .scratch = {.arena = arena}, .list = list, .printing = printing};
  if (LAYOUTS[printing->format].open)
    LAYOUTS[printing->format].open(&w);
  for (size_t i = 0; i < list.count; i++) {
    LAYOUTS[printing->format].write(&w, i);
    if (w.out.size < PIECE_SIZE)
      continue;
    if (!printing->sink(printing->context, buffer_view(&w.out)))
      return false;
    w.out.size = 0;
  }
  put(&w, LAYOUTS[printing->format].closing);
  return !w.out.size || printing->sink(printing->context, buffer_view(&w.out));
}
