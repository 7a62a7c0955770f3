// The key of a part in the cache: a digest of the generator, the parameter and the request.
#pragma once

#include "generate/kind.h"

typedef enum Identity {
  IDENTITY_KNOWN,
  IDENTITY_HIDDEN,     // It is a script or a wrapper, and no --cache_key vouches for it.
  IDENTITY_UNREADABLE, // Running it will show why, or it is only not cached.
} Identity;

// Digests what all parts of the job have in common: its command, and the bytes of its programs.
Identity cache_key_of_job(Generation *g, const Job *job, Digest *key);

// The part's request must be filled in.
Digest cache_key_of_part(const Digest *job_key, const Part *part);
