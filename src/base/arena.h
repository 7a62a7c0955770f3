// Arenas: all memory is taken from one and given back with it.
//
// Allocation never returns NULL. When memory runs out, control jumps to the nearest arena_guard(),
// so this is the one place that handles it. Code that holds anything but memory (a descriptor, a
// child process) across an allocation uses a guard of its own.
//
// An arena is used by one thread at a time.
#pragma once

#include "base/blocks.h"
#include "base/macros.h"

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__SANITIZE_ADDRESS__)
#define ARENA_SANITIZED 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ARENA_SANITIZED 1
#endif
#endif

enum { ARENA_ALIGNMENT = 8 };

// From this size on, an allocation has its own block. A test sets it to 1, so that any can fail.
#ifndef ARENA_LARGE_SIZE
enum { ARENA_LARGE_SIZE = 128 * 1024 };
#endif

typedef struct Arena Arena;

// A zeroed Arena is empty and ready for use.
struct Arena {
  char *cursor;
  size_t room;
  Block *blocks;       // Shared by small allocations; the newest comes first.
  Block *large_blocks; // One allocation each.
  BlockPool *pool;     // Or NULL. A child has its parent's, so they are used by the same thread.
  bool owns_pool;
  Arena *owner; // Whose guard applies when this arena has none.
  Arena *children;
  Arena *next_sibling;
  jmp_buf *escape;
};

// Gives the arena a pool, if it has none.
void arena_use_huge_pages(Arena *arena, HugeAllocator *allocate);

// Leaves the rest of the current block unused, and goes on in a huge page if there is a pool.
void arena_expect_much(Arena *arena);

// Runs work(context). Returns false if `arena`, or one that it owns, ran out of memory meanwhile.
bool arena_guard(Arena *arena, void (*work)(void *context), void *context);

// Jumps to the nearest guard.
_Noreturn void arena_exhausted(Arena *arena);

// An arena that can be emptied early, and that is released with its parent at the latest.
Arena *arena_child(Arena *parent);

// Frees everything, children included. The arena stays usable.
void arena_release(Arena *arena);

// As arena_release(), but keeps a block for reuse: fresh pages cost more than filling them.
void arena_reset(Arena *arena);

void *arena_alloc_slow(Arena *arena, size_t size);

// Uninitialised memory.
static inline void *arena_alloc(Arena *arena, size_t size) {
#ifndef ARENA_SANITIZED
  if (LIKELY(size < arena->room && size < ARENA_LARGE_SIZE)) {
    size_t rounded = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
    void *start = arena->cursor;
    arena->cursor += rounded;
    arena->room -= rounded;
    return start;
  }
#endif
  return arena_alloc_slow(arena, size);
}

static inline void *arena_zeroed(Arena *arena, size_t size) {
  return memset(arena_alloc(arena, size), 0, size);
}

// Enlarges an allocation of exactly `old_size` bytes, which may move.
void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size);

// Zeroed objects.
#define ARENA_NEW(arena, Type) ((Type *)arena_zeroed(arena, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_zeroed(arena, sizeof(Type) * (count)))
