// Child processes: posix_spawn(), and one poll() loop that serves the pipes of them all.
#define _GNU_SOURCE // NOLINT: for F_SETPIPE_SZ
#include "os/process.h"

#include "base/buffer.h"
#include "os/file.h"
#include "os/posix/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has it in no header.

enum { STREAM_COUNT = 3, USUAL_PIPE_SIZE = 64 * 1024, LARGE_PIPE_SIZE = 1024 * 1024 };

// Starting.

typedef struct Child {
  Process *process;
  bool is_searched; // Its file is looked for on the PATH.
  Undo running;
  // The ends of its pipes by its own descriptor numbers, or -1. We keep its end of the input open:
  // then a write never raises SIGPIPE, and what it left unread can be counted.
  int ours[STREAM_COUNT], theirs[STREAM_COUNT];
  Str unsent; // Of the current piece of input.
  size_t next_piece;
  Buffer received[STREAM_COUNT];
} Child;

static void close_end(int *descriptor) {
  if (*descriptor >= 0)
    close(*descriptor);
  *descriptor = -1;
}

static void close_pipes(Child *child) {
  for (int stream = 0; stream < STREAM_COUNT; stream++) {
    close_end(&child->ours[stream]);
    close_end(&child->theirs[stream]);
  }
}

static int open_pipe(Child *child, int stream) {
  int ends[2];
  if (pipe(ends) != 0)
    return errno;
  child->ours[stream] = ends[stream == STDIN_FILENO];
  child->theirs[stream] = ends[stream != STDIN_FILENO];
  fcntl(ends[0], F_SETFD, FD_CLOEXEC);
  fcntl(ends[1], F_SETFD, FD_CLOEXEC);
  fcntl(child->ours[stream], F_SETFL, O_NONBLOCK);
  return 0;
}

static bool sets_variable(const TextList *variables, const char *setting) {
  size_t name_size = strcspn(setting, "=");
  FOR_EACH(const char *const, variable, variables->items, variables->count)
    if (strncmp(*variable, setting, name_size + 1) == 0)
      return true;
  return false;
}

static char *const *environment_for(Arena *arena, const Process *process) {
  TextList all = {0};
  FOR_EACH(const char *const, variable, process->variables.items, process->variables.count)
    VECTOR_PUSH(arena, &all, *variable);
  for (char **setting = environ; setting && *setting; setting++)
    if (!sets_variable(&process->variables, *setting))
      VECTOR_PUSH(arena, &all, *setting);
  VECTOR_PUSH(arena, &all, NULL);
  return (char *const *)all.items;
}

