// A call in protoc's manner: load, compile, check, then write. All files are staged and put in
// place together, so a call that fails changes none.
//
// The compiling is the library's: cproto_compile() in compile/api.c starts compile/compiler.c,
// whose workers (compile/graph.c) parse each file and hand it to link_file() in schema/link.c.
#include "cli/protoc/run.h"

#include "cli/protoc/flags.h"
#include "cli/protoc/progress.h"
#include "compile/inputs.h"
#include "compile/roots.h"
#include "descriptor/edition_defaults.h"
#include "descriptor/free_numbers.h"
#include "descriptor/set.h"
#include "generate/location.h"
#include "model/descriptor_numbers.h"
#include "os/file.h"

// With sets and no -I, nothing comes from disk or from the built-in files.
static bool has_only_sets(const Workspace *w) {
  return !w->compiler->tree.roots.count;
}

// As protoc has no configuration, none is looked for.
static bool load_config(Workspace *w, ConfigChoice choice) {
  choice.is_none = !choice.path.size;
  return (choice.is_none && !choice.no_warn_in.count) || project_load_config(&w->project, choice);
}

static bool load(Workspace *w, const ProtocCall *call) {
  Compiler *compiler = w->compiler;
  if (!load_config(w, call->config))
    return false;

  if (!compiler->tree.roots.count && !call->sets_in.count &&
      cproto_add_root(compiler, "", ".") != CPROTO_OK)
    arena_exhausted(w->arena);
  compiler->tree.hides_builtins = has_only_sets(w);
  compiler->settings.allows_unused_imports = has_only_sets(w);
  compiler->settings.ignores_declarations = call->mode != MODE_GENERATE;

  FOR_EACH(const Str, path, call->sets_in.items, call->sets_in.count)
    if (!roots_add_set(compiler, *path, &w->console.reporter))
      return false;

  InputRules rules = {.filter = project_walk_filter(&w->project)};
  bool are_added = inputs_add(compiler, w->project.paths, rules, &w->console.reporter);
  project_drop_ignored(&w->project);
  return are_added;
}

static SourceInfoNeed source_info_need(const ProtocCall *call, const Generation *generation) {
  SourceInfoNeed of_set = NEEDS_NO_SOURCE_INFO;
  if (call->includes_source_info && call->set_out.data)
    of_set = call->includes_imports ? NEEDS_THAT_OF_ALL : NEEDS_THAT_OF_INPUTS;
  SourceInfoNeed of_generators = generate_source_info_need(generation);
  return MAX(of_set, of_generators);
}

static bool compile(Workspace *w, const ProtocCall *call, SourceInfoNeed need) {
  if (!w->compiler->inputs.count)
    return true;

  unsigned flags = 0;
  if (call->includes_imports)
    flags |= CPROTO_INCLUDE_IMPORTS;
  if (need != NEEDS_NO_SOURCE_INFO)
    flags |= CPROTO_INCLUDE_SOURCE_INFO;
  if (call->retains_options)
    flags |= CPROTO_RETAIN_OPTIONS;
  if (call->generate.allows_any_edition)
    flags |= CPROTO_EXPERIMENTAL_EDITIONS;
  w->compiler->settings.skips_source_info_of_imports = need != NEEDS_THAT_OF_ALL;

  cproto_status status = cproto_compile(w->compiler, flags);
  if (status == CPROTO_NO_MEMORY)
    arena_exhausted(w->arena);
  project_drop_warnings(&w->project);
  console_print(&w->console, STREAM_ERRORS, w->compiler->reporter.list);
  return status == CPROTO_OK &&
         input_checks_run(&call->checks, &w->compiler->schema, &w->console.reporter);
}

