// Staged outputs. A file is written under a temporary name beside its target, and renamed when the
// whole batch is ready:
//
//   output_stage("gen/a.py")   writes gen/.cproto-PID-1-0.tmp
//   output_stage("gen/b.py")   writes gen/.cproto-PID-2-0.tmp
//   output_commit()            gives each its name, by a swap that it can take back if the next
//   fails
//
// Not every target can be treated so, and an output's Route says how it gets there. Only sources
// are flushed to the disk: the rest can be made again, and a flush takes longer than most
// compilations.
#define _GNU_SOURCE // NOLINT: for syscall()
#include "os/output.h"

#include "base/path.h"
#include "os/file.h"
#include "os/posix/attributes.h"
#include "os/posix/interrupt.h"
#include "os/posix/overwrite.h"
#include "os/terminal.h"
#include "os/threads.h"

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
  ROUTE_UNCHANGED, // Nothing is written, since the file has the bytes already.
  ROUTE_STALE,     // Nothing is written, though it lacks them.
} Route;

struct Output {
  const char *path;   // As given.
  const char *target; // With symbolic links followed.
  size_t number;      // In its batch, from 1.
  Route route;
  int descriptor; // Or -1.
  int error;
  bool can_roll_back; // It is in place, and the old file, if any, has the temporary name.
  bool is_source;
  bool lost_original; // It is in place, and only `original` has the old bytes.
  Str original;       // Of a source.
  Undo temporary;
  char *held; // For ROUTE_OVERWRITE. From malloc(), since the writer may be any thread.
  size_t held_size, held_capacity;
};

