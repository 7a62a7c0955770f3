// Putting a batch's outputs in place, all or none. Each step is taken for every output before the
// next starts, and those that cannot change a file come first. If one output then fails, the ones
// before it are taken back, newest first.
#include "base/ascii.h"
#include "base/map.h"
#include "os/overwrite.h"
#include "os/staged.h"

#include <stdlib.h>

// ---- Names that differ only in case ----
//
// Whether "A.java" and "a.java" are one file depends on the file system, and even on the folder. So
// such pairs are only marked, and when the second one's turn comes, its name is looked up.

struct Lookalike {
  const char *path;
  FileStatus file;
  const Lookalike *earlier;
};

// All that is beyond ASCII is left out, which needs no tables and at worst marks too many.
static Str without_case(Arena *arena, const char *path) {
  char *key = arena_alloc(arena, strlen(path) + 1);
  size_t size = 0;
  for (; *path; path++)
    if ((uint8_t)*path < 0x80)
      key[size++] = ascii_lower(*path);
  return (Str){key, size};
}

static Lookalike *mark_lookalike(Arena *arena, Output *output) {
  if (!output->lookalike) {
    output->lookalike = ARENA_NEW(arena, Lookalike);
    output->lookalike->path = output->path;
  }
  return output->lookalike;
}

static void mark_lookalikes(OutputBatch *batch) {
  if (batch->outputs.count < 2)
    return;

  StrMap latest = {0};
  FOR_EACH(Output *const, item, batch->outputs.items, batch->outputs.count) {
    Output *output = *item;
    if (output->route == ROUTE_STREAM || output->route == ROUTE_FOLDER ||
        output->route == ROUTE_SCRATCH)
      continue;

    void **slot = str_map_slot(batch->arena, &latest, without_case(batch->arena, output->path));
    if (*slot)
      mark_lookalike(batch->arena, output)->earlier = mark_lookalike(batch->arena, *slot);
    *slot = output;
  }
}

// ---- One output ----

static int overwrite(Output *output) {
  int error = overwrite_with_bytes(output->target.path, (Str){output->held, output->held_size},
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
  if (output->route == ROUTE_REPLACE && target_exchange(&output->target, temporary)) {
    output->can_roll_back = true;
    return 0;
  }

  int error = target_rename_onto(&output->target, temporary);
  output->lost_original = !error || error == EBUSY;
  if (error)
    return error == EBUSY ? overwrite_with_file(output->target.path, temporary, output->is_source)
                          : error;

  undo_cancel(&output->temporary);
  output->can_roll_back = output->route == ROUTE_CREATE;
  return 0;
}

// The same, unless an earlier output went to this very file under another spelling.
static int put_in_own_place(Output *output) {
  Lookalike *lookalike = output->lookalike;
  if (!lookalike)
    return put_in_place(output);

  FileStatus there = file_status(output->path);
  for (const Lookalike *other = lookalike->earlier; other; other = other->earlier)
    if (file_is_same(there, other->file) && strcmp(other->path, output->path) != 0)
      return FILE_CLASHES_IN_CASE;

  int error = put_in_place(output);
  lookalike->file = file_status(output->path);
  return error;
}

// ---- The batch ----

static void roll_back(const Output *output) {
  if (output->can_roll_back && output->route == ROUTE_CREATE)
    file_remove(output->target.path);
  else if (output->can_roll_back)
    target_exchange(&output->target, output->temporary.path);
  else if (output->is_source && output->lost_original &&
           !file_holds(output->target.path, output->original))
    overwrite_with_bytes(output->target.path, output->original, true);
}

// The last look before anything is replaced.
static int check_source(Output *output) {
  if (!output->is_source)
    return 0;
  if (!file_holds(output->target.path, output->original))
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
    output_close(output);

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

  mark_lookalikes(batch);
  int error = for_each_output(batch, output_close);
  if (!error)
    error = for_each_output(batch, check_source);

  interrupt_defer();
  if (!error)
    error = for_each_output(batch, overwrite_if_longer);
  if (!error)
    error = for_each_output(batch, put_in_own_place);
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
