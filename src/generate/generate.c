// One round of code generation: start every generator, wait for all, apply their results in the
// order of the flags, and stage the files.
#include "generate/generate.h"

#include "base/escape.h"
#include "generate/hand_over.h"
#include "generate/location.h"
#include "generate/request.h"
#include "generate/support.h"

// Not tied to the CPUs: much of a plugin's time goes in starting its runtime and in waiting.
enum { DEFAULT_GENERATORS_AT_ONCE = 16, SHOWN_GARBAGE_SIZE = 40 };

typedef struct Job {
  Generator generator;
  bool is_handed_over;
  HandOverCall call;
  EntryList entries;
} Job;

typedef struct Generation {
  const GenerateSettings *settings;
  const Schema *schema;
  OutputBatch *batch;
  GeneratedNames *names;
  Reporter *reporter;
  Arena *arena;
  Job *jobs; // One of each for every --X_out.
  Process *processes;
  HandOver hand_over;
  Annotator annotator;
  VECTOR(Location *) locations;
  bool succeeded;
} Generation;

bool generate_check_settings(const GenerateSettings *settings, Reporter *reporter) {
  return hand_over_check_caller(settings, reporter) && generator_check_flags(settings, reporter);
}

static bool prepare_jobs(Generation *g) {
  Requests requests = {.schema = g->schema};
  for (size_t i = 0; i < g->settings->outs.count; i++) {
    Job *job = &g->jobs[i];
    Process *process = &g->processes[i];
    job->generator = generator_for(g->arena, g->settings, &g->settings->outs.items[i]);
    job->is_handed_over = !generator_has_plugin(g->arena, &job->generator);
    if (!job->is_handed_over) {
      *process = generator_plugin_process(g->arena, &job->generator);
      request_attach(g->arena, &requests, &job->generator, process);
    } else if (!hand_over_prepare(&g->hand_over, &job->generator, i, &job->call, process,
                                  g->reporter)) {
      return false;
    }
    if (g->settings->traces)
      VECTOR_PUSH(g->arena, &process->variables, "PROTOC_CODEGEN_TRACE=yes");
  }
  return true;
}

// What came of a plugin.

static bool report_failed_plugin(Generation *g, const Generator *generator,
                                 const Process *process) {
  const char *name = process->arguments.items[0];
  bool has_prefix = generator->prefix.count != 0;
  const char *ending = "";
  if (process->end != PROCESS_NOT_STARTED && process->left_input_unread)
    ending = " without reading its whole request";
  else if (!process->path && !has_prefix)
    ending = str_format(g->arena, "; install it, or name it with --plugin=%s=FILE", name).data;
  else if (process->path && process->end == PROCESS_NOT_STARTED)
    name = process->path;
  return report_failure(g->reporter, NO_SPAN, "%s: %s \"%s\" %s%s", generator->flag,
                        has_prefix ? "the prefix command" : "the plugin", name,
                        process_failure_text(g->arena, process), ending);
}

static bool report_garbage(Generation *g, const Generator *generator, Str output) {
  Buffer start = {.arena = g->arena};
  escape_append(&start, str_take(output, MIN(output.size, (size_t)SHOWN_GARBAGE_SIZE)));
  return report_failure(g->reporter, NO_SPAN,
                        "%s: the output of %s is not a CodeGeneratorResponse (it starts \"%s\"); a "
                        "plugin must print messages to standard error",
                        generator->flag, generator->plugin, buffer_finish(&start).data);
}

// A diagnostic is one line, and a plugin's error may have many.
static bool report_own_error(Generation *g, const Generator *generator, Str error) {
  Str rest = str_trim(error);
  for (Str line; str_split(&rest, '\n', &line);)
    report_error(g->reporter, NO_SPAN, "%s: %.*s", generator->flag, STR_ARG(line));
  return false;
}

static bool collect_from_plugin(Generation *g, Job *job, const Process *process) {
  const Generator *generator = &job->generator;
  if (!process_succeeded(process))
    return report_failed_plugin(g, generator, process);
  Response response;
  if (!response_read(g->arena, process->output, &response))
    return report_garbage(g, generator, process->output);
  if (response.error.size)
    return report_own_error(g, generator, response.error);
  job->entries = response.entries;
  return support_check(generator, &response, g->schema, g->settings->allows_any_edition,
                       g->reporter);
}

static bool run_jobs(Generation *g) {
  size_t count = g->settings->outs.count;
  process_run_all(g->arena, g->processes, count,
                  g->settings->jobs ? g->settings->jobs : DEFAULT_GENERATORS_AT_ONCE);
  bool succeeded = true;
  for (size_t i = 0; i < count; i++) {
    Job *job = &g->jobs[i];
    succeeded &= job->is_handed_over
                     ? hand_over_collect(&g->hand_over, &job->generator, &job->call,
                                         &g->processes[i], &job->entries, g->reporter)
                     : collect_from_plugin(g, job, &g->processes[i]);
  }
  return succeeded;
}

// Where the files go.

static Location *location_of(Generation *g, const Generator *generator) {
  Str path = location_path(g->arena, generator->location);
  FOR_EACH(Location *const, known, g->locations.items, g->locations.count)
    if (str_equal((*known)->path, path))
      return *known;
  Location *location = ARENA_NEW(g->arena, Location);
  *location = (Location){.path = path, .flag = generator->flag};
  VECTOR_PUSH(g->arena, &g->locations, location);
  return location;
}

static bool apply_entries(Generation *g) {
  FOR_EACH(const Job, job, g->jobs, g->settings->outs.count) {
    Location *location = location_of(g, &job->generator);
    FOR_EACH(const Entry, entry, job->entries.items, job->entries.count)
      if (!location_apply(location, entry, job->generator.flag, &g->annotator, g->reporter))
        return false;
  }
  return true;
}

static void add_names(Generation *g, const Location *location, const EntryList *contents) {
  FOR_EACH(const Entry, entry, contents->items, contents->count) {
    Str name = str_format(g->arena, "%s%.*s", location->path.data, STR_ARG(entry->name));
    VECTOR_PUSH(g->arena, g->names, str_starts_with(name, STR("./")) ? str_drop(name, 2) : name);
  }
}

static bool stage_locations(Generation *g) {
  FOR_EACH(Location *const, location, g->locations.items, g->locations.count) {
    EntryList contents = location_contents(g->arena, *location);
    if (!location_stage(*location, &contents, g->settings->allows_escape, g->batch, g->reporter))
      return false;
    add_names(g, *location, &contents);
  }
  return true;
}

static void generate(void *context) {
  Generation *g = context;
  g->jobs = ARENA_ARRAY(g->arena, Job, g->settings->outs.count);
  g->processes = ARENA_ARRAY(g->arena, Process, g->settings->outs.count);
  g->succeeded = prepare_jobs(g) && run_jobs(g) && apply_entries(g) && stage_locations(g);
}

bool generate_run(const GenerateSettings *settings, const Schema *schema, OutputBatch *batch,
                  GeneratedNames *names, Reporter *reporter) {
  if (!settings->outs.count)
    return true;
  OutputBatch scratch = {.arena = reporter->arena};
  Generation g = {.settings = settings,
                  .schema = schema,
                  .batch = batch,
                  .names = names,
                  .reporter = reporter,
                  .arena = reporter->arena,
                  .hand_over = {.settings = settings, .schema = schema, .scratch = &scratch}};
  bool had_memory = arena_guard(g.arena, generate, &g);
  output_abandon(&scratch);
  annotator_release(&g.annotator);
  if (!had_memory)
    arena_exhausted(g.arena);
  return g.succeeded;
}
