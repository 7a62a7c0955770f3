// Trail: the tokens that lead to the cursor.
//
// The statement being typed does not parse, so completion works from tokens. Statements that have
// ended are dropped, which leaves the head of each open block, and then the unfinished statement:
//
//   message Order {                 message Order {
//     string id = 1;
//     int32 n = 2 [(rule) = {       int32 n = 2 [ ( rule ) = {
//       range { min: 1 }            range VALUE
//       na|                         (and "na" is what has been typed)
#pragma once

#include "source/source.h"

typedef enum StepKind {
  STEP_NAME, // Words and dots with no space between them: "a.b", ".c", "features."
  STEP_SYMBOL,
  STEP_VALUE, // A number, a string, or a literal that has been closed.
} StepKind;

typedef struct Step {
  StepKind kind;
  Str text;
} Step;

// A run of steps.
typedef struct Steps {
  const Step *items;
  size_t count;
} Steps;

typedef struct OpenBlock {
  size_t head, brace; // Indexes of steps: the first of its head, and its "{" or "<".
  bool is_literal;
} OpenBlock;

typedef enum CursorPlace { CURSOR_IN_CODE, CURSOR_IN_STRING, CURSOR_IN_COMMENT } CursorPlace;

typedef struct Trail {
  VECTOR(Step) steps;
  VECTOR(OpenBlock) blocks; // The outermost first.
  CursorPlace place;
  Span typed; // The name, number or part of a string that ends at the cursor. It may be empty.
  uint32_t string_end; // Where the closing quote is, if the cursor is in a string that has one.
} Trail;

// The text must be padded for scanning.
Trail trail_read(Arena *arena, Str text, uint32_t cursor);

// What stands before the block's brace. Within a literal, that is all since the enclosing brace.
Steps trail_head(const Trail *trail, const OpenBlock *block);

// What stands after the innermost brace.
Steps trail_statement(const Trail *trail);

// The text of a step, counted from the end if `index` is negative. Empty if there is none.
Str steps_text(Steps steps, ptrdiff_t index);

static inline bool steps_have(Steps steps, ptrdiff_t index, const char *text) {
  return str_is(steps_text(steps, index), text);
}

// The index of the last step with this text, or -1.
ptrdiff_t steps_find_last(Steps steps, const char *text);

static inline Steps steps_drop(Steps steps, size_t count) {
  return count ? (Steps){steps.items + count, steps.count - count} : steps;
}
