// The floor of a job: reads its inputs and writes as many bytes as its output has, on one thread.
//
//   floor OUTPUT SIZE <LIST    where LIST names a file on each line
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char chunk[256 * 1024];

static _Noreturn void fail(const char *subject) {
  perror(subject);
  exit(EXIT_FAILURE);
}

static void read_file(const char *path) {
  int file = open(path, O_RDONLY);
  ssize_t got = file < 0 ? -1 : (ssize_t)sizeof chunk;
  while (got == (ssize_t)sizeof chunk)
    got = read(file, chunk, sizeof chunk);
  if (got < 0)
    fail(path);
  close(file);
}

static void write_file(const char *path, size_t size) {
  int file = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (file < 0)
    fail(path);
  while (size) {
    ssize_t put = write(file, chunk, size < sizeof chunk ? size : sizeof chunk);
    if (put < 0)
      fail(path);
    size -= (size_t)put;
  }
  close(file);
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fputs("usage: floor OUTPUT SIZE <LIST\n", stderr);
    return EXIT_FAILURE;
  }
  for (char path[PATH_MAX]; fgets(path, sizeof path, stdin);) {
    path[strcspn(path, "\n")] = '\0';
    read_file(path);
  }
  write_file(argv[1], (size_t)strtoull(argv[2], NULL, 10));
  return EXIT_SUCCESS;
}
