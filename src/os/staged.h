// An output on its way, as output.c stages it and commit.c puts it in place.
#pragma once

#include "os/interrupt.h"
#include "os/native_target.h"
#include "os/output.h"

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

// Where an output went, for one whose path may differ from another's only in case.
typedef struct Lookalike Lookalike;

struct Output {
  const char *path; // As given.
  Target target;
  size_t number; // In its batch, from 1.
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
  Lookalike *lookalike; // Usually NULL.
};

// Returns 0, or the output's first errno value. Harmless if it is closed already.
int output_close(Output *output);
