// Staged outputs. A file is written under a temporary name beside its target, and then renamed.
// Nothing is flushed to the disk: outputs can be made again, and a flush would take longer than
// most compilations.
#define _GNU_SOURCE // NOLINT: for syscall()
#include "os/output.h"

#include "base/path.h"
#include "os/file.h"
#include "os/posix/attributes.h"
#include "os/posix/interrupt.h"
#include "os/posix/overwrite.h"
#include "os/terminal.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/syscall.h>
#endif

enum { MOST_LINKS = 40, MOST_NAME_ATTEMPTS = 100 };

typedef enum Route {
  ROUTE_STREAM,    // A pipe or a device, written at once.
  ROUTE_CREATE,    // A temporary file that takes a free name.
  ROUTE_REPLACE,   // A temporary file that takes the place of the old one.
  ROUTE_OVERWRITE, // Bytes held in memory, for a file that a new one could not stand in for.
  ROUTE_FOLDER,    // A new folder.
  ROUTE_SCRATCH,   // A file or folder that is never kept.
} Route;

struct Output {
  const char *path;   // As given.
  const char *target; // With symbolic links followed.
  Route route;
  int descriptor; // Or -1.
  int error;
  bool can_roll_back; // It is in place, and the old file, if any, has the temporary name.
  Undo temporary;
  char *held; // For ROUTE_OVERWRITE. From malloc(), since the writer may be any thread.
  size_t held_size, held_capacity;
};

static Output *add_output(OutputBatch *batch, const char *path, Route route) {
  Output *output = ARENA_NEW(batch->arena, Output);
  path = str_copy(batch->arena, str_from(path)).data;
  *output = (Output){.path = path, .target = path, .route = route, .descriptor = -1};
  VECTOR_PUSH(batch->arena, &batch->outputs, output);
  return output;
}

// Opening.

// The open descriptor that a name such as /dev/stdout stands for, or -1.
static int descriptor_named(const char *path) {
  if (strcmp(path, "/dev/stdout") == 0)
    return STDOUT_FILENO;
  if (strcmp(path, "/dev/stderr") == 0)
    return STDERR_FILENO;
  Str folder = path_through_last_slash(str_from(path));
  if (!str_is(folder, "/dev/fd/") && !str_is(folder, "/proc/self/fd/"))
    return -1;
  char *end;
  long number = strtol(path + folder.size, &end, 10);
  return end != path + folder.size && !*end && number >= 0 && number <= INT_MAX ? (int)number : -1;
}

// Links under /proc lead to open files, whatever their text says.
static bool names_open_file(const char *path) {
  return descriptor_named(path) >= 0 ||
         (str_starts_with(str_from(path), STR("/proc/")) &&
          str_ends_with(path_through_last_slash(str_from(path)), STR("/fd/")));
}

// Moves `target` along symbolic links, and describes what is there. ENOENT means a free name.
static int follow_links(Arena *arena, Output *output, struct stat *info) {
  for (int hops = 0; hops < MOST_LINKS; hops++) {
    if (names_open_file(output->target)) {
      *info = (struct stat){.st_mode = S_IFIFO};
      return 0;
    }
    if (lstat(output->target, info) != 0)
      return errno;
    if (!S_ISLNK(info->st_mode))
      return 0;
    // The system may forbid following a stranger's link in a shared folder.
    if (stat(output->target, info) != 0 && errno != ENOENT)
      return errno;
    char text[PATH_MAX];
    ssize_t size = readlink(output->target, text, sizeof text);
    if (size <= 0)
      return size ? errno : EINVAL;
    Str folder = text[0] == '/' ? STR("") : path_through_last_slash(str_from(output->target));
    output->target = str_format(arena, "%.*s%.*s", STR_ARG(folder), (int)size, text).data;
  }
  return ELOOP;
}

