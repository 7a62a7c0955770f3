// Small language helpers, and the compiler extensions that the code relies on.
#pragma once

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declared here.
// Visits `count` array elements: FOR_EACH(const Field, field, m->fields, m->field_count).
#define FOR_EACH(Type, item, items, count)                                                         \
  for (__typeof__(Type) *item = (items), *item##_end = (count) ? item + (count) : item;            \
       item != item##_end; item++)

// Visits a list that is linked through `next`.
#define FOR_EACH_LINKED(Type, item, first) for (Type *item = (first); item; item = item->next)
// NOLINTEND(bugprone-macro-parentheses)

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
// Tells the optimiser and the static analyzer what they cannot see. UBSan checks it.
#define ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())
#define COLD __attribute__((cold))
#define NOINLINE __attribute__((noinline))
#define ALWAYS_INLINE __attribute__((always_inline)) inline

// For gcc, plain "printf" means the dialect of the target's own library, which may lack %zu.
#ifdef __clang__
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#else
#define PRINTF_LIKE(string, first) __attribute__((format(gnu_printf, string, first)))
#endif

// An enum of one byte, for structures that exist in their hundreds of thousands.
#define SMALL_ENUM __attribute__((packed))
