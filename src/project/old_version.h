// The version that `cproto breaking` compares with: a folder, a descriptor set or a git revision.
#pragma once

#include "project/selection.h"

// What the modules of one run share. Start one as `OldSource s = {.against = text};`.
typedef struct OldSource {
  Str against; // As given.
  bool has_read_revision;
  OldFileList revision_files;
  SourceTree revision_texts; // Its files in memory, by place.
  StrMap claimed;            // The deleted files of a set that some module has answered for.
} OldSource;

// An old file that lies outside what the call covers.
typedef struct OutsideFile {
  Str name;
  size_t root;
} OutsideFile;

typedef struct OldVersion {
  Str against;
  Selection selection;
  Compiler *compiler; // Its inputs are the old files that the call is about.
  StrMap lost_paths;  // For each of those that is gone, its import name to the path that it had.
  bool is_partial;    // Some old files are not among them.
  VECTOR(OutsideFile) outside;
  // The names of those outside files that are inputs only because a definition has moved from them
  // into the selection. Their own changes are not for this call to report.
  StrMap lenders;
} OldVersion;

// Adds the inputs of both versions, in place of project_add_inputs() and project_drop_ignored().
bool old_version_open(Project *project, OldSource *source, OldVersion *old);

// The present version must have been compiled. After a failure, the errors are in the old
// version's compiler.
bool old_version_compile(Project *project, OldVersion *old);

// Where the present version has, or would have, the old file of this import name.
Str old_version_present_path(Arena *arena, const Project *project, const OldVersion *old, Str name);
