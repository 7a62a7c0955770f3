// Judges what a statement that could not be read might have declared, so that linking can report
// the names that are really unknown, and keep quiet about the others.
//
//   mesage Price { int32 cents = 1; }   // A hole, which may declare "Price".
//   message Order {
//     Price total = 1;                  // No error: it may be in the hole.
//     string note 2;                    // A hole, but a field declares no type.
//     Custmer buyer = 3;                // An error of its own.
//   }
#pragma once

#include "base/buffer.h"
#include "syntax/ast.h"

// Holes, while the parser is collecting them. Start one as `{.words.arena = arena}`.
typedef struct HoleSurvey {
  Buffer words;
  bool may_hide_any_name, may_hide_extensions, is_misread;
} HoleSurvey;

// Takes in the hole at `span` of the text, which stands in the body of `owner`.
void holes_add(HoleSurvey *survey, const AstFile *file, const Decl *owner, Str text, Span span);

// Whether a hole mentions some part of a dotted name.
bool holes_may_declare(const Holes *holes, Str name);
