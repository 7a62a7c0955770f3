// The table of formats, and the writers of the simpler ones.
#include "diag/formats.h"

#include "diag/writer.h"

enum { PIECE_SIZE = 64 * 1024 };

const char *const FORMAT_NAMES[FORMAT_COUNT] = {"gcc", "msvs", "json", "github", "sarif", "junit"};

// The diagnostic's notes as lines of text, for the formats that have no place for them. Its own
// line comes first if `with_itself`. The result lasts until the next call.
static Str lines_of(Writer *w, const Diagnostic *diagnostic, bool with_itself) {
  w->scratch.size = 0;
  render_diagnostic(&w->scratch, with_itself ? diagnostic : diagnostic->note, (RenderStyle){0});
  return str_trim(buffer_view(&w->scratch));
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
  put(w, "::");
  put(w, diagnostic->severity == SEVERITY_NOTE ? "notice" : severity_of(diagnostic).data);

  Extent extent = extent_of(w, diagnostic);
  if (diagnostic->source)
    put_quoted(w, quote_github_property, " file=", repository_path_of(w, diagnostic));
  if (extent.start.line) {
    put_number(w, ",line=", extent.start.line);
    put_number(w, ",col=", extent.start.column);
    put_number(w, ",endLine=", extent.end.line);
    put_number(w, ",endColumn=", extent.end.column);
  }
  put_quoted(w, quote_github_property,
             diagnostic->source ? ",title=" : " title=", type_of(diagnostic));

  put_quoted(w, quote_github_text, "::", str_from(diagnostic->message));
  if (diagnostic->note)
    put_quoted(w, quote_github_text, "%0A", lines_of(w, diagnostic, false));
  put(w, "\n");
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
  put_quoted(w, quote_xml, "  <testsuite name=\"", path_of(w->list.items[index]));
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

// RULE_LINE_COLUMN. GitLab keeps only one test of a name, so a second gets " #2".
static void put_test_name(Writer *w, const Diagnostic *diagnostic) {
  size_t start = w->out.size;
  quote_xml(&w->out, type_of(diagnostic));
  Extent extent = extent_of(w, diagnostic);
  if (extent.start.line) {
    put_number(w, "_", extent.start.line);
    put_number(w, "_", extent.start.column);
  }

  Str identity[] = {path_of(diagnostic), str_drop(buffer_view(&w->out), start)};
  size_t occurrence = count_occurrence(w, stable_hash(identity, COUNT_OF(identity)));
  if (occurrence > 1)
    put_number(w, " #", occurrence);
}

static void write_junit(Writer *w, size_t index) {
  const Diagnostic *diagnostic = w->list.items[index];
  if (!continues_suite(w, index))
    open_suite(w, index);

  put_quoted(w, quote_xml, "    <testcase classname=\"", path_of(diagnostic));
  put(w, "\" name=\"");
  put_test_name(w, diagnostic);
  put_quoted(w, quote_xml, "\">\n      <failure type=\"", type_of(diagnostic));
  put_quoted(w, quote_xml, "\" message=\"", str_from(diagnostic->message));
  put_quoted(w, quote_xml, "\">", lines_of(w, diagnostic, true));
  put(w, "</failure>\n    </testcase>\n");

  if (!continues_suite(w, index + 1))
    put(w, "  </testsuite>\n");
}

static void close_junit(Writer *w) {
  put(w, "</testsuites>\n");
}

// ---- The list ----

static const struct Layout {
  void (*open)(Writer *w); // May be NULL, as may `close`.
  void (*write)(Writer *w, size_t index);
  void (*close)(Writer *w);
} LAYOUTS[FORMAT_COUNT] = {
    [FORMAT_GCC] = {.write = write_lines},
    [FORMAT_MSVS] = {.write = write_lines},
    [FORMAT_JSON] = {.write = write_json},
    [FORMAT_GITHUB] = {.write = write_github},
    [FORMAT_SARIF] = {sarif_open, sarif_write, sarif_close},
    [FORMAT_JUNIT] = {open_junit, write_junit, close_junit},
};

bool formats_write(Arena *arena, DiagnosticList list, const Printing *printing) {
  const struct Layout *layout = &LAYOUTS[printing->format];
  Writer w = {
      .out = {.arena = arena}, .scratch = {.arena = arena}, .list = list, .printing = printing};
  if (layout->open)
    layout->open(&w);

  for (size_t i = 0; i < list.count; i++) {
    layout->write(&w, i);
    if (w.out.size < PIECE_SIZE)
      continue;
    if (!printing->sink(printing->context, buffer_view(&w.out)))
      return false;
    w.out.size = 0;
  }

  if (layout->close)
    layout->close(&w);
  return !w.out.size || printing->sink(printing->context, buffer_view(&w.out));
}
