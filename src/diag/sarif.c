// SARIF 2.1.0, which code-scanning services read.
#include "base/utf8.h"
#include "diag/writer.h"

#include <inttypes.h>

// ---- Places ----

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

static void put_artifact(Writer *w, const Diagnostic *diagnostic) {
  Str path = repository_path_of(w, diagnostic);
  put_quoted(w, quote_uri, "\"artifactLocation\":{\"uri\":", path);

  // A viewer that started from the current folder must be told where the path starts now.
  if (!str_equal(path, path_of(diagnostic))) {
    put(w, ",\"uriBaseId\":\"%SRCROOT%\"");
    w->has_moved_paths = true;
  }
  put(w, "}");
}

static void put_location(Writer *w, const Diagnostic *diagnostic) {
  put(w, "\"physicalLocation\":{");
  put_artifact(w, diagnostic);

  Source *source = diagnostic->source;
  Span span = diagnostic->span;
  Extent extent = extent_of(w, diagnostic);
  put_number(w, ",\"region\":{\"startLine\":", MAX(extent.start.line, 1));
  // The compiler lets go of a file's text once it has found the lines.
  if (extent.start.line && source_ensure_text(w->out.arena, source)) {
    put_number(w, ",\"startColumn\":", character_column(w, source, extent.start.line, span.start));
    put_number(w, ",\"endLine\":", extent.end.line);
    put_number(w, ",\"endColumn\":", character_column(w, source, extent.end.line, span.end));
  }
  put(w, "}}");
}

// ---- Rules and results ----

// Braces mark placeholders, so one that is meant as such is doubled.
static void put_message(Writer *w, const char *name, const char *text) {
  Str message = str_from(text);
  if (strpbrk(text, "{}")) {
    w->scratch.size = 0;
    FOR_EACH(const char, c, message.data, message.size) {
      if (*c == '{' || *c == '}')
        buffer_push(&w->scratch, *c);
      buffer_push(&w->scratch, *c);
    }
    message = buffer_view(&w->scratch);
  }

  put(w, ",\"");
  put(w, name);
  put_json(w, "\":{\"text\":", message);
  put(w, "}");
}

static void put_rule(Writer *w, const Diagnostic *example) {
  put_json(w, "{\"id\":", type_of(example));
  if (w->printing->describe_rule) {
    RuleHelp help = w->printing->describe_rule(w->out.arena, example->name);
    put_message(w, "shortDescription", help.summary);
    put_message(w, "fullDescription", help.description);
    put_message(w, "help", help.advice);
  }
  put(w, "}");
}

// By this a service knows a result again in a later run, so it leaves out the line. Its name is the
// only one that GitHub reads.
static void put_fingerprint(Writer *w, const Diagnostic *diagnostic) {
  Str path = diagnostic->source ? repository_path_of(w, diagnostic) : STR("");
  Str identity[] = {type_of(diagnostic), path, str_from(diagnostic->message)};
  uint64_t hash = stable_hash(identity, COUNT_OF(identity));
  buffer_format(&w->out, ",\"partialFingerprints\":{\"primaryLocationLineHash\":\"%016" PRIx64,
                hash);
  put_number(w, ":", count_occurrence(w, hash));
  put(w, "\"}");
}

static void put_notes(Writer *w, const Diagnostic *diagnostic) {
  size_t id = 0;
  for (const Diagnostic *note = diagnostic->note; note; note = note->note, id++) {
    put_number(w, id ? ",{\"id\":" : ",\"relatedLocations\":[{\"id\":", id);
    put_message(w, "message", note->message);
    if (note->source) {
      put(w, ",");
      put_location(w, note);
    }
    put(w, note->note ? "}" : "}]");
  }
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
    if (seen.count > 1)
      put(w, ",");
    put_rule(w, *item);
  }
  put(w, "]}},\n\"columnKind\":\"unicodeCodePoints\",\"results\":[\n");
}

void sarif_write(Writer *w, size_t index) {
  const Diagnostic *diagnostic = w->list.items[index];
  put_json(w, "{\"ruleId\":", type_of(diagnostic));
  put_json(w, ",\"level\":", severity_of(diagnostic));
  put_message(w, "message", diagnostic->message);

  if (diagnostic->source) {
    put(w, ",\"locations\":[{");
    put_location(w, diagnostic);
    put(w, "}]");
  }
  put_notes(w, diagnostic);
  put_fingerprint(w, diagnostic);
  put(w, index + 1 < w->list.count ? "},\n" : "}\n");
}

void sarif_close(Writer *w) {
  put(w, "]");
  if (w->has_moved_paths) {
    put_quoted(w, quote_uri, ",\"originalUriBaseIds\":{\"%SRCROOT%\":{\"uri\":",
               str_format(w->out.arena, "%.*s/", STR_ARG(w->printing->top)));
    put(w, "}}");
  }
  put(w, "}]}\n");
}