// A descriptor is shared, not opened again, so that `>> file` appends and a socket works.
static int open_stream(Output *output) {
  int named = descriptor_named(output->target);
  output->descriptor = named >= 0 ? fcntl(named, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                                  : open(output->target, O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC);
  return errno_unless(output->descriptor >= 0);
}

static int open_temporary(OutputBatch *batch, Output *output, mode_t mode) {
  int error = EEXIST;
  for (int attempt = 0; error == EEXIST && attempt < MOST_NAME_ATTEMPTS; attempt++) {
    Str name = str_format(batch->arena, "%.*s.cproto-%ld-%zu-%d.tmp",
                          STR_ARG(path_through_last_slash(str_from(output->target))),
                          (long)getpid(), batch->outputs.count, attempt);
    interrupt_defer();
    output->descriptor = open(name.data, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    error = errno_unless(output->descriptor >= 0);
    if (!error)
      undo_add(&output->temporary, (Undo){.kind = UNDO_FILE, .path = name.data});
    interrupt_allow();
  }
  return error;
}

static int open_replacement(OutputBatch *batch, Output *output, const struct stat *old) {
  // Renaming would get past a file's write protection.
  if (access(output->target, W_OK) != 0)
    return errno;
  output->route = ROUTE_OVERWRITE;
  if (old->st_nlink > 1)
    return 0;
  int error = open_temporary(batch, output, old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  if (error)
    return error == EACCES || error == EPERM || error == EROFS ? 0 : error;
  if (attributes_copy(batch->arena, output->target, old, output->descriptor))
    output->route = ROUTE_REPLACE;
  return 0;
}

Output *output_open(OutputBatch *batch, const char *path) {
  Output *output = add_output(batch, path, ROUTE_STREAM);
  struct stat info;
  output->error = follow_links(batch->arena, output, &info);
  if (output->error == ENOENT) {
    output->route = ROUTE_CREATE;
    output->error = open_temporary(batch, output, 0666);
  } else if (!output->error) {
    output->error =
        S_ISREG(info.st_mode) ? open_replacement(batch, output, &info) : open_stream(output);
  }
  return output;
}

// Writing.

static int hold(Output *output, Str bytes) {
  size_t size = output->held_size + bytes.size;
  if (size > output->held_capacity) {
    size_t capacity = MAX(size, 2 * output->held_capacity);
    char *larger = realloc(output->held, capacity);
    if (!larger)
      return ENOMEM;
    output->held = larger;
    output->held_capacity = capacity;
  }
  memcpy(output->held + output->held_size, bytes.data, bytes.size);
  output->held_size = size;
  return 0;
}

bool output_write(void *output, Str bytes) {
  Output *to = output;
  if (!to->error && bytes.size)
    to->error = to->route == ROUTE_OVERWRITE ? hold(to, bytes) : file_write(to->descriptor, bytes);
  return !to->error;
}

static int close_output(Output *output) {
  if (output->descriptor < 0)
    return output->error;

  // A network file system may report a full disk only now.
  if (close(output->descriptor) != 0 && !output->error)
    output->error = errno;
  output->descriptor = -1;
  return output->error;
}

int output_stage(OutputBatch *batch, const char *path, Str bytes) {
  Output *output = output_open(batch, path);
  output_write(output, bytes);
  return close_output(output);
}

// Folders and scratch files.

int output_make_folder(OutputBatch *batch, const char *path) {
  Output *output = add_output(batch, path, ROUTE_FOLDER);
  interrupt_defer();
  if (mkdir(path, 0777) == 0)
    undo_add(&output->temporary, (Undo){.kind = UNDO_FOLDER, .path = output->path});
  else if (errno != EEXIST)
    output->error = errno;
  interrupt_allow();
  return output->error;
}

int output_scratch_folder(OutputBatch *batch, const char *stem, const char **path) {
  const char *parent = terminal_variable("TMPDIR");
  *path = *parent ? parent : "/tmp";
  Output *output =
      add_output(batch, str_format(batch->arena, "%s/%sXXXXXX", *path, stem).data, ROUTE_SCRATCH);
  interrupt_defer();
  int error = errno_unless(mkdtemp((char *)output->path) != NULL);
  if (!error) {
    *path = output->path;
    undo_add(&output->temporary, (Undo){.kind = UNDO_FOLDER, .path = *path});
  }
  interrupt_allow();
  return error;
}

const char *output_scratch_file(OutputBatch *batch, const char *folder, const char *name) {
  Output *output =
      add_output(batch, str_format(batch->arena, "%s/%s", folder, name).data, ROUTE_SCRATCH);
  interrupt_defer();
  undo_add(&output->temporary, (Undo){.kind = UNDO_FILE, .path = output->path});
  interrupt_allow();
  return output->path;
}

// Committing.

// Swaps two names, where the system can. Unlike a rename over the old file this can be taken back,
// and ext4 does not start to flush the new file for it.
static bool exchange(const char *a, const char *b) {
#ifdef SYS_renameat2
  enum { EXCHANGE_FLAG = 2 }; // RENAME_EXCHANGE, which not every C library has.
  return syscall(SYS_renameat2, AT_FDCWD, a, AT_FDCWD, b, EXCHANGE_FLAG) == 0;
#else
  (void)a;
  (void)b;
  return false;
#endif
}

static int put_in_place(Output *output) {
  const char *temporary = output->temporary.path;
  if (output->route == ROUTE_OVERWRITE)
    return overwrite_with_bytes(output->target, (Str){output->held, output->held_size});
  if (output->route != ROUTE_CREATE && output->route != ROUTE_REPLACE)
    return 0;
  if (output->route == ROUTE_REPLACE && exchange(temporary, output->target)) {
    output->can_roll_back = true;
    return 0;
  }
  // A file that is mounted by itself, as into a container, cannot be renamed over.
  if (rename(temporary, output->target) != 0)
    return errno == EBUSY ? overwrite_with_file(output->target, temporary) : errno;
  undo_cancel(&output->temporary);
  output->can_roll_back = output->route == ROUTE_CREATE;
  return 0;
}

static void roll_back(const Output *output) {
  if (output->can_roll_back && output->route == ROUTE_CREATE)
    unlink(output->target);
  else if (output->can_roll_back)
    exchange(output->temporary.path, output->target);
}

// Newest first, so that folders are empty when their turn comes. Signals must be deferred.
static void end_batch(OutputBatch *batch, bool succeeded) {
  while (batch->outputs.count) {
    Output *output = batch->outputs.items[--batch->outputs.count];
    free(output->held);
    close_output(output);
    if (!succeeded)
      roll_back(output);
    if (succeeded && output->route == ROUTE_FOLDER)
      undo_cancel(&output->temporary);
    else
      undo_now(&output->temporary);
  }
}

// Takes `step` on each output, as far as the first that fails.
static int for_each_output(OutputBatch *batch, int (*step)(Output *)) {
  for (size_t i = 0; i < batch->outputs.count; i++) {
    int error = step(batch->outputs.items[i]);
    if (error) {
      batch->failed_path = batch->outputs.items[i]->path;
      return error;
    }
  }
  return 0;
}

int output_commit(OutputBatch *batch) {
  if (!batch->outputs.count)
    return 0;
  int error = for_each_output(batch, close_output);
  interrupt_defer();
  if (!error)
    error = for_each_output(batch, put_in_place);
  end_batch(batch, !error);
  interrupt_allow();
  return error;
}

void output_abandon(OutputBatch *batch) {
  if (!batch->outputs.count)
    return;
  interrupt_defer();
  end_batch(batch, false);
  interrupt_allow();
}
