// An entry is one line, and the lines are sorted, so that baselines merge and compare well.
#include "lint/baseline.h"

#include "base/escape.h"
#include "base/sort.h"
#include "base/utf8.h"
#include "model/element.h"
#include "model/lookup.h"

#define HEADING "cproto lint baseline, version "
#define VERSION "1"

// Stands between a file and one of its imports.
#define IMPORTS " imports "

static void add_entry(Arena *arena, Baseline *baseline, Str entry) {
  if (!str_map_add(arena, &baseline->index, entry, entry.data))
    VECTOR_PUSH(arena, &baseline->entries, entry);
}

static Span span_in(Str text, Str part) {
  uint32_t start = (uint32_t)(part.data - text.data);
  return (Span){start, start + (uint32_t)part.size};
}

static bool is_entry(Str line) {
  size_t space = str_find_byte(line, ' ');
  return space != STR_NOT_FOUND && is_identifier(str_take(line, space));
}

bool baseline_read(Reporter *reporter, Baseline *baseline) {
  Str text = reporter->source->text;
  Str rest = str_drop(text, utf8_mark_size(text));
  Str line = rest;
  str_split(&rest, '\n', &line);

  if (!str_starts_with(line, STR(HEADING)))
    return report_failure(reporter, span_in(text, line),
                          "this is not a baseline, which starts with \"" HEADING VERSION "\"");
  if (!str_is(str_trim(line), HEADING VERSION))
    return report_failure(reporter, span_in(text, line),
                          "this cproto reads only version " VERSION " of the baseline");

  while (str_split(&rest, '\n', &line)) {
    line = str_trim(line);
    if (is_entry(line))
      add_entry(reporter->arena, baseline, line);
    else if (str_starts_with(line, STR("<<<<<<<")))
      return report_failure(
          reporter, span_in(text, line),
          "merge conflict marker; keep the lines of both sides, and delete the markers");
    else if (line.size)
      return report_failure(reporter, span_in(text, line),
                            "expected a rule and a symbol on this line of the baseline");
  }
  return true;
}

static Str spell_entry(Buffer *out, const LintFinding *finding) {
  out->size = 0;
  buffer_append_text(out, finding->rule->name);
  buffer_push(out, ' ');
  if (finding->subject->kind == KIND_FILE)
    escape_append(out, finding->subject->name);
  else
    element_append_full_name(out, finding->subject);
  if (finding->import) {
    buffer_append_text(out, IMPORTS);
    escape_append(out, finding->import->name);
  }
  return str_trim(buffer_view(out));
}

LintFindings baseline_filter(Arena *arena, const Baseline *baseline, LintFindings findings) {
  if (!baseline->entries.count)
    return findings;

  LintFindings kept = {0};
  Buffer entry = {.arena = arena};
  FOR_EACH(LintFinding *const, finding, findings.items, findings.count)
    if (!(*finding)->rule || !str_map_get(&baseline->index, spell_entry(&entry, *finding)))
      VECTOR_PUSH(arena, &kept, *finding);
  return kept;
}

// `inputs` holds the names of the input files, as entries spell them.
static bool is_in_scope(BaselineScope scope, const StrMap *inputs, Str entry) {
  Str symbol = entry;
  Str name = entry;
  str_split(&symbol, ' ', &name);
  const LintRule *rule = lint_rule_named(name);
  if (!rule || !(scope.rules & lint_rule_bit(rule)))
    return false;
  if (scope.is_whole)
    return true;

  if (rule->kind == KIND_FILE)
    return str_map_get(inputs, str_take(symbol, MIN(str_find(symbol, STR(IMPORTS)), symbol.size)));
  const Element *element = schema_find(scope.schema, symbol);
  return element && element->file && element->file->is_input;
}

void baseline_forget(Arena *arena, Baseline *baseline, BaselineScope scope) {
  StrMap inputs = {0};
  Buffer spelling = {.arena = arena};
  FOR_EACH(const File *const, file, scope.schema->inputs.items, scope.schema->inputs.count) {
    spelling.size = 0;
    escape_append(&spelling, (*file)->base.name);
    str_map_add(arena, &inputs, str_copy(arena, buffer_view(&spelling)), *file);
  }

  Baseline kept = {0};
  FOR_EACH(const Str, entry, baseline->entries.items, baseline->entries.count)
    if (!is_in_scope(scope, &inputs, *entry))
      add_entry(arena, &kept, *entry);
  *baseline = kept;
}

void baseline_add(Arena *arena, Baseline *baseline, LintFindings findings) {
  Buffer spelling = {.arena = arena};
  FOR_EACH(LintFinding *const, finding, findings.items, findings.count)
    if ((*finding)->rule)
      add_entry(arena, baseline, str_copy(arena, spell_entry(&spelling, *finding)));
  SORT(arena, baseline->entries.items, baseline->entries.count, compare_strs);
}

Str baseline_text(Arena *arena, const Baseline *baseline) {
  Buffer text = {.arena = arena};
  buffer_append_text(&text, HEADING VERSION "\n");
  FOR_EACH(const Str, entry, baseline->entries.items, baseline->entries.count) {
    buffer_append(&text, *entry);
    buffer_push(&text, '\n');
  }
  return buffer_view(&text);
}
