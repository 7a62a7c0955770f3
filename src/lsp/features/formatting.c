// Formatting, in the style of `cproto format`. The editor's own tab size is passed over, so that a
// file which was formatted on saving also passes `cproto format --check`.
#include "format/format.h"
#include "lsp/features/handlers.h"
#include "lsp/features/locations.h"
#include "project/format_plan.h"

void lsp_formatting(Request *request) {
  Arena *arena = request->arena;
  Str path = request->file->path;
  if (!path_is_absolute(path))
    path = path_absolute(arena, session_home(request->session), STR(UNTITLED_NAME));

  const Config *config = &settings_of_folder(request->snapshot, path_folder(path))->config;
  if (format_plan_leaves_alone(arena, config, path))
    return;
  FormatStyle style = format_plan_style(config, &(EditorConfigs){.arena = arena}, path,
                                        &(Reporter){.arena = arena});

  Reporter reporter = {.arena = arena, .source = &request->source};
  EditList edits;
  if (format_edits(arena, &reporter, style, &edits))
    text_edits_put(&request->result, NULL, &request->lines, &edits);
  else
    request_fail(request, ERROR_REQUEST_FAILED, "cannot format: %s",
                 reporter.list.items[0]->message);
}
