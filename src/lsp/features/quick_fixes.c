// Code actions. The file is checked again, and each problem in the range offers the cure that its
// diagnostic or its lint rule already knows.
#include "base/ascii.h"
#include "lint/rules.h"
#include "lsp/features/handlers.h"
#include "lsp/features/new_import.h"
#include "lsp/features/problems.h"

// Each of these adds the edits, and returns the action's title; or returns an empty one.

static Str plan_suggested_fix(EditList *edits, const File *model, const Diagnostic *diagnostic) {
  Fix fix = diagnostic->fix;
  Span span = diagnostic->span;
  char first = edits->text.data[MIN(span.start, edits->text.size)];
  if (first == '(' || first == '[')
    span = (Span){span.start + 1, span.end - 1};

  if (fix.import.size)
    new_import_add(edits, model, fix.import);
  if (fix.text.size)
    edits_replace(edits, span, fix.text);

  Arena *arena = edits->arena;
  if (fix.text.size && fix.import.size)
    return str_format(arena, "Change to \"%.*s\", and import \"%.*s\"", STR_ARG(fix.text),
                      STR_ARG(fix.import));
  if (fix.import.size)
    return str_format(arena, "Import \"%.*s\"", STR_ARG(fix.import));
  if (fix.text.size && ascii_is_digit(fix.text.data[0]))
    return str_format(arena, "Use the free number %.*s", STR_ARG(fix.text));
  return fix.text.size ? str_format(arena, "Change to \"%.*s\"", STR_ARG(fix.text)) : STR("");
}

static Str plan_lint_fix(EditList *edits, const LintFinding *finding) {
  finding->rule->fix(edits, finding);
  if (finding->import)
    return str_format(edits->arena, "Remove the import of \"%s\"", finding->import->name.data);
  return str_format(edits->arena, "Fix %s", finding->rule->name);
}

static Str plan_fix(EditList *edits, const File *model, const Problem *problem) {
  const LintFinding *finding = problem->finding;
  if (finding && finding->rule && finding->rule->fix)
    return plan_lint_fix(edits, finding);

  const Import *unused = problem_unused_import(model, problem->diagnostic);
  if (unused)
    return plan_lint_fix(edits, &(LintFinding){.rule = lint_rule_named(STR("IMPORT_USED")),
                                               .subject = &model->base,
                                               .import = unused});
  return plan_suggested_fix(edits, model, problem->diagnostic);
}

static void put_action(Request *request, Problems *problems, const Problem *problem,
                       FileView *view) {
  EditList edits = edits_start(request->arena, &request->source);
  Str title = plan_fix(&edits, problems->model, problem);
  if (!edits.list.count)
    return;
  edits_settle(&edits);

  Buffer *out = &request->result;
  json_put_object(out, NULL);
  json_put_string(out, "title", title);
  json_put_string(out, "kind", STR("quickfix"));
  json_put_array(out, "diagnostics");
  problem_put(out, problems, problem, &view->lines);
  json_end_array(out);

  workspace_edit_start(out, "edit", request->session);
  workspace_edit_add(out, request->session, view, &edits);
  workspace_edit_end(out, request->session);
  json_end_object(out);
}

static bool wants_quick_fixes(const Json *kinds) {
  FOR_EACH_LINKED(const Json, kind, json_items(kinds))
    if (str_is(json_string(kind), "quickfix"))
      return true;
  return !json_items(kinds);
}

// Some editors send only the cursor, and a person expects the fixes of its whole line.
static Span whole_lines(Str text, Span span) {
  while (span.start && text.data[span.start - 1] != '\n' && text.data[span.start - 1] != '\r')
    span.start--;
  while (span.end < text.size && text.data[span.end] != '\n' && text.data[span.end] != '\r')
    span.end++;
  return span;
}

// A missing import is one error, with a note at the next place that needs it.
static bool touches(const Diagnostic *diagnostic, Span range) {
  for (const Diagnostic *each = diagnostic; each; each = each->note) {
    Span span = each->span.start == NO_OFFSET ? (Span){0, 0} : each->span;
    if (each->source == diagnostic->source && span.start <= range.end && range.start <= span.end)
      return true;
    if (!diagnostic->fix.import.size)
      break;
  }
  return false;
}

void lsp_quick_fixes(Request *request) {
  Span range;
  if (!line_table_read_range(&request->lines, json_get(request->params, "range"), &range)) {
    request_fail(request, ERROR_BAD_PARAMETERS, "\"range\" must have a start and an end");
    return;
  }
  range = whole_lines(request->source.text, range);

  Problems problems = {0};
  if (wants_quick_fixes(json_get(request->params, "context.only")))
    problems = problems_find(request->snapshot, request->file);
  FileView view =
      file_view_make(request->arena, request->snapshot, request->file, request->source.text);

  json_put_array(&request->result, NULL);
  FOR_EACH(const Problem, problem, problems.list.items, problems.list.count)
    if (problems.model && view.uri.data && touches(problem->diagnostic, range))
      put_action(request, &problems, problem, &view);
  json_end_array(&request->result);
}
