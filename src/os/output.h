// Writing files whole or not at all.
//
// Outputs are staged in a batch, and nothing is replaced until the batch is committed. Failures are
// remembered, so the result of output_commit() is the only one that has to be checked:
//
//   OutputBatch batch = {.arena = arena};
//   output_stage(&batch, "a.d", text);
//   output_write(output_open(&batch, "a.pb"), piece);
//   int error = output_commit(&batch); // If not 0, it concerns batch.failed_path.
//
// A batch must be committed or abandoned before its arena is released, also when memory has run
// out. A fatal signal abandons it. Symbolic links are followed, and a file keeps its mode, owner,
// ACL and hard links. Pipes, devices and names such as /dev/stdout cannot be staged: they get their
// bytes at once.
#pragma once

#include "base/path.h"

typedef struct Output Output;

// What output_stage() does about the file that is there.
typedef enum OutputMode {
  OUTPUT_REPLACES,
  OUTPUT_KEEPS_UNCHANGED, // One that has the same bytes is not touched.
  OUTPUT_ONLY_COMPARES,   // Nothing is written, and no folder is made; see output_list_stale().
} OutputMode;

typedef struct OutputBatch {
  Arena *arena;
  OutputMode mode;
  VECTOR(Output *) outputs;
  const char *failed_path; // Set by a commit that fails.
} OutputBatch;

// Never NULL. Copies `path`. Only for OUTPUT_REPLACES.
Output *output_open(OutputBatch *batch, const char *path);

// Appends to an Output; false once it has failed. It is a ByteSink that any thread may call, one at
// a time, and it uses no arena.
bool output_write(void *output, Str bytes);

// Opens, writes and closes. Returns 0, or the output's first errno value.
int output_stage(OutputBatch *batch, const char *path, Str bytes);

typedef struct OutputFile {
  const char *path;
  Str bytes;
  int error; // A result.
} OutputFile;

// output_stage() for each, on up to `jobs` threads (0: one for each CPU).
void output_stage_all(OutputBatch *batch, OutputFile *files, size_t count, unsigned jobs);

// For a file that a person wrote, and so cannot be made again. The new bytes reach the disk before
// they replace the old ones, and the old ones come back if the commit fails, even through a hard
// link. If the file no longer holds `old_bytes`, the commit fails with FILE_HAS_CHANGED. Both are
// copied.
int output_stage_source(OutputBatch *batch, const char *path, Str old_bytes, Str new_bytes);

// Under OUTPUT_ONLY_COMPARES: the staged paths that do not hold their bytes, in order.
PathList output_list_stale(const OutputBatch *batch);

// Makes one folder unless the name exists, and removes it again unless the batch is committed.
// Returns 0 or an errno value.
int output_make_folder(OutputBatch *batch, const char *path);

// Puts all outputs in place, in order, or none if one has failed. Returns 0 or an errno value.
// Either way the batch is then empty. Two paths that differ only in case and lead to one file fail
// with FILE_CLASHES_IN_CASE.
int output_commit(OutputBatch *batch);

// Removes what was staged. Harmless on an empty batch, so also after a commit.
void output_abandon(OutputBatch *batch);

// A private folder for files that a child process reads or writes. It goes, with the files that
// output_scratch_file() has named, when the batch ends in either way. Its name starts with `stem`;
// on failure, `*path` is the folder that it should have been in.
int output_scratch_folder(OutputBatch *batch, const char *stem, const char **path);
const char *output_scratch_file(OutputBatch *batch, const char *folder, const char *name);
