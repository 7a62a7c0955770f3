// Arenas: blocks from malloc, handed out by moving a cursor.
#include "base/arena.h"

#include <stdlib.h>

#ifdef ARENA_SANITIZED
#include <sanitizer/asan_interface.h>
enum { RED_ZONE = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
enum { RED_ZONE = 0 };
#endif

enum {
  FIRST_BLOCK_SIZE = 32 * 1024,
  LAST_BLOCK_SIZE = 1024 * 1024,
  HUGE_PAGE_SIZE = 2 * 1024 * 1024,

};

struct ArenaBlock {
  ArenaBlock *next;
  size_t size; // With this header.
};

bool arena_guard(Arena *arena, void (*work)(void *context), void *context) {
  jmp_buf escape;
  jmp_buf *outer = arena->escape;
  arena->escape = &escape;
  if (setjmp(escape)) {
    arena->escape = outer;
    return false;
  }
  work(context);
  arena->escape = outer;
  return true;
}

_Noreturn void arena_exhausted(Arena *arena) {
  while (arena && !arena->escape)
    arena = arena->owner;
  if (!arena)
    abort(); // Only tests allocate outside a guard.
  longjmp(*arena->escape, 1);
}

Arena *arena_child(Arena *parent) {
  Arena *child = ARENA_NEW(parent, Arena);
  child->owner = parent;
  child->next_sibling = parent->children;
  parent->children = child;
  return child;
}

static void free_blocks(ArenaBlock *block) {
  while (block) {
    ArenaBlock *next = block->next;
    free(block);
    block = next;
  }
}

static void start_block(Arena *arena, ArenaBlock *block) {
  block->next = arena->blocks;
  arena->blocks = block;
  arena->cursor = (char *)(block + 1);
  arena->room = block->size - sizeof *block;
  ASAN_POISON_MEMORY_REGION(arena->cursor, arena->room);
}

void arena_release(Arena *arena) {
  for (Arena *child = arena->children; child; child = child->next_sibling)
    arena_release(child);
  free_blocks(arena->blocks);
  free_blocks(arena->large_blocks);
  free_blocks(arena->spare_blocks);
  arena->children = NULL;
  arena->blocks = arena->large_blocks = arena->spare_blocks = NULL;
  arena->cursor = NULL;
  arena->room = 0;
}

void arena_reset(Arena *arena) {
  while (arena->blocks && arena->blocks->size == HUGE_PAGE_SIZE && arena->owner) {
    ArenaBlock *huge = arena->blocks;
    arena->blocks = huge->next;
    huge->next = arena->owner->spare_blocks;
    arena->owner->spare_blocks = huge;
  }
  ArenaBlock *kept = arena->blocks;
  if (kept)
    arena->blocks = kept->next;
  arena_release(arena);
  if (kept)
    start_block(arena, kept);
}

static ArenaBlock *new_huge_block(Arena *arena) {
  ArenaBlock *block = arena->spare_blocks;
  if (block) {
    arena->spare_blocks = block->next;
    return block;
  }
  block = aligned_alloc(HUGE_PAGE_SIZE, HUGE_PAGE_SIZE);
  if (block)
    arena->advise_huge(block, HUGE_PAGE_SIZE);
  return block;
}

static bool add_block(Arena *arena, size_t needed) {
  size_t size = arena->blocks ? arena->blocks->size * 2 : FIRST_BLOCK_SIZE;
  while (size < needed + sizeof(ArenaBlock))
    size *= 2;
  bool is_huge = size >= LAST_BLOCK_SIZE && arena->advise_huge;
  size = is_huge ? HUGE_PAGE_SIZE : MIN(size, LAST_BLOCK_SIZE);
  ArenaBlock *block = is_huge ? new_huge_block(arena) : malloc(size);
  if (!block)
    return false;
  block->size = size;
  start_block(arena, block);
  return true;
}

// Resizes the large block at `*link`, or adds one there if `old` is NULL.
static void *resize_large(const Arena *arena, ArenaBlock **link, ArenaBlock *old, size_t size) {
  ArenaBlock *next = old ? old->next : *link;
  ArenaBlock *block = size < PTRDIFF_MAX / 2 ? realloc(old, sizeof *block + size) : NULL;
  if (!block)
    return NULL;
  if (size >= (size_t)2 * HUGE_PAGE_SIZE && arena->advise_huge)
    arena->advise_huge(block, sizeof *block + size);
  *block = (ArenaBlock){next, sizeof *block + size};
  *link = block;
  return block + 1;
}

void *arena_try_alloc(Arena *arena, size_t size) {
  if (size >= ARENA_LARGE_SIZE)
    return resize_large(arena, &arena->large_blocks, NULL, size);
  size_t rounded = (size + RED_ZONE + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
  if (rounded >= arena->room && !add_block(arena, rounded))
    return NULL;
  void *start = arena->cursor;
  arena->cursor += rounded;
  arena->room -= rounded;
  ASAN_UNPOISON_MEMORY_REGION(start, size);
  return start;
}

void *arena_alloc_slow(Arena *arena, size_t size) {
  void *start = arena_try_alloc(arena, size);
  if (!start)
    arena_exhausted(arena);
  return start;
}

void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size) {
  // A large block is resized where it is, so that a growing buffer leaves no copies behind.
  ArenaBlock **link = &arena->large_blocks;
  while (old_size >= ARENA_LARGE_SIZE && *link) {
    if (*link + 1 == old) {
      void *grown = resize_large(arena, link, *link, new_size);
      if (!grown)
        arena_exhausted(arena);
      return grown;
    }
    link = &(*link)->next;
  }
  void *copy = arena_alloc(arena, new_size);
  return old_size ? memcpy(copy, old, old_size) : copy;
}
