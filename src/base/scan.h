// Finds the end of a run of text, 16 bytes at a time with SSE2 or NEON.
//
// The text must be followed by SCAN_PADDING zero bytes. Every scan stops at a NUL, so none reads
// past the padding. The portable versions define the behaviour, and the tests hold the others to
// it.
#pragma once

#include "base/ascii.h"
#include "base/str.h"

enum { SCAN_PADDING = 32 };

// A copy of `text` that may be scanned.
static inline Str scan_padded_copy(Arena *arena, Str text) {
  if (text.size > PTRDIFF_MAX)
    arena_exhausted(arena);
  char *copy = arena_alloc(arena, text.size + SCAN_PADDING);
  if (text.size)
    memcpy(copy, text.data, text.size);
  memset(copy + text.size, 0, SCAN_PADDING);
  return (Str){copy, text.size};
}

// To the first `a`, `b`, `c` or NUL.
static inline const char *scan_until_portable(const char *at, char a, char b, char c) {
  while (*at && *at != a && *at != b && *at != c)
    at++;
  return at;
}

// Past white space.
static inline const char *scan_space_portable(const char *at) {
  while (ascii_is_space(*at))
    at++;
  return at;
}

// Past letters, digits and underscores.
static inline const char *scan_word_portable(const char *at) {
  while (ascii_is_word(*at))
    at++;
  return at;
}

#if !defined(CPROTO_PORTABLE_SCAN) && defined(__SSE2__)
#include <emmintrin.h>
#define SCAN_HAS_LANES 1
enum { LANE_MASK_BITS = 1 };
typedef __m128i Lanes;

static inline Lanes lanes_load(const char *at) {
  return _mm_loadu_si128((const void *)at);
}
static inline Lanes lanes_of(char c) {
  return _mm_set1_epi8(c);
}
static inline Lanes lanes_or(Lanes a, Lanes b) {
  return _mm_or_si128(a, b);
}
static inline Lanes lanes_equal(Lanes a, char c) {
  return _mm_cmpeq_epi8(a, lanes_of(c));
}
static inline uint64_t lanes_mask(Lanes a) {
  return (uint16_t)_mm_movemask_epi8(a);
}
static inline uint64_t lanes_mask_not(Lanes a) {
  return lanes_mask(a) ^ 0xffff;
}

// SSE2 compares only signed bytes, so the range is first moved to start at -128.
static inline Lanes lanes_within(Lanes a, char low, char high) {
  Lanes moved = _mm_add_epi8(a, lanes_of((char)(128 - low)));
  return _mm_cmplt_epi8(moved, lanes_of((char)(high - low - 127)));
}

#elif !defined(CPROTO_PORTABLE_SCAN) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#include <arm_neon.h>
#define SCAN_HAS_LANES 1
enum { LANE_MASK_BITS = 4 };
typedef uint8x16_t Lanes;

static inline Lanes lanes_load(const char *at) {
  return vld1q_u8((const uint8_t *)at);
}
static inline Lanes lanes_of(char c) {
  return vdupq_n_u8((uint8_t)c);
}
static inline Lanes lanes_or(Lanes a, Lanes b) {
  return vorrq_u8(a, b);
}
static inline Lanes lanes_equal(Lanes a, char c) {
  return vceqq_u8(a, lanes_of(c));
}

// NEON has no movemask; a narrowing shift leaves four bits of each lane.
static inline uint64_t lanes_mask(Lanes a) {
  return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(a), 4)), 0);
}

static inline uint64_t lanes_mask_not(Lanes a) {
  return ~lanes_mask(a);
}

static inline Lanes lanes_within(Lanes a, char low, char high) {
  return vcleq_u8(vsubq_u8(a, lanes_of(low)), lanes_of((char)(high - low)));
}
#endif

#ifdef SCAN_HAS_LANES
static inline const char *lanes_first(const char *at, uint64_t mask) {
  return at + (unsigned)__builtin_ctzll(mask) / LANE_MASK_BITS;
}

static inline const char *scan_until(const char *at, char a, char b, char c) {
  for (;; at += sizeof(Lanes)) {
    Lanes text = lanes_load(at);
    uint64_t stops = lanes_mask(lanes_or(lanes_or(lanes_equal(text, a), lanes_equal(text, b)),
                                         lanes_or(lanes_equal(text, c), lanes_equal(text, '\0'))));
    if (stops)
      return lanes_first(at, stops);
  }
}

static inline const char *scan_space(const char *at) {
  for (;; at += sizeof(Lanes)) {
    Lanes text = lanes_load(at);
    uint64_t stops =
        lanes_mask_not(lanes_or(lanes_equal(text, ' '), lanes_within(text, '\t', '\r')));
    if (stops)
      return lanes_first(at, stops);
  }
}

static inline const char *scan_word(const char *at) {
  for (;; at += sizeof(Lanes)) {
    Lanes text = lanes_load(at);
    Lanes letters = lanes_within(lanes_or(text, lanes_of(0x20)), 'a', 'z');
    Lanes others = lanes_or(lanes_within(text, '0', '9'), lanes_equal(text, '_'));
    uint64_t stops = lanes_mask_not(lanes_or(letters, others));
    if (stops)
      return lanes_first(at, stops);
  }
}

#else
#define scan_until scan_until_portable
#define scan_space scan_space_portable
#define scan_word scan_word_portable
#endif

// To the next line feed or NUL.
static inline const char *scan_line(const char *at) {
#ifdef SCAN_HAS_LANES
  // A line of comment is long enough to be worth two vectors a step.
  for (;; at += 2 * sizeof(Lanes)) {
    Lanes low = lanes_load(at);
    Lanes high = lanes_load(at + sizeof(Lanes));
    uint64_t low_stops = lanes_mask(lanes_or(lanes_equal(low, '\n'), lanes_equal(low, '\0')));
    uint64_t high_stops = lanes_mask(lanes_or(lanes_equal(high, '\n'), lanes_equal(high, '\0')));
    if (low_stops | high_stops)
      return lanes_first(low_stops ? at : at + sizeof(Lanes), low_stops ? low_stops : high_stops);
  }
#else
  return scan_until(at, '\n', '\n', '\n');
#endif
}
