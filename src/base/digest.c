// BLAKE2b is the fastest of the standard digests that needs no special instructions.
#include "base/digest.h"

static const uint64_t INITIAL_STATE[8] = {
    0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1,
    0x510e527fade682d1, 0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179,
};

// The order in which each round takes the words of a block.
static const uint8_t WORD_ORDERS[10][16] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    {14, 10, 4, 8, 9, 15, 13, 6, 1, 12, 0, 2, 11, 7, 5, 3},
    {11, 8, 12, 0, 5, 2, 15, 13, 10, 14, 3, 6, 7, 1, 9, 4},
    {7, 9, 3, 1, 13, 12, 11, 14, 2, 6, 5, 10, 4, 0, 15, 8},
    {9, 0, 5, 7, 2, 4, 10, 15, 14, 1, 11, 12, 6, 8, 3, 13},
    {2, 12, 6, 10, 0, 11, 8, 3, 4, 13, 7, 5, 15, 14, 1, 9},
    {12, 5, 1, 15, 14, 13, 4, 10, 0, 7, 6, 3, 9, 2, 8, 11},
    {13, 11, 7, 14, 12, 1, 3, 9, 5, 0, 15, 4, 8, 6, 2, 10},
    {6, 15, 14, 9, 11, 3, 0, 8, 12, 2, 13, 7, 1, 4, 10, 5},
    {10, 2, 8, 4, 7, 6, 1, 5, 15, 11, 9, 14, 3, 12, 13, 0},
};