// Nothing is escaped, since tools other than Make read protoc's spelling. Built-in files have no
// path, and are left out.
static void stage_dependencies(Workspace *w, const ProtocCall *call, PathList targets) {
  if (call->set_out.data)
    VECTOR_PUSH(w->arena, &targets, call->set_out);
  if (call->defaults_out.data)
    VECTOR_PUSH(w->arena, &targets, call->defaults_out);

  Buffer rule = {.arena = w->arena};
  for (size_t i = 0; i < targets.count; i++) {
    buffer_append(&rule, targets.items[i]);
    buffer_append_text(&rule, i + 1 < targets.count ? " \\\n" : ":");
  }

  // Without a target there is no rule, and the file is empty.
  const char *separator = " ";
  FileList files = targets.count ? w->compiler->schema.files : (FileList){0};
  FOR_EACH(const File *const, file, files.items, files.count) {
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
  if (w->outputs.mode == OUTPUT_REPLACES) {
    descriptor_write_set(w->arena, files, form, w->compiler->jobs, output_write,
                         output_open(&w->outputs, call->set_out.data));
    return;
  }

  // To be compared it must be whole in memory, and only this thread may allocate that.
  Buffer set = {.arena = w->arena};
  FOR_EACH(const File *const, file, files.items, files.count)
    descriptor_write_file(&set, SET_FILE, *file, form);
  output_stage(&w->outputs, call->set_out.data, buffer_view(&set));
}

static bool run_generators(Workspace *w, Generation *generation, PathList *generated) {
  if (!generation->job_count)
    return true;

  Progress progress;
  GenerateWatcher watcher = progress_start(&progress);
  bool succeeded = generate_run(generation, &w->compiler->schema, &watcher, &w->outputs, generated,
                                &w->console.reporter);
  progress_clear(&progress);
  return succeeded;
}

static bool report_stale_outputs(Workspace *w) {
  PathList stale = output_list_stale(&w->outputs);
  Buffer lines = {.arena = w->arena};
  FOR_EACH(const Str, path, stale.items, stale.count) {
    render_harmless(&lines, str_without(*path, STR("./")));
    buffer_append_text(&lines,
                       file_status(path->data).kind == FILE_MISSING ? ": missing\n" : ": stale\n");
  }

  if (!stale.count)
    return true;
  console_write(&w->console, buffer_view(&lines));
  return report_failure(&w->console.reporter, NO_SPAN,
                        "%zu %s not up to date; run this again without --check", stale.count,
                        stale.count == 1 ? "output is" : "outputs are");
}

// What can fail for the schema's sake comes first, since a pipe gets its bytes at once.
static bool write_files(Workspace *w, const ProtocCall *call, Generation *generation) {
  if (call->only_checks)
    w->outputs.mode = OUTPUT_ONLY_COMPARES;
  else if (call->keeps_unchanged)
    w->outputs.mode = OUTPUT_KEEPS_UNCHANGED;

  Buffer defaults = {.arena = w->arena};
  if (call->defaults_out.data &&
      !edition_defaults_write(&defaults, &w->compiler->schema, call->defaults_minimum,
                              call->defaults_maximum, &w->console.reporter))
    return false;

  PathList generated = {0};
  if (!run_generators(w, generation, &generated))
    return false;

  // The batch remembers a failure, for the commit to report.
  const Str paths[] = {call->dependency_out, call->set_out, call->defaults_out};
  FOR_EACH(const Str, path, paths, COUNT_OF(paths)) {
    if (!path->data || !call->generate.makes_folders)
      continue;
    if (!location_check_home(*path, "--make_dirs", &w->console.reporter))
      return false;
    location_make_parents(&w->outputs, *path);
  }

  if (call->dependency_out.data)
    stage_dependencies(w, call, generated);
  if (call->set_out.data)
    stage_set(w, call);
  if (call->defaults_out.data)
    output_stage(&w->outputs, call->defaults_out.data, buffer_view(&defaults));

  return call->only_checks ? report_stale_outputs(w) : workspace_commit(w);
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

  call.generate.jobs = w->compiler->jobs;
  Generation *generation = generate_plan(w->arena, &call.generate);
  if (!load(w, &call) || !compile(w, &call, source_info_need(&call, generation)))
    return false;

  bool is_fatal = call.has_fatal_warnings && w->console.has_warned && !has_only_sets(w);
  // As in protoc, all but the free numbers is written even then.
  if (!write_files(w, &call, generation) || (call.mode == MODE_CODE && !run_coding(w, &call)))
    return false;
  if (is_fatal)
    return report_failure(&w->console.reporter, NO_SPAN,
                          "there were warnings, and --fatal_warnings is set");
  return call.mode != MODE_FREE_NUMBERS || print_free_numbers(w);
}
