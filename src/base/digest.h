// Digests: BLAKE2b with 256 bits (RFC 7693). Nobody can find two inputs with the same one.
//
//   Digester digester = digest_start();
//   digest_add(&digester, bytes);
//   Digest digest = digest_finish(&digester);
#pragma once

#include "base/str.h"

enum { DIGEST_SIZE = 32, DIGEST_BLOCK_SIZE = 128 };

typedef struct Digest {
  char bytes[DIGEST_SIZE];
} Digest;

typedef struct Digester {
  uint64_t state[8];
  uint64_t done_size;
  char pending[DIGEST_BLOCK_SIZE];
  size_t pending_size;
} Digester;

Digester digest_start(void);
void digest_add(Digester *digester, Str bytes);

// Adds the size too, so that "ab" then "c" differs from "a" then "bc".
void digest_add_item(Digester *digester, Str bytes);

Digest digest_finish(Digester *digester);

Digest digest_of(Str bytes);

static inline Str digest_bytes(const Digest *digest) {
  return (Str){digest->bytes, DIGEST_SIZE};
}

// In lower-case hexadecimal, followed by a NUL.
Str digest_text(Arena *arena, const Digest *digest);

// Many times faster than a digest. It finds damage, but not a forgery.
uint64_t checksum_of(Str bytes);
