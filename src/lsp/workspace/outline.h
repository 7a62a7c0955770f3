// Outline: what a file declares and imports, from its syntax alone. It is small enough to keep for
// every file of a workspace.
#pragma once

#include "base/buffer.h"
#include "syntax/ast.h"

typedef struct OutlineSymbol OutlineSymbol;
struct OutlineSymbol {
  Word name; // For an `extend` block, that of the extendee.
  const OutlineSymbol *parent;
  DeclKind kind;
  bool is_local; // Other files cannot use it, as far as the syntax tells.
};

typedef struct Outline {
  Str package;
  Str *imports;
  OutlineSymbol *symbols; // In source order.
  uint32_t import_count, symbol_count;
} Outline;

// `source` must have text. Whatever can be parsed counts, and the result does not point into it.
const Outline *outline_make(Arena *arena, Arena *scratch, Source *source);

// What a statement declares: for a group that is its message, and otherwise itself. NULL if it
// declares no name, as an option does not.
const Decl *outline_declared_by(const Decl *statement);

// The full name of the scope that a symbol's name lives in.
Str outline_scope_name(Arena *arena, const Outline *outline, const OutlineSymbol *symbol);

Str outline_full_name(Arena *arena, const Outline *outline, const OutlineSymbol *symbol);

bool outline_imports(const Outline *outline, Str name);
