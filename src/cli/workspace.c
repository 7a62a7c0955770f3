// The steps of a command.
#include "cli/workspace.h"

#include "cli/common_flags.h"
#include "edit/diff.h"
#include "os/file.h"
#include "os/folder.h"

static bool stop(Workspace *w, ExitStatus status) {
  w->status = status;
  return false;
}

// protoc prints "proto//a.proto" after -Iproto/, but CI annotations need the path itself.
static void trim_roots(Workspace *w) {
  FOR_EACH(Root, root, w->compiler->tree.roots.items, w->compiler->tree.roots.count)
    if (root->path.size > 1 && str_ends_with(root->path, STR("/")))
      root->path = str_copy(w->arena, path_folder(root->path));
}

bool workspace_parse(Workspace *w, const CommandHelp *help, FlagGroup own_flags) {
  const FlagGroup groups[] = {
      own_flags,
      common_compiler_flags("Shared by the commands", w->compiler),
      common_console_flags(NULL, &w->console, true),
      common_help_flag(NULL),
  };
  FlagParser parser = {.console = &w->console,
                       .program = str_format(w->arena, "cproto %s", w->command).data,
                       .operands = help->operands,
                       .about = help->about,
                       .groups = groups,
                       .group_count = COUNT_OF(groups)};
  FlagsOutcome outcome = flags_parse(&parser, w->arguments, &w->project.paths);
  trim_roots(w);
  return outcome == FLAGS_READ || stop(w, outcome == FLAGS_BAD ? STATUS_MISUSE : STATUS_CLEAN);
}

bool workspace_load_config(Workspace *w, ConfigChoice choice) {
  return project_load_config(&w->project, choice) || stop(w, STATUS_MISUSE);
}

bool workspace_add_inputs(Workspace *w) {
  return project_add_inputs(&w->project) || stop(w, STATUS_MISUSE);
}

bool workspace_compile(Workspace *w) {
  if (compiler_run(w->compiler, 0))
    return true;
  workspace_report_errors(w, w->compiler);
  return false;
}

void workspace_report_errors(Workspace *w, const Compiler *compiler) {
  FOR_EACH(Diagnostic *const, item, compiler->reporter.list.items, compiler->reporter.list.count)
    if ((*item)->severity == SEVERITY_ERROR)
      report_adopt(&w->findings, *item);
  w->status = workspace_report(w);
}

ExitStatus workspace_report(Workspace *w) {
  console_print(&w->console, w->findings_stream, w->findings.list);
  return w->findings.error_count ? STATUS_FAILED : STATUS_CLEAN;
}

ExitStatus workspace_misuse(Workspace *w, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str message = str_vformat(w->arena, format, arguments);
  va_end(arguments);
  report_message(&w->console.reporter, SEVERITY_ERROR, NULL, NO_SPAN, message.data);
  return w->status = STATUS_MISUSE;
}

bool workspace_commit(Workspace *w) {
  int error = output_commit(&w->outputs);
  if (!error)
    return true;
  report_error(&w->console.reporter, NO_SPAN, "cannot write \"%s\": %s", w->outputs.failed_path,
               file_error_text(w->arena, error));
  return stop(w, STATUS_FAILED);
}

void workspace_stage_edits(Workspace *w, const EditList *edits) {
  EditList encoded = edits_encode(edits);
  Str edited = edits_apply_within(&encoded, (Span){0, (uint32_t)encoded.text.size});
  output_stage_source(&w->outputs, edits->path, encoded.text, edited);
}

// `patch` takes no link, ".." or absolute path, so a file under the current folder is named by the
// plain way there.
static const char *path_for_diff(Arena *arena, const char *path) {
  Str here = folder_resolve(arena, ".");
  Str file = folder_resolve(arena, path);
  Str way = here.data && file.data ? path_rebase(arena, file, here, STR("")) : (Str){0};
  return way.data ? way.data : path;
}

void workspace_print_diff(Workspace *w, const EditList *edits) {
  Buffer diff = {.arena = edits->arena};
  diff_append(&diff, edits, path_for_diff(edits->arena, edits->path));
  console_write(&w->console, buffer_view(&diff));
}
