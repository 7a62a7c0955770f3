// `cproto format`: lays out files in one style.
//
// Threads format the files, each into a Job of its own. One thread then prints or writes the jobs
// in order, so the output does not depend on timing.
#include "cli/commands/commands.h"

#include "cli/project_flags.h"
#include "format/format.h"
#include "os/file.h"
#include "os/threads.h"
#include "project/format_plan.h"

// Starting a thread costs about as much as formatting this many files.
enum { FILES_PER_THREAD = 4 };

typedef struct Settings {
  bool writes, checks;
  Str stdin_name;
  ConfigChoice config;
} Settings;

static const Flag FLAGS[] = {
    {.name = "--write",
     FLAG_SETS(Settings, writes),
     .help = "Replace the files instead of printing a diff."},
    {.name = "--check",
     FLAG_SETS(Settings, checks),
     .help = "List the files that would change instead, and fail if there are any."},
    {.name = "--stdin_name",
     .value = "PATH",
     FLAG_STORES(Settings, stdin_name),
     .help =
         "The file that \"-\" stands for, in messages and for its settings. It need not exist."},
    PROJECT_FLAGS(Settings, config),
    {.name = "--exit-code", .take = project_flag_point_from_buf},
    {.name = "--diff", .letter = 'd', .take = project_flag_point_from_buf},
    {.name = "-w", .letter = 'w', .take = project_flag_point_from_buf},
};

typedef struct Job {
  Source *source;
  FormatStyle style;
  DiagnosticList findings;
  EditList edits;      // None if the file is formatted or refused, or is only checked.
  FileStatus identity; // Set if there are edits.
} Job;

typedef struct Batch {
  Job *jobs;
  size_t count;
  atomic_size_t next;
  bool checks;
} Batch;

static void check_source(Arena *scratch, Reporter *reporter, FormatStyle style) {
  Span line;
  if (format_first_change(scratch, reporter, style, &line) && line.start != NO_OFFSET)
    report_message(reporter, SEVERITY_ERROR, "FORMAT", line,
                   "this file is not formatted; run \"cproto format --write\"");
}

static EditList copy_edits(Arena *arena, const EditList *edits) {
  EditList copy = {.arena = arena,
                   .path = edits->path,
                   .text = str_copy(arena, edits->text),
                   .encoding = edits->encoding,
                   .has_only_cr = edits->has_only_cr};
  FOR_EACH(const Edit, edit, edits->list.items, edits->list.count)
    edits_replace(&copy, edit->span, str_copy(arena, edit->text));
  return copy;
}

static void run_job(Arena *arena, Arena *scratch, Job *job, bool checks) {
  Reporter reporter = {.arena = arena, .source = job->source};
  EditList edits;
  int error = source_read_text(scratch, job->source);
  if (error)
    report_error(&reporter, NO_SPAN, "cannot read this file: %s", source_error_text(arena, error));
  else if (checks)
    check_source(scratch, &reporter, job->style);
  else if (format_edits(scratch, &reporter, job->style, &edits) && edits.list.count)
    job->edits = copy_edits(arena, &edits);

  report_sort(&reporter);
  report_locate(&reporter, scratch);
  source_forget(job->source, false);
  job->findings = reporter.list;
  if (job->edits.list.count)
    job->identity = file_status(job->source->path);
}

static void run_jobs(void *context, Arena *arena, unsigned thread) {
  (void)thread;
  Batch *batch = context;
  Arena *scratch = arena_child(arena);
  for (size_t i; (i = atomic_fetch_add(&batch->next, 1)) < batch->count;) {
    run_job(arena, scratch, &batch->jobs[i], batch->checks);
    arena_reset(scratch);
  }
}

// A file may have been named twice. One that is edited may also have been reached through a link.
static bool is_first_of_its_file(Arena *arena, StrMap *seen, const Job *job) {
  const uint64_t identity[] = {job->identity.device, job->identity.inode};
  Str key = job->identity.kind == FILE_MISSING
                ? job->source->name
                : str_copy(arena, (Str){(const char *)identity, sizeof identity});
  return !str_map_add(arena, seen, key, job);
}

static void deliver(Workspace *w, const Batch *batch, bool writes) {
  Arena *scratch = arena_child(w->arena);
  StrMap seen = {0};
  FOR_EACH(Job, job, batch->jobs, batch->count) {
    bool has_news = job->findings.count || job->edits.list.count;
    if (!has_news || !is_first_of_its_file(w->arena, &seen, job))
      continue;
    FOR_EACH(Diagnostic *const, finding, job->findings.items, job->findings.count)
      report_adopt(&w->findings, *finding);
    if (!job->edits.list.count)
      continue;

    job->edits.arena = scratch;
    if (writes)
      workspace_stage_edits(w, &job->edits);
    else
      workspace_print_diff(w, &job->edits);
    arena_reset(scratch);
  }
  workspace_commit(w);
}

