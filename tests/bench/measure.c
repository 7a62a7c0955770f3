// Runs commands in turn, many times over, and prints what each run cost.
//
//   measure { ROUNDS INPUT PREFIX PROGRAM ARGUMENT... ";" }
//
// A run reads INPUT and writes PREFIX.stdout and PREFIX.stderr; PREFIX.binpb, where a command puts
// its result, is removed first, and the folders PREFIX.out and PREFIX.out.cache are emptied. Each
// prints a line: the command's index, its exit status, wall and CPU microseconds, and peak KiB.
// This is a small program because a child's peak memory starts from its parent's, and because an
// interpreter's own work would drown a run of half a millisecond.
#define _GNU_SOURCE // NOLINT: for wait4() and nftw()
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has it in no header.

enum { MOST_COMMANDS = 16, HEADER_WORDS = 3 };

typedef struct Command {
  long rounds;
  const char *input, *prefix;
  char **arguments;
} Command;

static _Noreturn void fail(const char *problem, const char *subject) {
  fprintf(stderr, "measure: %s %s\n", problem, subject);
  exit(EXIT_FAILURE);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec * 1e6 + (double)time.tv_nsec / 1e3;
}

static double microseconds(struct timeval time) {
  return (double)time.tv_sec * 1e6 + (double)time.tv_usec;
}

// Freeing the last run's files is not part of the next run.
static const char *cleared_path(const Command *command, const char *suffix, char path[PATH_MAX]) {
  snprintf(path, PATH_MAX, "%s.%s", command->prefix, suffix);
  unlink(path);
  return path;
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *place) {
  (void)info, (void)kind;
  return place->level ? remove(path) : 0;
}

static void empty_folder(const Command *command, const char *suffix) {
  char path[PATH_MAX];
  snprintf(path, PATH_MAX, "%s.%s", command->prefix, suffix);
  if (mkdir(path, 0777) != 0 && nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0)
    fail("cannot empty", path);
}

static void run(const Command *command, int index) {
  char path[PATH_MAX];
  cleared_path(command, "binpb", path);
  empty_folder(command, "out");
  empty_folder(command, "out.cache");

  const int creating = O_WRONLY | O_CREAT | O_CLOEXEC;
  int streams[3];
  streams[0] = open(command->input, O_RDONLY | O_CLOEXEC);
  streams[1] = open(cleared_path(command, "stdout", path), creating, 0666);
  streams[2] = open(cleared_path(command, "stderr", path), creating, 0666);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; i++)
    if (streams[i] < 0 || posix_spawn_file_actions_adddup2(&actions, streams[i], i) != 0)
      fail("cannot open the streams of", command->prefix);

  pid_t child;
  int status;
  struct rusage usage;
  double start = now();
  if (posix_spawn(&child, command->arguments[0], &actions, NULL, command->arguments, environ) ||
      wait4(child, &status, 0, &usage) != child)
    fail("cannot run", command->arguments[0]);
  double wall = now() - start;

  posix_spawn_file_actions_destroy(&actions);
  for (int i = 0; i < 3; i++)
    close(streams[i]);
  printf("%d %d %.1f %.1f %ld\n", index,
         WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), wall,
         microseconds(usage.ru_utime) + microseconds(usage.ru_stime), usage.ru_maxrss);
}

int main(int argc, char **argv) {
  Command commands[MOST_COMMANDS];
  int count = 0;
  long most_rounds = 0;
  for (int start = 1, at = 1; at < argc; at++) {
    if (strcmp(argv[at], ";") != 0)
      continue;
    if (count == MOST_COMMANDS || at - start <= HEADER_WORDS)
      fail("cannot take the command at", argv[start]);
    argv[at] = NULL;
    long rounds = strtol(argv[start], NULL, 10);
    commands[count++] =
        (Command){rounds, argv[start + 1], argv[start + 2], argv + start + HEADER_WORDS};
    most_rounds = rounds > most_rounds ? rounds : most_rounds;
    start = at + 1;
  }

  // A command with few rounds is spread evenly among the others' rounds, and the order within a
  // round is shuffled, so that neither drift nor a cold cache always falls on the same one.
  int order[MOST_COMMANDS];
  unsigned seed = 1;
  for (long round = 0; round < most_rounds; round++) {
    for (int i = 0; i < count; i++) {
      order[i] = i;
      int other = rand_r(&seed) % (i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    for (int i = 0; i < count; i++) {
      const Command *command = &commands[order[i]];
      if ((round + 1) * command->rounds / most_rounds > round * command->rounds / most_rounds)
        run(command, order[i]);
    }
  }
  return EXIT_SUCCESS;
}
