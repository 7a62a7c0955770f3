// SARIF 2.1.0, which code-scanning services read.
#include "base/map.h"
#include "base/utf8.h"
#include "diag/writer.h"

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
  quote_uri(&w->out, path_of(diagnostic));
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

void sarif_open(Writer *w) {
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

void sarif_write(Writer *w, size_t index) {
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