static int spawn(Child *child, const char *path, const char **arguments, char *const *environment) {
  posix_spawn_file_actions_t actions;
  int error = posix_spawn_file_actions_init(&actions);
  if (error)
    return error;
  for (int stream = 0; stream < STREAM_COUNT && !error; stream++)
    if (child->theirs[stream] >= 0)
      error = posix_spawn_file_actions_adddup2(&actions, child->theirs[stream], stream);
  pid_t id = 0;
  interrupt_defer();
  if (!error)
    error = posix_spawn(&id, path, &actions, NULL, (char *const *)arguments, environment);
  if (!error)
    undo_add(&child->running, (Undo){.kind = UNDO_PROCESS, .process = id});
  interrupt_allow();
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

static int launch(Arena *arena, Child *child) {
  Process *process = child->process;
  bool is_searched = child->is_searched;
  if (is_searched)
    process->path = program_find(arena, process->arguments.items[0]);
  if (!process->path)
    return ENOENT;
  for (int stream = 0; stream <= (process->captures_errors ? STDERR_FILENO : STDOUT_FILENO);
       stream++) {
    int error = open_pipe(child, stream);
    if (error)
      return error;
  }
  const char **arguments = ARENA_ARRAY(arena, const char *, process->arguments.count + 2);
  for (size_t i = 0; i < process->arguments.count; i++)
    arguments[i + 1] = process->arguments.items[i];
  char *const *environment = environment_for(arena, process);
  int error = spawn(child, process->path, arguments + 1, environment);
  if (error != ENOEXEC || !is_searched)
    return error;
  // As for execvp(), a file on the PATH that has no #! line is a shell script.
  arguments[0] = "/bin/sh";
  arguments[1] = process->path;
  return spawn(child, arguments[0], arguments, environment);
}

static int start(Arena *arena, Child *child) {
  int error = launch(arena, child);
  if (error) {
    child->process->end = PROCESS_NOT_STARTED;
    child->process->code = error;
    close_pipes(child);
  }
  close_end(&child->theirs[STDOUT_FILENO]);
  close_end(&child->theirs[STDERR_FILENO]);
  return error;
}

// Serving the pipes.

static void enlarge_pipe(int descriptor) {
#ifdef F_SETPIPE_SZ
  fcntl(descriptor, F_SETPIPE_SZ, LARGE_PIPE_SIZE);
#else
  (void)descriptor;
#endif
}

static bool has_input_to_send(Child *child) {
  while (!child->unsent.size && child->next_piece < child->process->input_count) {
    child->unsent = child->process->input[child->next_piece++];
    if (child->unsent.size > USUAL_PIPE_SIZE)
      enlarge_pipe(child->ours[STDIN_FILENO]);
  }
  return child->unsent.size != 0;
}

// These two return 0 or an errno value.
static int send_input(Child *child) {
  while (has_input_to_send(child)) {
    ssize_t sent = write(child->ours[STDIN_FILENO], child->unsent.data,
                         MIN(child->unsent.size, (size_t)LARGE_PIPE_SIZE));
    if (sent < 0)
      return errno == EAGAIN || errno == EINTR ? 0 : errno;
    child->unsent = str_drop(child->unsent, (size_t)sent);
  }
  close_end(&child->ours[STDIN_FILENO]);
  return 0;
}

static int receive(Child *child, int stream) {
  Buffer *bytes = &child->received[stream];
  ssize_t got = read(child->ours[stream], buffer_reserve(bytes, USUAL_PIPE_SIZE), USUAL_PIPE_SIZE);
  if (got < 0)
    return errno == EAGAIN || errno == EINTR ? 0 : errno;
  if (got == 0)
    close_end(&child->ours[stream]);
  bytes->size += (size_t)got;
  return bytes->size > PROCESS_OUTPUT_LIMIT ? EFBIG : 0;
}

// Waits for the child. With an `error`, it is stopped first.
static void finish(Child *child, int error) {
  Process *process = child->process;
  if (error)
    kill(child->running.process, SIGKILL);
  bool has_unsent = has_input_to_send(child);
  close_end(&child->ours[STDIN_FILENO]);
  int status = 0;
  while (waitpid(child->running.process, &status, 0) < 0 && !error)
    error = errno == EINTR ? 0 : errno;
  interrupt_defer();
  undo_cancel(&child->running);
  interrupt_allow();

  int unread = 0;
  ioctl(child->theirs[STDIN_FILENO], FIONREAD, &unread);
  close_pipes(child);
  process->left_input_unread = has_unsent || unread > 0;
  process->end = error ? PROCESS_CUT_OFF : WIFEXITED(status) ? PROCESS_EXITED : PROCESS_KILLED;
  process->code = error ? error : WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
}

// Returns whether the child is still running.
static bool serve(Child *child, const struct pollfd *polls, int error) {
  for (int stream = 0; stream < STREAM_COUNT && !error; stream++)
    if (polls[stream].revents)
      error = stream == STDIN_FILENO ? send_input(child) : receive(child, stream);
  if (!error && (child->ours[STDOUT_FILENO] >= 0 || child->ours[STDERR_FILENO] >= 0))
    return true;
  finish(child, error);
  return false;
}

// Scheduling.

typedef struct Schedule {
  Arena *arena;
  Child *children;
  size_t count, most_at_once;
  const ProcessWatcher *watcher;
  size_t started_count;
  Child **running;
  size_t running_count;
  struct pollfd *polls; // STREAM_COUNT for each that is running.
} Schedule;

static bool is_shortage(int error) {
  return error == EMFILE || error == ENFILE || error == EAGAIN || error == ENOMEM;
}

static void start_more(Schedule *schedule) {
  while (schedule->started_count < schedule->count &&
         schedule->running_count < schedule->most_at_once) {
    Child *child = &schedule->children[schedule->started_count];
    int error = start(schedule->arena, child);
    if (is_shortage(error) && schedule->running_count) {
      // It gets its turn when one of the others ends.
      schedule->most_at_once = schedule->running_count;
      return;
    }

    schedule->started_count++;
    if (!error)
      schedule->running[schedule->running_count++] = child;
  }
}

static void serve_running(Schedule *schedule) {
  enum { WATCH_MILLISECONDS = 200 };
  size_t count = schedule->running_count;
  struct pollfd *polls = schedule->polls;
  for (size_t i = 0; i < count; i++)
    for (int stream = 0; stream < STREAM_COUNT; stream++)
      polls[i * STREAM_COUNT + (size_t)stream] =
          (struct pollfd){.fd = schedule->running[i]->ours[stream],
                          .events = stream == STDIN_FILENO ? POLLOUT : POLLIN};

  int ready =
      poll(polls, (nfds_t)(count * STREAM_COUNT), schedule->watcher ? WATCH_MILLISECONDS : -1);
  int error = ready < 0 && errno != EINTR ? errno : 0;

  schedule->running_count = 0;
  for (size_t i = 0; i < count; i++)
    if (serve(schedule->running[i], &polls[i * STREAM_COUNT], error))
      schedule->running[schedule->running_count++] = schedule->running[i];
}

static void run_schedule(void *context) {
  Schedule *schedule = context;
  const ProcessWatcher *watcher = schedule->watcher;
  schedule->running = ARENA_ARRAY(schedule->arena, Child *, schedule->most_at_once);
  schedule->polls =
      ARENA_ARRAY(schedule->arena, struct pollfd, schedule->most_at_once * STREAM_COUNT);

  for (start_more(schedule); schedule->running_count; start_more(schedule)) {
    serve_running(schedule);
    if (watcher)
      watcher->notify(watcher->context, schedule->started_count - schedule->running_count);
  }
}

void process_run_watched(Arena *arena, Process *processes, size_t count, size_t most_at_once,
                         const ProcessWatcher *watcher) {
  // If our parent ignores SIGCHLD then so do we, and exit statuses would be thrown away.
  sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);

  Child *children = ARENA_ARRAY(arena, Child, count);
  for (size_t i = 0; i < count; i++)
    children[i] = (Child){.process = &processes[i],
                          .is_searched = !processes[i].path,
                          .ours = {-1, -1, -1},
                          .theirs = {-1, -1, -1},
                          .received = {{0}, {.arena = arena}, {.arena = arena}}};

  Schedule schedule = {.arena = arena,
                       .children = children,
                       .count = count,
                       .most_at_once = MAX(1, MIN(most_at_once, count)),
                       .watcher = watcher};
  if (!arena_guard(arena, run_schedule, &schedule)) {
    FOR_EACH(Child, child, children, count) {
      if (child->running.kind == UNDO_PROCESS)
        finish(child, ENOMEM);
      close_pipes(child);
    }
    arena_exhausted(arena);
  }

  FOR_EACH(Child, child, children, count) {
    child->process->output = buffer_finish(&child->received[STDOUT_FILENO]);
    child->process->errors = buffer_finish(&child->received[STDERR_FILENO]);
  }
}

