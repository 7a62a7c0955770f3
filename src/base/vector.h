// Growable arrays in an arena. A zeroed vector is empty.
#pragma once

#include "base/arena.h"

// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression): `Type` may be a pointer.
#define VECTOR(Type)                                                                               \
  struct {                                                                                         \
    Type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }

// Makes room for one more item. `vector` is a pointer, and is evaluated several times.
#define VECTOR_RESERVE(arena, vector)                                                              \
  ((vector)->count == (vector)->capacity                                                           \
       ? (void)((vector)->items = vector_grow(arena, (void *)(vector)->items, &(vector)->capacity, \
                                              sizeof *(vector)->items))                            \
       : ASSUME((vector)->items))

#define VECTOR_PUSH(arena, vector, ...)                                                            \
  (VECTOR_RESERVE(arena, vector), (vector)->items[(vector)->count] = (__VA_ARGS__),                \
   (void)(vector)->count++)
// NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression)

static inline void *vector_grow(Arena *arena, void *items, size_t *capacity, size_t item_size) {
  size_t larger = *capacity ? *capacity * 2 : 8;
  items = arena_grow(arena, items, *capacity * item_size, larger * item_size);
  *capacity = larger;
  return items;
}