static ExitStatus format_files(Workspace *w, const Settings *settings) {
  if (!workspace_load_config(w, settings->config))
    return w->status;
  FormatPlan plan = format_plan_start(&w->project, settings->config);
  PathList paths = {0};
  if (!format_plan_files(&plan, &paths))
    return STATUS_MISUSE;

  Batch batch = {.jobs = ARENA_ARRAY(w->arena, Job, paths.count),
                 .count = paths.count,
                 .checks = settings->checks};
  for (size_t i = 0; i < paths.count; i++) {
    batch.jobs[i].source = source_new(w->arena, paths.items[i], ORIGIN_DISK);
    batch.jobs[i].style = format_plan_style_of(&plan, paths.items[i]);
  }
  if (plan.has_failed)
    return STATUS_MISUSE;

  threads_run(w->arena, threads_for(paths.count / FILES_PER_THREAD, w->compiler->jobs), run_jobs,
              &batch);
  deliver(w, &batch, settings->writes);
  return workspace_report(w);
}

static bool read_standard_input(Workspace *w, Source *source, Str *bytes) {
  FileContents input;
  int error = file_read_standard_input(w->arena, SOURCE_SIZE_LIMIT, &input);
  if (error || !source_decode(w->arena, source, input.bytes))
    return report_failure(&w->console.reporter, NO_SPAN, "cannot read standard input: %s",
                          source_error_text(w->arena, error ? error : EILSEQ));
  source_replace_cr(w->arena, source);
  *bytes = input.bytes;
  return true;
}

static ExitStatus format_standard_input(Workspace *w, const Settings *settings) {
  // An editor may run this from any folder, so that folder's configuration is not read.
  ConfigChoice choice = settings->config;
  choice.is_none |= !choice.path.size;
  if (!workspace_load_config(w, choice))
    return w->status;

  bool is_named = settings->stdin_name.size > 0;
  Str path = is_named ? settings->stdin_name : STR("stdin.proto");
  FormatPlan plan = format_plan_start(&w->project, settings->config);
  FormatStyle style = format_plan_style_of(&plan, path);
  bool is_left_alone = is_named && format_plan_skips(&plan, w->arena, path);
  if (plan.has_failed)
    return STATUS_MISUSE;

  Str name = is_named ? settings->stdin_name : STR("<stdin>");
  Reporter *reporter = REPORTER_FOR(&w->findings, source_new(w->arena, name, ORIGIN_MEMORY));
  Str bytes = {0};
  if (!read_standard_input(w, reporter->source, &bytes))
    return STATUS_FAILED;

  if (!settings->checks)
    console_write(&w->console, is_left_alone ? bytes : format_text(w->arena, reporter, style));
  else if (!is_left_alone)
    check_source(w->arena, reporter, style);
  return workspace_report(w);
}

ExitStatus command_format(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "[PATH...]",
      .about = "Lays out .proto files in buf's style, and prints the changes as a diff for \"patch "
               "-p0\". Each PATH is a file or a folder; the default is the current folder. The "
               "PATH \"-\" formats standard input to standard output.\n"
               "No imports are read. Each result is checked to have the same declarations and "
               "comments. A file with a syntax error is left as it is, and the others are still "
               "formatted.\n"
               "The exit status is 0 on success, 1 after a syntax error or if --check lists a "
               "file, and 2 after misuse."};
  Settings settings = {.config.finds_buf = true};
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Formatting", FLAGS, &settings)))
    return w->status;
  w->findings_stream = settings.checks ? STREAM_OUTPUT : STREAM_ERRORS;

  bool reads_stdin = false;
  FOR_EACH(const Str, path, w->project.paths.items, w->project.paths.count)
    reads_stdin |= str_is(*path, "-");
  if (settings.writes && settings.checks)
    return workspace_misuse(w, "--write and --check do not go together; choose one");
  if (reads_stdin && w->project.paths.count > 1)
    return workspace_misuse(w, "\"-\" must be the only path");
  if (reads_stdin && settings.writes)
    return workspace_misuse(w, "\"-\" is formatted to standard output; leave out --write");
  if (!reads_stdin && settings.stdin_name.size)
    return workspace_misuse(w, "--stdin_name needs the path \"-\"");

  return reads_stdin ? format_standard_input(w, &settings) : format_files(w, &settings);
}
