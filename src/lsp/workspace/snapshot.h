// Snapshot: the files as one piece of work sees them: the open documents, laid over the disk.
//
// Each path is looked at once, and every look is noted. The notes are then all that the result
// depends on, the files that were missing included, so whether it still holds is one question:
//
//   Snapshot *before = snapshot_take(session);
//   check(before, document);
//   ...
//   if (!snapshot_agrees_with(snapshot_take(session), copy_of(before->watches)))
//     check again;
#pragma once

#include "lsp/workspace/session.h"
#include "os/file.h"

// What is at one path.
typedef struct SeenFile SeenFile;
struct SeenFile {
  Str path;
  FileStatus status;
  bool is_watched;
  // Links give one file several paths. This stands for them all, and alone has the members below.
  SeenFile *same;

  Document *document;     // If it is open.
  Str text;               // If it is not to be read from the disk. Padded for scanning.
  Str well_known_name;    // Its import name if it is a well-known file; otherwise empty.
  const Outline *outline; // Once it has been asked for.
};

typedef VECTOR(SeenFile *) SeenFileList;

typedef struct Snapshot {
  Session *session;
  Arena *arena;
  Arena *parse_arena;
  StrMap by_path, by_identity, by_well_known_name;
  StrMap settings; // See settings.h.
  WatchList watches;
} Snapshot;

// It lasts until session_end_work().
Snapshot *snapshot_take(Session *session);

// Never NULL, whether or not there is a file. A path that is not absolute is not on the disk.
SeenFile *snapshot_look(Snapshot *snapshot, Str path);

// By its import name.
SeenFile *snapshot_well_known(Snapshot *snapshot, Str name);

// The file that a source of a compilation.h, or of the configuration, was read from.
SeenFile *snapshot_file_of(Snapshot *snapshot, const Source *source);

// The .proto files on the disk under a folder, as index_list() gives them.
PathList snapshot_list(Snapshot *snapshot, Str folder);

bool snapshot_agrees_with(Snapshot *snapshot, WatchList watches);

static inline bool seen_file_exists(const SeenFile *file) {
  return file->same->text.data || file->status.kind == FILE_REGULAR;
}

// The file as the compiler would read it. It has no text if it cannot be read.
Source seen_file_read(Arena *arena, const SeenFile *file);

// Empty if the file cannot be read.
const Outline *snapshot_outline(Snapshot *snapshot, const SeenFile *file);

// Makes the outlines of many files at once, on several threads if that pays.
void snapshot_outline_all(Snapshot *snapshot, SeenFileList files);

// The URI that the editor knows the file by, or should. The data is NULL if it cannot be opened.
Str snapshot_uri(Snapshot *snapshot, const SeenFile *file);