bool process_run(Arena *arena, Process *process) {
  process_run_all(arena, process, 1, 1);
  return process_succeeded(process);
}

// Explaining.

// What env and the shells exit with when a command does not exist.
enum { NOT_FOUND_STATUS = 127 };

// The system says "no such file" of a script whose interpreter is missing.
static const char *interpreter_failure_text(Arena *arena, const char *path) {
  char start[256];
  Str line = str_before((Str){start, file_read_start(path, start, sizeof start)}, '\n');
  if (!str_starts_with(line, STR("#!")))
    return "needs a loader that does not exist, so it was built for another system";
  if (str_ends_with(line, STR("\r")))
    return "has a carriage return at the end of its #! line; save it with LF line ends";

  Str interpreter = str_before(str_before(str_trim(str_drop(line, 2)), ' '), '\t');
  return str_format(arena, "needs the interpreter \"%.*s\", which does not exist",
                    STR_ARG(interpreter))
      .data;
}

static const char *start_failure_text(Arena *arena, const Process *process) {
  if (!process->path)
    return "is not on the PATH";
  FileKind kind = file_status(process->path).kind;
  if (kind == FILE_FOLDER)
    return "is a folder";
  if (process->code == ENOENT)
    return kind == FILE_MISSING ? "does not exist" : interpreter_failure_text(arena, process->path);
  if (process->code == EACCES)
    return "is not executable";
  if (process->code == ENOEXEC)
    return "is neither a program for this system nor a script with a #! line";
  return str_format(arena, "could not start: %s", file_error_text(arena, process->code)).data;
}

