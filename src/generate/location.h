// Location: an output folder or archive, and the files generated for it so far, in memory.
#pragma once

#include "generate/annotations.h"
#include "generate/response.h"
#include "generate/settings.h"
#include "os/output.h"

typedef struct GeneratedFile GeneratedFile;

typedef struct Location {
  Str path;         // A folder's ends in a slash. Followed by a NUL.
  const char *flag; // The first that named it.
  StrMap by_name;
  VECTOR(GeneratedFile *) files;
} Location;

// The `path` of a location that was typed so. Flags share a location only if these are equal.
Str location_path(Arena *arena, Str typed);

// Adds a file, or inserts into one. `flag` is the --X_out that the entry came from.
bool location_apply(Location *location, const Entry *entry, const char *flag, Annotator *annotator,
                    Reporter *reporter);

// The files in byte order of their names, with the manifest of a .jar. A filler is left out if the
// folder has a file of its name.
EntryList location_contents(Arena *arena, const Location *location);

// Stages `contents` as files in the folder, or as the archive.
bool location_stage(const Location *location, const EntryList *contents,
                    const GenerateSettings *settings, OutputBatch *batch, Reporter *reporter);

// Makes whatever is missing of the folders that lead to `path`. Returns 0 or an errno value.
int location_make_parents(OutputBatch *batch, Str path);

// Refuses a path whose "~" no shell has expanded, before a folder of that name is made for it.
bool location_check_home(Str path, const char *setting, Reporter *reporter);
