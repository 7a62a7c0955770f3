// A call in protoc's manner: load, compile, check, then write. All files are staged and put in
// place together, so a call that fails changes none.
#include "cli/protoc/run.h"

#include "cli/protoc/flags.h"
#include "compile/inputs.h"
#include "compile/roots.h"
#include "descriptor/edition_defaults.h"
#include "descriptor/free_numbers.h"
#include "descriptor/set.h"

// With sets and no -I, nothing comes from disk or from the built-in files.
static bool has_only_sets(const Workspace *w) {
  return !w->compiler->tree.roots.count;
}

static bool load(Workspace *w, const ProtocCall *call) {
  Compiler *compiler = w->compiler;
  if (!compiler->tree.roots.count && !call->sets_in.count &&
      cproto_add_root(compiler, "", ".") != CPROTO_OK)
    arena_exhausted(w->arena);
  compiler->tree.hides_builtins = has_only_sets(w);
  compiler->settings.allows_unused_imports = has_only_sets(w);
  compiler->settings.ignores_declarations = call->mode != MODE_GENERATE;
  FOR_EACH(const Str, path, call->sets_in.items, call->sets_in.count)
    if (!roots_add_set(compiler, *path, &w->console.reporter))
      return false;
  return inputs_add(compiler, w->project.paths, (InputRules){0}, &w->console.reporter);
}

static bool compile(Workspace *w, const ProtocCall *call) {
  if (!w->compiler->inputs.count)
    return true;
  unsigned flags = 0;
  if (call->includes_imports)
    flags |= CPROTO_INCLUDE_IMPORTS;
  if ((call->includes_source_info && call->set_out.data) || call->generate.outs.count)
    flags |= CPROTO_INCLUDE_SOURCE_INFO;
  if (call->retains_options)
    flags |= CPROTO_RETAIN_OPTIONS;
  if (call->generate.allows_any_edition)
    flags |= CPROTO_EXPERIMENTAL_EDITIONS;
  cproto_status status = cproto_compile(w->compiler, flags);
  if (status == CPROTO_NO_MEMORY)
    arena_exhausted(w->arena);
  console_print(&w->console, STREAM_ERRORS, w->compiler->reporter.list);
  return status == CPROTO_OK &&
         input_checks_run(&call->checks, &w->compiler->schema, &w->console.reporter);
}

// Nothing is escaped, since tools other than Make read protoc's spelling. Built-in files have no
// path, and are left out.
static void stage_dependencies(Workspace *w, const ProtocCall *call, GeneratedNames targets) {
  if (call->set_out.data)
    VECTOR_PUSH(w->arena, &targets, call->set_out);
  if (call->defaults_out.data)
    VECTOR_PUSH(w->arena, &targets, call->defaults_out);
  Buffer rule = {.arena = w->arena};
  for (size_t i = 0; i < targets.count; i++) {
    buffer_append(&rule, targets.items[i]);
    buffer_append_text(&rule, i + 1 < targets.count ? " \\\n" : ":");
  }
  const char *separator = " ";
  const FileList *files = &w->compiler->schema.files;
  FOR_EACH(const File *const, file, files->items, targets.count ? files->count : 0) {
    if ((*file)->source->origin == ORIGIN_BUILTIN)
      continue;
    buffer_append_text(&rule, separator);
    buffer_append_text(&rule, (*file)->source->path);
    separator = "\\\n ";
  }
  output_stage(&w->outputs, call->dependency_out.data, buffer_view(&rule));
}

static void stage_set(Workspace *w, const ProtocCall *call) {
  FileList files = descriptor_set_files(w->arena, &w->compiler->schema, call->includes_imports);
  DescriptorForm form = {.retains_options = call->retains_options,
                         .has_source_info = call->includes_source_info};
  descriptor_write_set(w->arena, files, form, w->compiler->jobs, output_write,
                       output_open(&w->outputs, call->set_out.data));
}

// What can fail for the schema's sake comes first, since a pipe gets its bytes at once.
static bool write_files(Workspace *w, ProtocCall *call) {
  const Schema *schema = &w->compiler->schema;
  Reporter *reporter = &w->console.reporter;
  Buffer defaults = {.arena = w->arena};
  if (call->defaults_out.data && !edition_defaults_write(&defaults, schema, call->defaults_minimum,
                                                         call->defaults_maximum, reporter))
    return false;
  GeneratedNames generated = {0};
  call->generate.jobs = w->compiler->jobs;
  if (!generate_run(&call->generate, schema, &w->outputs, &generated, reporter))
    return false;
  if (call->dependency_out.data)
    stage_dependencies(w, call, generated);
  if (call->set_out.data)
    stage_set(w, call);
  if (call->defaults_out.data)
    output_stage(&w->outputs, call->defaults_out.data, buffer_view(&defaults));
  return workspace_commit(w);
}

static bool print_free_numbers(Workspace *w) {
  Buffer text = {.arena = w->arena};
  const FileList *inputs = &w->compiler->schema.inputs;
  FOR_EACH(const File *const, file, inputs->items, inputs->count)
    free_numbers_append(&text, *file);
  return console_write(&w->console, buffer_view(&text));
}

static bool run_coding(Workspace *w, ProtocCall *call) {
  call->coding.searches_sets = has_only_sets(w);
  return coding_run(w, &call->coding);
}

bool protoc_run(Workspace *w, bool has_commands) {
  ProtocCall call;
  FlagsOutcome outcome = protoc_flags_parse(w, has_commands, &call);
  if (outcome != FLAGS_READ)
    return outcome == FLAGS_FINISHED;
  if (!load(w, &call) || !compile(w, &call))
    return false;
  bool is_fatal = call.has_fatal_warnings && w->console.has_warned && !has_only_sets(w);
  // As in protoc, all but the free numbers is written even then.
  if (!write_files(w, &call) || (call.mode == MODE_CODE && !run_coding(w, &call)))
    return false;
  if (is_fatal)
    return report_failure(&w->console.reporter, NO_SPAN,
                          "there were warnings, and --fatal_warnings is set");
  return call.mode != MODE_FREE_NUMBERS || print_free_numbers(w);
}
