// Jobs run in rounds, and nearly always there is one. A round takes every waiting job through these
// steps together, so that all their processes share the CPUs:
//
//   1. Divide the inputs into parts, and describe each part's request.
//   2. Encode the requests, and look for their answers in the cache.
//   3. Run a process for each part that is left, the heaviest first.
//   4. Read the answers, merge each job's parts, and store what is new.
//
// If a split job goes wrong in any way, it waits for another round, in which it runs whole. So what
// the user is told never depends on the split.
#include "generate/run.h"

#include "base/sort.h"
#include "generate/cache.h"
#include "generate/cache_key.h"
#include "generate/merge.h"
#include "generate/split.h"
#include "os/threads.h"

// Not tied to the CPUs: much of a plugin's time goes in starting its runtime and in waiting.
enum { DEFAULT_GENERATORS_AT_ONCE = 16 };

typedef VECTOR(Part *) PartList;

typedef struct Round {
  Generation *g;
  VECTOR(Job *) jobs;
  PartList parts;   // Of those jobs that run processes.
  Digest *job_keys; // For each of the generation's jobs.
  size_t process_count;
  bool has_stored;
} Round;

// 1. Parts.

static size_t most_parts(const Generation *g, const Job *job) {
  const GeneratorKind *kind = job->kind;
  bool is_separable = job->generator.is_split || (kind->is_separable && kind->is_separable(job));
  if (!is_separable || !kind->command || job->stays_whole)
    return 1;

  // The smaller the parts in the cache, the less has to run again after an edit.
  return job->uses_cache ? SIZE_MAX : threads_for(g->schema->inputs.count, g->settings->jobs);
}

static void divide(Generation *g, Job *job) {
  size_t most = most_parts(g, job);
  Shares shares = {.items = &(Share){.inputs = g->schema->inputs}, .count = 1};
  if (most > 1)
    shares = split_inputs(g->arena, g->schema->inputs, most);

  job->part_count = shares.count;
  job->parts = ARENA_ARRAY(g->arena, Part, shares.count);
  for (size_t i = 0; i < shares.count; i++)
    job->parts[i] =
        (Part){.job = job, .inputs = shares.items[i].inputs, .weight = shares.items[i].weight};
}

static void start_job(Round *round, Job *job) {
  Generation *g = round->g;
  job->state = JOB_RUNNING;
  job->reporter = (Reporter){.arena = g->arena};
  job->entries = (EntryList){0};
  VECTOR_PUSH(g->arena, &round->jobs, job);

  Identity identity = IDENTITY_UNREADABLE;
  if (g->settings->cache.folder.size && job->kind->command)
    identity = cache_key_of_job(g, job, &round->job_keys[job - g->jobs]);
  job->uses_cache = identity == IDENTITY_KNOWN;
  job->hides_its_code = identity == IDENTITY_HIDDEN;

  divide(g, job);
  if (!job->kind->command)
    return;
  FOR_EACH(Part, part, job->parts, job->part_count) {
    job->kind->describe(g, part);
    VECTOR_PUSH(g->arena, &round->parts, part);
  }
}

// 2. The cache.

static void look_up_part(void *context, Arena *arena, size_t item) {
  const Round *round = context;
  const Generation *g = round->g;
  Part *part = round->parts.items[item];
  if (!part->job->uses_cache)
    return;

  part->key = cache_key_of_part(&round->job_keys[part->job - g->jobs], part);
  part->is_cached = cache_find(arena, &g->settings->cache, &part->key, &part->answer);
}

static void look_up_parts(Round *round) {
  enum { PARTS_PER_THREAD = 4 };
  Generation *g = round->g;
  bool has_cache = g->settings->cache.folder.size != 0;
  request_pool_fill(&g->requests, has_cache, g->settings->jobs);
  if (has_cache)
    threads_for_each(g->arena,
                     threads_for(round->parts.count / PARTS_PER_THREAD, g->settings->jobs),
                     round->parts.count, look_up_part, round);
}

// 3. Processes.

static bool prepare_process(Generation *g, Part *part) {
  const Job *job = part->job;
  Process *process = &part->process;
  *process = job->kind->command(g, job);

  Pieces input = request_pieces(g->arena, &part->request);
  process->input = input.items;
  process->input_count = input.count;
  process->captures_errors |= job->uses_cache || job->part_count > 1;
  if (g->settings->traces)
    VECTOR_PUSH(g->arena, &process->variables, "PROTOC_CODEGEN_TRACE=yes");
  return !job->kind->prepare || job->kind->prepare(g, part);
}

static int compare_heaviest_first(const void *a, const void *b) {
  return COMPARE((*(Part *const *)b)->weight, (*(Part *const *)a)->weight);
}

