// Staged outputs. A file is written under a temporary name beside its target, and commit.c renames
// it when the whole batch is ready:
//
//   output_stage("gen/a.py")   writes gen/.cproto-PID-1-0.tmp
//   output_stage("gen/b.py")   writes gen/.cproto-PID-2-0.tmp
//   output_commit()            gives each its name, by a swap that it can take back
//
// Not every target can be treated so, and an output's Route says how it gets there. Only sources
// are flushed to the disk: the rest can be made again, and a flush takes longer than most
// compilations.
#include "os/output.h"

#include "base/buffer.h"
#include "base/number.h"
#include "os/native.h"
#include "os/staged.h"
#include "os/terminal.h"
#include "os/threads.h"

#include <stdlib.h>

enum { MOST_NAME_ATTEMPTS = 100 };

static Output *add_output(OutputBatch *batch, const char *path, Route route) {
  Output *output = ARENA_NEW(batch->arena, Output);
  path = str_copy(batch->arena, str_from(path)).data;
  *output = (Output){.path = path,
                     .target = {.path = path},
                     .number = batch->outputs.count + 1,
                     .route = route,
                     .descriptor = -1};
  VECTOR_PUSH(batch->arena, &batch->outputs, output);
  return output;
}

// ---- Opening ----

// ".cproto-PROCESS-OUTPUT-ATTEMPT.tmp", beside the target. A small job has no other use for
// printf(), whose first call is slow.
static Str temporary_name(Arena *arena, const Output *output, int attempt) {
  Buffer name = {.arena = arena};
  buffer_append(&name, path_through_last_slash(str_from(output->target.path)));
  buffer_append(&name, STR(".cproto"));

  const uint64_t numbers[] = {native_process_id(), output->number, (uint64_t)attempt};
  FOR_EACH(const uint64_t, number, numbers, COUNT_OF(numbers)) {
    buffer_push(&name, '-');
    number_append_unsigned(&name, *number);
  }

  buffer_append(&name, STR(".tmp"));
  return buffer_finish(&name);
}

static int open_temporary(Arena *arena, Output *output) {
  int error = EEXIST;
  for (int attempt = 0; error == EEXIST && attempt < MOST_NAME_ATTEMPTS; attempt++) {
    Str name = temporary_name(arena, output, attempt);

    interrupt_defer();
    error = target_open_temporary(&output->target, name.data, &output->descriptor);
    if (!error)
      undo_add(&output->temporary, (Undo){.kind = UNDO_FILE, .path = name.data});
    interrupt_allow();
  }
  return error;
}

// If no new file can be made that is like the old one, that one is written over.
static int open_replacement(Arena *arena, Output *output) {
  output->route = ROUTE_OVERWRITE;
  if (output->target.kind == TARGET_LINKED)
    return 0;

  int error = open_temporary(arena, output);
  if (error)
    return error == EACCES || error == EPERM || error == EROFS ? 0 : error;

  if (target_copy_attributes(arena, &output->target, output->descriptor))
    output->route = ROUTE_REPLACE;
  return 0;
}

static int open_output(Arena *arena, Output *output) {
  int error = target_find(arena, output->path, &output->target);
  if (error)
    return error;

  if (output->target.kind == TARGET_STREAM)
    return target_open_stream(&output->target, &output->descriptor);
  if (output->target.kind != TARGET_FREE)
    return open_replacement(arena, output);

  output->route = ROUTE_CREATE;
  return open_temporary(arena, output);
}

Output *output_open(OutputBatch *batch, const char *path) {
  Output *output = add_output(batch, path, ROUTE_STREAM);
  output->error = open_output(batch->arena, output);
  return output;
}

// ---- Writing ----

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

int output_close(Output *output) {
  if (output->descriptor < 0)
    return output->error;

  if (output->is_source && !output->error)
    output->error = file_flush(output->descriptor);

  // A network file system may report a full disk only now.
  int error = native_close(output->descriptor);
  if (!output->error)
    output->error = error;
  output->descriptor = -1;
  return output->error;
}

static int stage(Arena *arena, OutputMode mode, Output *output, Str bytes) {
  if (mode != OUTPUT_REPLACES && file_holds(output->path, bytes)) {
    output->route = ROUTE_UNCHANGED;
  } else if (mode == OUTPUT_ONLY_COMPARES) {
    output->route = ROUTE_STALE;
  } else {
    output->error = open_output(arena, output);
    output_write(output, bytes);
  }
  return output_close(output);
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

// ---- Folders and scratch files ----

int output_make_folder(OutputBatch *batch, const char *path) {
  if (batch->mode == OUTPUT_ONLY_COMPARES)
    return 0;

  Output *output = add_output(batch, path, ROUTE_FOLDER);
  interrupt_defer();
  int error = native_make_folder(path);
  if (!error)
    undo_add(&output->temporary, (Undo){.kind = UNDO_FOLDER, .path = output->path});
  else if (error != EEXIST)
    output->error = error;
  interrupt_allow();
  return output->error;
}

int output_scratch_folder(OutputBatch *batch, const char *stem, const char **path) {
  const char *parent = terminal_variable("TMPDIR");
  *path = *parent ? parent : native_temporary_folder(batch->arena);
  Output *output =
      add_output(batch, str_format(batch->arena, "%s/%sXXXXXX", *path, stem).data, ROUTE_SCRATCH);

  interrupt_defer();
  int error = native_make_private_folder((char *)output->path);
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
