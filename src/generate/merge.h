// Joining the results of a job's parts into those that one run on all inputs would have had.
#pragma once

#include "generate/kind.h"

typedef enum MergeOutcome {
  MERGE_DONE,
  MERGE_UNSURE, // Only a run on all the inputs can tell the result.
  MERGE_FAILED, // Reported.
} MergeOutcome;

// Sets the job's entries.
MergeOutcome merge_entries(Arena *arena, Job *job);

// Sets the job's messages. A line that an earlier part has printed, such as a banner, is left out.
void merge_messages(Arena *arena, Job *job);