static size_t most_processes_at_once(const Round *round) {
  unsigned jobs = round->g->settings->jobs;
  if (jobs)
    return jobs;

  size_t one_each = MIN(round->jobs.count, DEFAULT_GENERATORS_AT_ONCE);
  if (round->process_count <= one_each)
    return one_each;
  size_t cpus = threads_for(round->process_count, 0);
  return MAX(one_each, cpus);
}

static void show_progress(void *context, size_t ended_count) {
  const Round *round = context;
  const GenerateWatcher *watcher = round->g->watcher;
  watcher->show_progress(watcher->context, ended_count, round->process_count);
}

static void run_processes(Round *round) {
  Generation *g = round->g;
  PartList started = {0};
  FOR_EACH(Part *const, each, round->parts.items, round->parts.count) {
    Part *part = *each;
    if (part->is_cached || part->job->state != JOB_RUNNING)
      continue;
    if (prepare_process(g, part))
      VECTOR_PUSH(g->arena, &started, part);
    else
      part->job->state = JOB_FAILED;
  }
  if (!started.count)
    return;

  // One at a time, they keep the order of the flags, as in protoc.
  if (g->settings->jobs != 1)
    SORT(g->arena, started.items, started.count, compare_heaviest_first);
  round->process_count = started.count;
  Process *processes = ARENA_ARRAY(g->arena, Process, started.count);
  for (size_t i = 0; i < started.count; i++)
    processes[i] = started.items[i]->process;

  ProcessWatcher watcher = {show_progress, round};
  process_run_watched(g->arena, processes, started.count, most_processes_at_once(round),
                      g->watcher->show_progress ? &watcher : NULL);
  for (size_t i = 0; i < started.count; i++)
    started.items[i]->process = processes[i];
}

// 4. Results.

static bool read_parts(Generation *g, Job *job) {
  const GeneratorKind *kind = job->kind;
  FOR_EACH(Part, part, job->parts, job->part_count) {
    bool has_answer = part->is_cached || !kind->collect || kind->collect(g, part);
    if (!has_answer || !kind->interpret(g, part))
      return false;
  }
  return true;
}

static void store_parts(Round *round, const Job *job) {
  const Generation *g = round->g;
  FOR_EACH(const Part, part, job->parts, job->part_count) {
    if (!part->is_cached) {
      cache_store(g->arena, &g->settings->cache, &part->key, &part->answer);
      round->has_stored = true;
    }
  }
}

static void finish_job(Round *round, Job *job) {
  Generation *g = round->g;
  bool is_read = job->state == JOB_RUNNING && read_parts(g, job);
  if (job->state == JOB_WAITING)
    return;

  MergeOutcome outcome = is_read ? merge_entries(g->arena, job) : MERGE_UNSURE;
  if (outcome == MERGE_UNSURE && job->part_count > 1) {
    job->stays_whole = true;
    job->state = JOB_WAITING;
    return;
  }

  job->state = outcome == MERGE_DONE ? JOB_DONE : JOB_FAILED;
  merge_messages(g->arena, job);
  if (job->state == JOB_DONE && job->uses_cache)
    store_parts(round, job);
}

// Returns false if no job was waiting.
static bool run_round(Generation *g) {
  Round round = {.g = g, .job_keys = ARENA_ARRAY(g->arena, Digest, g->job_count)};
  FOR_EACH(Job, job, g->jobs, g->job_count)
    if (job->state == JOB_WAITING)
      start_job(&round, job);
  if (!round.jobs.count)
    return false;

  look_up_parts(&round);
  run_processes(&round);
  FOR_EACH(Job *const, job, round.jobs.items, round.jobs.count)
    finish_job(&round, *job);

  if (round.has_stored)
    cache_trim(g->arena, &g->settings->cache);
  return true;
}

static void warn_of_uncached(const Generation *g, Reporter *reporter) {
  Buffer flags = {.arena = g->arena};
  FOR_EACH(const Job, job, g->jobs, g->job_count)
    if (job->hides_its_code)
      buffer_format(&flags, "%s%s", flags.size ? ", " : "", job->generator.flag);

  if (flags.size)
    report_warning(reporter, WARNING_UNCACHED_GENERATOR, NO_SPAN,
                   "%s: not cached, since a script, a wrapper or a file that the generator reads "
                   "could change unseen; vouch for it with --cache_key=TEXT, such as its version",
                   buffer_finish(&flags).data);
}

bool run_jobs(Generation *g, Reporter *reporter) {
  while (run_round(g))
    continue;

  warn_of_uncached(g, reporter);
  bool succeeded = true;
  FOR_EACH(Job, job, g->jobs, g->job_count) {
    if (job->messages.size)
      job->kind->relay(g, job);
    FOR_EACH(Diagnostic *const, diagnostic, job->reporter.list.items, job->reporter.list.count)
      report_adopt(reporter, *diagnostic);
    succeeded &= job->state == JOB_DONE;
  }
  return succeeded;
}
