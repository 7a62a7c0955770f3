// Every way to fail passes through here, to get the advice on a buf.yaml that was not read.
#include "cli/commands/parts.h"

#include "project/advice.h"

ExitStatus parts_refuse(Workspace *w) {
  advice_on_buf_config(&w->project);
  return w->status = STATUS_MISUSE;
}

ExitStatus parts_report(Workspace *w) {
  if (w->findings.error_count)
    advice_on_buf_config(&w->project);
  return w->status = workspace_report(w);
}

bool parts_split(Workspace *w, ProjectList *parts) {
  if (modules_split(&w->project, parts))
    return true;
  parts_refuse(w);
  return false;
}

bool parts_add_inputs(Workspace *w, ProjectList *parts) {
  if (!parts_split(w, parts))
    return false;

  FOR_EACH(Project *const, part, parts->items, parts->count) {
    if (!project_add_inputs(*part)) {
      parts_refuse(w);
      return false;
    }
  }
  return true;
}

static Str error_key(Arena *arena, const Diagnostic *error) {
  return str_format(arena, "%s:%u:%s", error->source ? error->source->path : "",
                    (unsigned)error->span.start, error->message);
}

// A file that several modules import has its errors in each.
void parts_adopt_errors(Workspace *w, Project *part) {
  advice_on_copies(part);

  StrMap known = {0};
  FOR_EACH(Diagnostic *const, error, w->findings.list.items, w->findings.list.count)
    str_map_add(w->arena, &known, error_key(w->arena, *error), *error);

  const DiagnosticList *list = &part->compiler->reporter.list;
  FOR_EACH(Diagnostic *const, error, list->items, list->count)
    if ((*error)->severity == SEVERITY_ERROR &&
        !(known.count && str_map_get(&known, error_key(w->arena, *error))))
      report_adopt(&w->findings, *error);
}

bool parts_compile(Workspace *w, ProjectList parts) {
  bool are_sound = true;
  FOR_EACH(Project *const, part, parts.items, parts.count) {
    if (compiler_run((*part)->compiler, 0))
      continue;
    are_sound = false;
    parts_adopt_errors(w, *part);
  }

  if (!are_sound)
    parts_report(w);
  return are_sound;
}
