// Selection: the part of the schemas that a call is about, in terms that also fit deleted files.
#pragma once

#include "project/project.h"

typedef enum OldFileRole {
  OLD_FILE_OWN,
  OLD_FILE_DEPENDENCY, // From a submodule: it is only imported.
  OLD_FILE_LEFT_OUT,   // By a sparse checkout: only imported too, so the comparison is partial.
} OldFileRole;

// A place is an absolute path with no links in it, so that any two spellings compare equal. An old
// file's is where the present version would have it.
typedef struct OldFile {
  Str place;
  Str text; // The data is NULL if the file is on disk.
  OldFileRole role;
} OldFile;

typedef VECTOR(OldFile) OldFileList;

// What a path on the command line stands for.
typedef struct SelectedPath {
  Str argument, place;
  bool is_gone;      // The present version has nothing there.
  bool has_old_file; // Something was deleted from it.
} SelectedPath;

typedef struct Selection {
  Project *project;
  Str current_folder;
  PathList root_places;       // For each root.
  bool has_files;             // The present version has some there, ignored or not.
  VECTOR(SelectedPath) paths; // For each path given, or else for the current folder.
} Selection;

// Adds the inputs as project_add_inputs() does, but passes over paths that are gone or empty.
bool selection_start(Selection *selection, Project *project);

// Reports the paths that neither version has. Call it once the old files have been seen.
bool selection_finish(Selection *selection);

// The path need not exist.
Str selection_place_of(Arena *arena, Str path);

// The import name that a root gives to a place. The data is NULL if it is not under that root.
Str selection_name_of(const Selection *selection, size_t root, Str place);

// The selected path in which a walk would find a file at this place, or NULL.
SelectedPath *selection_path_of(const Selection *selection, Str place);