// With "#!/usr/bin/env NAME" the script does start, and it is env that fails.
static const char *env_failure_text(Arena *arena, const Process *process) {
  char start[256];
  Str line = str_before((Str){start, file_read_start(process->path, start, sizeof start)}, '\n');
  if (str_starts_with(line, STR("#!")) && str_ends_with(line, STR("\r")))
    return interpreter_failure_text(arena, process->path);

  size_t env = str_starts_with(line, STR("#!")) ? str_find(line, STR("/env ")) : STR_NOT_FOUND;
  Str name = env == STR_NOT_FOUND ? STR("") : str_trim(str_drop(line, env + strlen("/env ")));
  name = str_copy(arena, str_before(str_without(name, STR("-S ")), ' '));
  if (name.size && !program_find(arena, name.data))
    return str_format(arena, "needs the interpreter \"%s\", which is not on the PATH", name.data)
        .data;
  return str_format(arena, "exited with status %d", process->code).data;
}

static const char *signal_text(Arena *arena, int number) {
  static const struct {
    int number;
    const char *text;
  } TEXTS[] = {
      {SIGABRT, "crashed (SIGABRT)"},    {SIGBUS, "crashed (SIGBUS)"},
      {SIGFPE, "crashed (SIGFPE)"},      {SIGILL, "crashed (SIGILL)"},
      {SIGSEGV, "crashed (SIGSEGV)"},    {SIGINT, "was killed (SIGINT)"},
      {SIGKILL, "was killed (SIGKILL)"}, {SIGTERM, "was killed (SIGTERM)"},
  };
  for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
    if (TEXTS[i].number == number)
      return TEXTS[i].text;
  return str_format(arena, "was killed (signal %d)", number).data;
}

const char *process_failure_text(Arena *arena, const Process *process) {
  if (process->end == PROCESS_NOT_STARTED)
    return start_failure_text(arena, process);
  if (process->end == PROCESS_KILLED)
    return signal_text(arena, process->code);
  if (process->end == PROCESS_EXITED && process->code == NOT_FOUND_STATUS)
    return env_failure_text(arena, process);
  if (process->end == PROCESS_EXITED)
    return str_format(arena, "exited with status %d", process->code).data;
  if (process->code == EFBIG)
    return "was stopped after writing 2 GiB";
  return str_format(arena, "was stopped: %s", file_error_text(arena, process->code)).data;
}
