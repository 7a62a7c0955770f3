// Running child processes, several at a time, on one thread. Each round starts as many as may run,
// waits until any of their pipes can be served, and serves them all. A child has ended when its
// outputs have.
#include "os/process.h"

#include "base/buffer.h"
#include "os/native_child.h"

// ---- One process ----

typedef struct Job {
  Process *process;
  bool is_searched; // Its file is looked for on the PATH.
  Child *child;     // While it runs.
  bool is_open[STANDARD_STREAM_COUNT];
  Str unsent; // Of the current piece of input.
  size_t next_piece;
  Buffer received[STANDARD_STREAM_COUNT];
} Job;

const char *process_program(Arena *arena, const Process *process) {
  if (process->path)
    return process->path;

  const char *name = process->arguments.items[0];
  return process->is_plugin ? program_find_plugin(arena, name) : program_find(arena, name);
}

static int start(Arena *arena, Job *job) {
  Process *process = job->process;
  process->path = process_program(arena, process);
  int error = process->path ? child_start(arena, process, job->is_searched, &job->child) : ENOENT;
  if (error) {
    process->end = PROCESS_NOT_STARTED;
    process->code = error;
    return error;
  }

  job->is_open[STANDARD_INPUT] = true;
  job->is_open[STANDARD_OUTPUT] = true;
  job->is_open[STANDARD_ERRORS] = process->captures_errors;
  return 0;
}

static bool has_input_to_send(Job *job) {
  while (!job->unsent.size && job->next_piece < job->process->input_count)
    job->unsent = job->process->input[job->next_piece++];
  return job->unsent.size != 0;
}

// These two return 0 or an errno value, which is EAGAIN if the pipe is not ready.
static int send_input(Job *job) {
  while (has_input_to_send(job)) {
    int error = child_send(job->child, &job->unsent);
    if (error)
      return error;
  }

  child_close_input(job->child);
  job->is_open[STANDARD_INPUT] = false;
  return 0;
}

static int receive(Job *job, StandardStream stream) {
  Buffer *bytes = &job->received[stream];
  size_t size;
  int error = child_receive(job->child, stream, buffer_reserve(bytes, PIPE_CHUNK_SIZE), &size);
  if (error)
    return error;

  job->is_open[stream] = size > 0;
  bytes->size += size;
  return bytes->size > PROCESS_OUTPUT_LIMIT ? EFBIG : 0;
}

// Waits for the child. With an `error`, it is stopped first.
static void finish(Job *job, int error) {
  Process *process = job->process;
  int waiting_error = child_finish(job->child, error != 0, process);
  job->child = NULL;

  process->left_input_unread |= has_input_to_send(job);
  if (error || waiting_error) {
    process->end = PROCESS_CUT_OFF;
    process->code = error ? error : waiting_error;
  }
}

// Returns whether the child is still running.
static bool serve(Job *job, int error) {
  for (StandardStream stream = 0; stream < STANDARD_STREAM_COUNT && !error; stream++) {
    if (job->is_open[stream])
      error = stream == STANDARD_INPUT ? send_input(job) : receive(job, stream);
    if (error == EAGAIN)
      error = 0;
  }

  if (!error && (job->is_open[STANDARD_OUTPUT] || job->is_open[STANDARD_ERRORS]))
    return true;
  finish(job, error);
  return false;
}

// ---- Scheduling ----

typedef struct Schedule {
  Arena *arena;
  Job *jobs;
  size_t count, most_at_once;
  const ProcessWatcher *watcher;
  size_t started_count;
  Job **running;
  size_t running_count;
  Child **waited_for; // Room for the child of each that is running.
} Schedule;

static bool is_shortage(int error) {
  return error == EMFILE || error == ENFILE || error == EAGAIN || error == ENOMEM;
}

static void start_more(Schedule *schedule) {
  while (schedule->started_count < schedule->count &&
         schedule->running_count < schedule->most_at_once) {
    Job *job = &schedule->jobs[schedule->started_count];
    int error = start(schedule->arena, job);
    if (is_shortage(error) && schedule->running_count) {
      // It gets its turn when one of the others ends.
      schedule->most_at_once = schedule->running_count;
      return;
    }

    schedule->started_count++;
    if (!error)
      schedule->running[schedule->running_count++] = job;
  }
}

static void serve_running(Schedule *schedule) {
  enum { WATCH_MILLISECONDS = 200 };
  size_t count = schedule->running_count;
  for (size_t i = 0; i < count; i++)
    schedule->waited_for[i] = schedule->running[i]->child;
  int error =
      children_wait(schedule->waited_for, count, schedule->watcher ? WATCH_MILLISECONDS : -1);

  schedule->running_count = 0;
  for (size_t i = 0; i < count; i++)
    if (serve(schedule->running[i], error))
      schedule->running[schedule->running_count++] = schedule->running[i];
}

static void run_schedule(void *context) {
  Schedule *schedule = context;
  const ProcessWatcher *watcher = schedule->watcher;
  schedule->running = ARENA_ARRAY(schedule->arena, Job *, schedule->most_at_once);
  schedule->waited_for = ARENA_ARRAY(schedule->arena, Child *, schedule->most_at_once);

  for (start_more(schedule); schedule->running_count; start_more(schedule)) {
    serve_running(schedule);
    if (watcher)
      watcher->notify(watcher->context, schedule->started_count - schedule->running_count);
  }
}

void process_run_watched(Arena *arena, Process *processes, size_t count, size_t most_at_once,
                         const ProcessWatcher *watcher) {
  Job *jobs = ARENA_ARRAY(arena, Job, count);
  for (size_t i = 0; i < count; i++)
    jobs[i] = (Job){.process = &processes[i],
                    .is_searched = !processes[i].path,
                    .received = {{0}, {.arena = arena}, {.arena = arena}}};

  Schedule schedule = {.arena = arena,
                       .jobs = jobs,
                       .count = count,
                       .most_at_once = MAX(1, MIN(MIN(most_at_once, count), MOST_CHILDREN)),
                       .watcher = watcher};
  if (!arena_guard(arena, run_schedule, &schedule)) {
    FOR_EACH(Job, job, jobs, count)
      if (job->child)
        finish(job, ENOMEM);
    arena_exhausted(arena);
  }

  FOR_EACH(Job, job, jobs, count) {
    job->process->output = buffer_finish(&job->received[STANDARD_OUTPUT]);
    job->process->errors = buffer_finish(&job->received[STANDARD_ERRORS]);
  }
}

bool process_run(Arena *arena, Process *process) {
  process_run_all(arena, process, 1, 1);
  return process_succeeded(process);
}

// ---- Explaining ----

static const char *missing_program_text(const Process *process) {
  if (!process->path)
    return "is not on the PATH";

  FileKind kind = file_status(process->path).kind;
  if (kind == FILE_FOLDER)
    return "is a folder";
  return kind == FILE_MISSING && process->code == ENOENT ? "does not exist" : NULL;
}

const char *process_failure_text(Arena *arena, const Process *process) {
  bool has_started = process->end != PROCESS_NOT_STARTED;
  const char *text = has_started ? NULL : missing_program_text(process);
  if (!text)
    text = child_failure_text(arena, process);
  if (text)
    return text;

  if (process->end == PROCESS_EXITED)
    return str_format(arena, "exited with status %d", process->code).data;
  if (has_started && process->code == EFBIG)
    return "was stopped after writing 2 GiB";
  return str_format(arena, "%s: %s", has_started ? "was stopped" : "could not start",
                    file_error_text(arena, process->code))
      .data;
}