static Output *add_output(OutputBatch *batch, const char *path, Route route) {
  Output *output = ARENA_NEW(batch->arena, Output);
  path = str_copy(batch->arena, str_from(path)).data;
  *output = (Output){.path = path,
                     .target = path,
                     .number = batch->outputs.count + 1,
                     .route = route,
                     .descriptor = -1};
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

static int open_temporary(Arena *arena, Output *output, mode_t mode) {
  int error = EEXIST;
  for (int attempt = 0; error == EEXIST && attempt < MOST_NAME_ATTEMPTS; attempt++) {
    Str name = str_format(arena, "%.*s.cproto-%ld-%zu-%d.tmp",
                          STR_ARG(path_through_last_slash(str_from(output->target))),
                          (long)getpid(), output->number, attempt);
    interrupt_defer();
    output->descriptor = open(name.data, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    error = errno_unless(output->descriptor >= 0);
    if (!error)
      undo_add(&output->temporary, (Undo){.kind = UNDO_FILE, .path = name.data});
    interrupt_allow();
  }
  return error;
}

static int open_replacement(Arena *arena, Output *output, const struct stat *old) {
  // Renaming would get past a file's write protection.
  if (access(output->target, W_OK) != 0)
    return errno;
  output->route = ROUTE_OVERWRITE;
  if (old->st_nlink > 1)
    return 0;
  int error = open_temporary(arena, output, old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  if (error)
    return error == EACCES || error == EPERM || error == EROFS ? 0 : error;
  if (attributes_copy(arena, output->target, old, output->descriptor))
    output->route = ROUTE_REPLACE;
  return 0;
}

static void open_output(Arena *arena, Output *output) {
  struct stat info;
  output->error = follow_links(arena, output, &info);
  if (output->error == ENOENT) {
    output->route = ROUTE_CREATE;
    output->error = open_temporary(arena, output, 0666);
  } else if (!output->error) {
    output->error =
        S_ISREG(info.st_mode) ? open_replacement(arena, output, &info) : open_stream(output);
  }
}

Output *output_open(OutputBatch *batch, const char *path) {
  Output *output = add_output(batch, path, ROUTE_STREAM);
  open_output(batch->arena, output);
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

  if (output->is_source && !output->error)
    output->error = file_flush(output->descriptor);

  // A network file system may report a full disk only now.
  if (close(output->descriptor) != 0 && !output->error)
    output->error = errno;
  output->descriptor = -1;
  return output->error;
}

static int stage(Arena *arena, OutputMode mode, Output *output, Str bytes) {
  if (mode != OUTPUT_REPLACES && file_holds(output->path, bytes)) {
    output->route = ROUTE_UNCHANGED;
  } else if (mode == OUTPUT_ONLY_COMPARES) {
    output->route = ROUTE_STALE;
  } else {
    open_output(arena, output);
    output_write(output, bytes);
  }
  return close_output(output);
}

int output_stage(OutputBatch *batch, const char *path, Str bytes) {
  return stage(batch->arena, batch->mode, add_output(batch, path, ROUTE_STREAM), bytes);
}

typedef struct Staging {
  const OutputBatch *batch;
  size_t first; // The output of `files[0]`.
  OutputFile *files;
} Staging;

static void stage_item(void *context, Arena *arena, size_t item) {
  const Staging *staging = context;
  OutputFile *file = &staging->files[item];
  Output *output = staging->batch->outputs.items[staging->first + item];
  file->error = stage(arena, staging->batch->mode, output, file->bytes);
}

// Another thread may have held the last descriptor.
static bool lacked_descriptor(const OutputFile *file) {
  return file->error == EMFILE || file->error == ENFILE;
}

void output_stage_all(OutputBatch *batch, OutputFile *files, size_t count, unsigned jobs) {
  enum { FILES_PER_THREAD = 32 };
  Staging staging = {batch, batch->outputs.count, files};
  FOR_EACH(const OutputFile, file, files, count)
    add_output(batch, file->path, ROUTE_STREAM);

  threads_for_each(batch->arena, threads_for(count / FILES_PER_THREAD, jobs), count, stage_item,
                   &staging);
  for (size_t i = 0; i < count; i++)
    if (lacked_descriptor(&files[i]))
      stage_item(&staging, batch->arena, i);
}

int output_stage_source(OutputBatch *batch, const char *path, Str old_bytes, Str new_bytes) {
  Output *output = add_output(batch, path, ROUTE_STREAM);
  output->is_source = true;
  output->original = str_copy(batch->arena, old_bytes);
  if (file_status(path).kind != FILE_REGULAR)
    return output->error = FILE_HAS_CHANGED;
  return stage(batch->arena, OUTPUT_REPLACES, output, new_bytes);
}

PathList output_list_stale(const OutputBatch *batch) {
  PathList stale = {0};
  FOR_EACH(Output *const, output, batch->outputs.items, batch->outputs.count)
    if ((*output)->route == ROUTE_STALE)
      VECTOR_PUSH(batch->arena, &stale, str_from((*output)->path));
  return stale;
}

// Folders and scratch files.

int output_make_folder(OutputBatch *batch, const char *path) {
  if (batch->mode == OUTPUT_ONLY_COMPARES)
    return 0;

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

static int overwrite(Output *output) {
  int error = overwrite_with_bytes(output->target, (Str){output->held, output->held_size},
                                   output->is_source);
  output->lost_original = true; // Even a failure may have changed some bytes.
  return error;
}

// Only a file that grows can find the disk full, so those go first. Taking one back needs no room.
static int overwrite_if_longer(Output *output) {
  if (!output->is_source || output->route != ROUTE_OVERWRITE ||
      output->held_size <= output->original.size)
    return 0;
  return overwrite(output);
}

static int put_in_place(Output *output) {
  if (output->route == ROUTE_OVERWRITE)
    return output->lost_original ? 0 : overwrite(output);
  if (output->route != ROUTE_CREATE && output->route != ROUTE_REPLACE)
    return 0;

  const char *temporary = output->temporary.path;
  if (output->route == ROUTE_REPLACE && exchange(temporary, output->target)) {
    output->can_roll_back = true;
    return 0;
  }

  // A file that is mounted by itself, as into a container, cannot be renamed over.
  int error = errno_unless(rename(temporary, output->target) == 0);
  output->lost_original = !error || error == EBUSY;
  if (error)
    return error == EBUSY ? overwrite_with_file(output->target, temporary, output->is_source)
                          : error;

  undo_cancel(&output->temporary);
  output->can_roll_back = output->route == ROUTE_CREATE;
  return 0;
}

static void roll_back(const Output *output) {
  if (output->can_roll_back && output->route == ROUTE_CREATE)
    unlink(output->target);
  else if (output->can_roll_back)
    exchange(output->temporary.path, output->target);
  else if (output->is_source && output->lost_original &&
           !file_holds(output->target, output->original))
    overwrite_with_bytes(output->target, output->original, true);
}

// The last look before anything is replaced.
static int check_source(Output *output) {
  if (!output->is_source)
    return 0;
  if (!file_holds(output->target, output->original))
    return FILE_HAS_CHANGED;

  bool is_overwritten = output->route == ROUTE_OVERWRITE;
  return is_overwritten && !overwrite_is_allowed(MAX(output->held_size, output->original.size))
             ? EFBIG
             : 0;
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
  if (!error)
    error = for_each_output(batch, check_source);

  interrupt_defer();
  if (!error)
    error = for_each_output(batch, overwrite_if_longer);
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
