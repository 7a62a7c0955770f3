// What each system supplies for replacing files; see native.h.
#pragma once

#include "os/file.h"

typedef enum TargetKind {
  TARGET_FREE,   // Nothing has the name yet.
  TARGET_FILE,   // A regular file that may be written.
  TARGET_LINKED, // The same, with other hard links.
  TARGET_STREAM, // A pipe, a device, or a name such as /dev/stdout.
} TargetKind;

// What an output's path leads to.
typedef struct Target {
  const char *path; // With symbolic links followed.
  TargetKind kind;
  uint32_t mode, owner, group; // Of a file, where the system has them.
} Target;

// Fails for a file with write protection, which renaming would get past.
int target_find(Arena *arena, const char *path, Target *target);

int target_open_stream(const Target *target, int *descriptor);

// Creates the file `temporary`, which is to become the target. Fails with EEXIST if that exists.
int target_open_temporary(const Target *target, const char *temporary, int *descriptor);

// Sees to it that the temporary file will have the owner, permissions and extended attributes of
// the target. False if it cannot.
bool target_copy_attributes(Arena *arena, const Target *target, int descriptor);

// Makes the two files change names, if the file system can. Unlike a rename over the target, this
// can be taken back.
bool target_exchange(const Target *target, const char *temporary);

// Fails with EBUSY if the target can only be written where it is: it is mounted by itself, as into
// a container, or Windows holds it open for another program.
int target_rename_onto(const Target *target, const char *temporary);
