// Arenas: blocks, handed out by moving a cursor.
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

enum { FIRST_BLOCK_SIZE = 24 * 1024, LAST_BLOCK_SIZE = 224 * 1024 };

void arena_use_huge_pages(Arena *arena, HugeAllocator *allocate) {
  if (arena->pool)
    return;
  arena->pool = block_pool_new(allocate);
  if (!arena->pool)
    arena_exhausted(arena);
  arena->owns_pool = true;
}

void arena_expect_much(Arena *arena) {
  block_pool_skip_small_pages(arena->pool);
  if (arena->pool)
    arena->room = 0;
}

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
  child->pool = parent->pool;
  child->next_sibling = parent->children;
  parent->children = child;
  return child;
}

static void give_back(Arena *arena, Block **list) {
  for (Block *block = *list, *next; block; block = next) {
    next = block->next;
    ASAN_UNPOISON_MEMORY_REGION(block, block->size);
    block_give_back(arena->pool, block);
  }
  *list = NULL;
}

static void start_block(Arena *arena, Block *block) {
  block->next = arena->blocks;
  arena->blocks = block;
  arena->cursor = (char *)(block + 1);
  arena->room = (block->size - sizeof *block) & ~(size_t)(ARENA_ALIGNMENT - 1);
  ASAN_POISON_MEMORY_REGION(arena->cursor, arena->room);
}

static void empty(Arena *arena) {
  for (Arena *child = arena->children; child; child = child->next_sibling)
    arena_release(child);
  give_back(arena, &arena->blocks);
  give_back(arena, &arena->large_blocks);
  arena->children = NULL;
  arena->cursor = NULL;
  arena->room = 0;
}

void arena_release(Arena *arena) {
  empty(arena);
  if (arena->owns_pool) {
    block_pool_free(arena->pool);
    arena->pool = NULL;
    arena->owns_pool = false;
  }
}

// A pool does the keeping for all its arenas.
void arena_reset(Arena *arena) {
  Block *kept = arena->pool ? NULL : arena->blocks;
  if (kept)
    arena->blocks = kept->next;
  empty(arena);
  if (kept)
    start_block(arena, kept);
}

static bool add_block(Arena *arena, size_t needed) {
  size_t size = arena->blocks ? MIN(arena->blocks->size * 2, LAST_BLOCK_SIZE) : FIRST_BLOCK_SIZE;
  Block *block = block_take(arena->pool, MAX(size, sizeof *block + needed + ARENA_ALIGNMENT));
  if (block)
    start_block(arena, block);
  return block != NULL;
}

// Enlarges the large block at `*link`, or adds one there if `old` is NULL.
static void *resize_large(const Arena *arena, Block **link, Block *old, size_t size) {
  Block *next = old ? old->next : *link;
  size = sizeof *old + MIN(size, PTRDIFF_MAX);
  Block *block = old ? block_enlarge(arena->pool, old, size) : block_take(arena->pool, size);
  if (!block)
    return NULL;
  block->next = next;
  *link = block;
  return block + 1;
}

static void *try_alloc(Arena *arena, size_t size) {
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
  void *start = try_alloc(arena, size);
  if (!start)
    arena_exhausted(arena);
  return start;
}

void *arena_grow(Arena *arena, void *old, size_t old_size, size_t new_size) {
  // A large block is resized where it is, so that a growing buffer leaves no copies behind.
  Block **link = &arena->large_blocks;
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
