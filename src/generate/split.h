// Dividing the inputs among the parts of a job.
#pragma once

#include "model/model.h"

typedef struct Share {
  FileList inputs; // In the order given.
  uint64_t weight; // A guess at the work, in bytes of descriptors.
} Share;

// In the order of their first inputs.
typedef VECTOR(Share) Shares;

// At most `most_shares` of about the same weight, with no folder and no package divided. With
// SIZE_MAX, they are as many and as small as can be.
Shares split_inputs(Arena *arena, FileList inputs, size_t most_shares);
