// Child processes through posix_spawn(), with pipes that do not block and are watched by poll().
#define _GNU_SOURCE // NOLINT: for F_SETPIPE_SZ
#include "os/interrupt.h"
#include "os/native_child.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron()) // A shared library cannot link to the variable.
#else
extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has it in no header.
#endif

enum { LARGE_PIPE_SIZE = 1024 * 1024 };

struct Child {
  Undo running;
  // The ends of its pipes by its own descriptor numbers, or -1. We keep its end of the input open:
  // then a write never raises SIGPIPE, and what it left unread can be counted.
  int ours[STANDARD_STREAM_COUNT], theirs[STANDARD_STREAM_COUNT];
  bool is_ready[STANDARD_STREAM_COUNT];
  bool has_large_pipe;
};

// ---- Starting ----

static void close_end(int *descriptor) {
  if (*descriptor >= 0)
    close(*descriptor);
  *descriptor = -1;
}

static void close_pipes(Child *child) {
  for (int stream = 0; stream < STANDARD_STREAM_COUNT; stream++) {
    close_end(&child->ours[stream]);
    close_end(&child->theirs[stream]);
  }
}

static int open_pipe(Child *child, int stream) {
  int ends[2];
  if (pipe(ends) != 0)
    return errno;

  child->ours[stream] = ends[stream == STANDARD_INPUT];
  child->theirs[stream] = ends[stream != STANDARD_INPUT];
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
  for (int stream = 0; stream < STANDARD_STREAM_COUNT && !error; stream++)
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

int child_start(Arena *arena, const Process *process, bool was_searched, Child **started) {
  Child *child = ARENA_NEW(arena, Child);
  *child = (Child){.ours = {-1, -1, -1}, .theirs = {-1, -1, -1}};
  char *const *environment = environment_for(arena, process);
  // The first place is kept for a shell.
  const char **arguments = ARENA_ARRAY(arena, const char *, process->arguments.count + 2);
  for (size_t i = 0; i < process->arguments.count; i++)
    arguments[i + 1] = process->arguments.items[i];

  // If our parent ignores SIGCHLD then so do we, and exit statuses would be thrown away.
  sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);

  int error = 0;
  int last_stream = process->captures_errors ? STANDARD_ERRORS : STANDARD_OUTPUT;
  for (int stream = 0; stream <= last_stream && !error; stream++)
    error = open_pipe(child, stream);
  if (!error)
    error = spawn(child, process->path, arguments + 1, environment);

  // As for execvp(), a file on the PATH that has no #! line is a shell script.
  if (error == ENOEXEC && was_searched) {
    arguments[0] = "/bin/sh";
    arguments[1] = process->path;
    error = spawn(child, arguments[0], arguments, environment);
  }

  close_end(&child->theirs[STANDARD_OUTPUT]);
  close_end(&child->theirs[STANDARD_ERRORS]);
  if (error)
    close_pipes(child);
  *started = error ? NULL : child;
  return error;
}

// ---- Serving the pipes ----

int children_wait(Child *const *children, size_t count, int milliseconds) {
  struct pollfd polls[MOST_CHILDREN * STANDARD_STREAM_COUNT];
  size_t poll_count = count * STANDARD_STREAM_COUNT;
  for (size_t i = 0; i < poll_count; i++) {
    size_t stream = i % STANDARD_STREAM_COUNT;
    polls[i] = (struct pollfd){.fd = children[i / STANDARD_STREAM_COUNT]->ours[stream],
                               .events = stream == STANDARD_INPUT ? POLLOUT : POLLIN};
  }

  if (poll(polls, (nfds_t)poll_count, milliseconds) < 0 && errno != EINTR)
    return errno;

  for (size_t i = 0; i < poll_count; i++)
    children[i / STANDARD_STREAM_COUNT]->is_ready[i % STANDARD_STREAM_COUNT] =
        polls[i].revents != 0;
  return 0;
}

static void enlarge_input_pipe(Child *child) {
#ifdef F_SETPIPE_SZ
  fcntl(child->ours[STANDARD_INPUT], F_SETPIPE_SZ, LARGE_PIPE_SIZE);
#endif
  child->has_large_pipe = true;
}

static int pipe_error(void) {
  return errno == EINTR ? EAGAIN : errno;
}

int child_send(Child *child, Str *unsent) {
  if (!child->is_ready[STANDARD_INPUT])
    return EAGAIN;
  if (unsent->size > PIPE_CHUNK_SIZE && !child->has_large_pipe)
    enlarge_input_pipe(child);

  ssize_t sent =
      write(child->ours[STANDARD_INPUT], unsent->data, MIN(unsent->size, (size_t)LARGE_PIPE_SIZE));
  if (sent < 0)
    return pipe_error();
  *unsent = str_drop(*unsent, (size_t)sent);
  return 0;
}

void child_close_input(Child *child) {
  close_end(&child->ours[STANDARD_INPUT]);
}

int child_receive(Child *child, StandardStream stream, char *bytes, size_t *size) {
  if (!child->is_ready[stream])
    return EAGAIN;

  ssize_t got = read(child->ours[stream], bytes, PIPE_CHUNK_SIZE);
  if (got < 0)
    return pipe_error();
  if (got == 0)
    close_end(&child->ours[stream]);
  *size = (size_t)got;
  return 0;
}

// ---- Ending ----

int child_finish(Child *child, bool stops, Process *process) {
  if (stops)
    kill(child->running.process, SIGKILL);
  child_close_input(child);

  int status = 0;
  int error = EINTR;
  while (error == EINTR)
    error = errno_unless(waitpid(child->running.process, &status, 0) >= 0);
  interrupt_defer();
  undo_cancel(&child->running);
  interrupt_allow();

  int unread = 0;
  ioctl(child->theirs[STANDARD_INPUT], FIONREAD, &unread);
  close_pipes(child);

  process->left_input_unread = unread > 0;
  process->end = WIFEXITED(status) ? PROCESS_EXITED : PROCESS_KILLED;
  process->code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
  return error;
}