static ALWAYS_INLINE uint64_t load_little_endian(const char *at) {
  uint64_t word;
  memcpy(&word, at, sizeof word);
  return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static void store_little_endian(char *at, uint64_t word) {
  for (size_t i = 0; i < sizeof word; i++)
    at[i] = (char)(word >> 8 * i);
}

static ALWAYS_INLINE uint64_t rotate_right(uint64_t word, unsigned count) {
  return word >> count | word << (64 - count);
}

// The standard's function G, on four of the working words and two of the block's.
static ALWAYS_INLINE void mix(uint64_t *v, size_t a, size_t b, size_t c, size_t d, uint64_t x,
                              uint64_t y) {
  v[a] += v[b] + x;
  v[d] = rotate_right(v[d] ^ v[a], 32);
  v[c] += v[d];
  v[b] = rotate_right(v[b] ^ v[c], 24);

  v[a] += v[b] + y;
  v[d] = rotate_right(v[d] ^ v[a], 16);
  v[c] += v[d];
  v[b] = rotate_right(v[b] ^ v[c], 63);
}

// The working words are a square of four by four. A round mixes its columns, then its diagonals.
static ALWAYS_INLINE void run_round(uint64_t *v, const uint64_t *words, const uint8_t *order) {
  mix(v, 0, 4, 8, 12, words[order[0]], words[order[1]]);
  mix(v, 1, 5, 9, 13, words[order[2]], words[order[3]]);
  mix(v, 2, 6, 10, 14, words[order[4]], words[order[5]]);
  mix(v, 3, 7, 11, 15, words[order[6]], words[order[7]]);

  mix(v, 0, 5, 10, 15, words[order[8]], words[order[9]]);
  mix(v, 1, 6, 11, 12, words[order[10]], words[order[11]]);
  mix(v, 2, 7, 8, 13, words[order[12]], words[order[13]]);
  mix(v, 3, 4, 9, 14, words[order[14]], words[order[15]]);
}

static void compress(Digester *digester, const char *block, size_t size, bool is_last) {
  enum { ROUND_COUNT = 12 };
  uint64_t words[16];
  for (size_t i = 0; i < COUNT_OF(words); i++)
    words[i] = load_little_endian(block + 8 * i);

  uint64_t v[16];
  memcpy(v, digester->state, sizeof digester->state);
  memcpy(v + 8, INITIAL_STATE, sizeof INITIAL_STATE);
  digester->done_size += size;
  v[12] ^= digester->done_size;
  if (is_last)
    v[14] = ~v[14];

#pragma GCC unroll 12
  for (size_t round = 0; round < ROUND_COUNT; round++)
    run_round(v, words, WORD_ORDERS[round % COUNT_OF(WORD_ORDERS)]);

  for (size_t i = 0; i < 8; i++)
    digester->state[i] ^= v[i] ^ v[i + 8];
}

Digester digest_start(void) {
  enum { SEQUENTIAL_WITH_NO_KEY = 0x01010000 };
  Digester digester = {0};
  memcpy(digester.state, INITIAL_STATE, sizeof INITIAL_STATE);
  digester.state[0] ^= SEQUENTIAL_WITH_NO_KEY | DIGEST_SIZE;
  return digester;
}

// The last block is compressed differently, so a full one stays pending until more follows.
void digest_add(Digester *digester, Str bytes) {
  while (bytes.size) {
    if (digester->pending_size == DIGEST_BLOCK_SIZE) {
      compress(digester, digester->pending, DIGEST_BLOCK_SIZE, false);
      digester->pending_size = 0;
    }
    while (!digester->pending_size && bytes.size > DIGEST_BLOCK_SIZE) {
      compress(digester, bytes.data, DIGEST_BLOCK_SIZE, false);
      bytes = str_drop(bytes, DIGEST_BLOCK_SIZE);
    }

    size_t taken = MIN(bytes.size, DIGEST_BLOCK_SIZE - digester->pending_size);
    memcpy(digester->pending + digester->pending_size, bytes.data, taken);
    digester->pending_size += taken;
    bytes = str_drop(bytes, taken);
  }
}

void digest_add_item(Digester *digester, Str bytes) {
  char size[sizeof(uint64_t)];
  store_little_endian(size, bytes.size);
  digest_add(digester, (Str){size, sizeof size});
  digest_add(digester, bytes);
}

Digest digest_finish(Digester *digester) {
  memset(digester->pending + digester->pending_size, 0, DIGEST_BLOCK_SIZE - digester->pending_size);
  compress(digester, digester->pending, digester->pending_size, true);

  Digest digest;
  for (size_t i = 0; i < DIGEST_SIZE / 8; i++)
    store_little_endian(digest.bytes + 8 * i, digester->state[i]);
  return digest;
}

Digest digest_of(Str bytes) {
  Digester digester = digest_start();
  digest_add(&digester, bytes);
  return digest_finish(&digester);
}

Str digest_text(Arena *arena, const Digest *digest) {
  static const char DIGITS[] = "0123456789abcdef";
  char text[2 * DIGEST_SIZE];
  for (size_t i = 0; i < DIGEST_SIZE; i++) {
    text[2 * i] = DIGITS[(uint8_t)digest->bytes[i] >> 4];
    text[2 * i + 1] = DIGITS[digest->bytes[i] & 15];
  }
  return str_copy(arena, (Str){text, sizeof text});
}

// Each step can be undone, so a change to one word always changes the sum.
static ALWAYS_INLINE uint64_t absorb(uint64_t sum, uint64_t word) {
  return rotate_right((sum ^ word) * INITIAL_STATE[1], 29);
}

uint64_t checksum_of(Str bytes) {
  // Four sums, since the processor can work on them at the same time.
  uint64_t sums[4] = {bytes.size, 1, 2, 3};
  for (; bytes.size >= sizeof sums; bytes = str_drop(bytes, sizeof sums)) {
#pragma GCC unroll 4
    for (size_t i = 0; i < COUNT_OF(sums); i++)
      sums[i] = absorb(sums[i], load_little_endian(bytes.data + 8 * i));
  }

  uint64_t total = 0;
  for (size_t i = 0; i < COUNT_OF(sums); i++)
    total = absorb(total, sums[i]);
  for (size_t i = 0; i < bytes.size; i++)
    total = absorb(total, (uint8_t)bytes.data[i]);
  return total;
}
