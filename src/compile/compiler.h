// What lies behind the public cproto_compiler, for the command line and the tools.
#pragma once

#include "cproto/cproto.h"
#include "descriptor/index.h"
#include "model/model.h"
#include "source/tree.h"

// What the public flags do not cover. Zero is the default of each.
typedef struct CompileSettings {
  bool keeps_syntax;         // File.syntax, Element.decl and each source's text stay valid.
  bool records_references;   // File.references are filled in.
  bool ignores_declarations; // Extensions are not held to them, as when nothing is generated.
  bool allows_unused_imports;
  bool skips_source_info_of_imports;
  // The sets are a record of files that once compiled. They come before the tree, and may lack
  // their option imports and their features with source retention.
  bool trusts_sets;
  bool renders_diagnostics; // The caller does, so cproto_diagnostic_at() need not serve them.
} CompileSettings;

typedef struct Input {
  Str name;
  uint64_t size; // Of a regular file, if known; large ones are started first.
} Input;

typedef enum CompilerStage {
  STAGE_OPEN,
  STAGE_COMPILED,
  STAGE_FAILED,
  STAGE_EXHAUSTED
} CompilerStage;

typedef struct cproto_compiler {
  // Owns everything. Callers of the functions below run them under arena_guard() on it.
  Arena arena;
  SourceTree tree;
  StreamMemory streams; // The tree's, unless it shares that of another compiler.
  DescriptorIndex sets; // Searched after the tree.
  VECTOR(Input) inputs;
  CompileSettings settings;
  unsigned jobs;  // 0: as many as there are CPUs.
  unsigned flags; // Of the last compilation.
  // The results. Diagnostics are added in a stable order: by file as loaded, then by place. The
  // schema is whole only if there was no error.
  Reporter reporter;
  Schema schema;
  // The rest belongs to api.c.
  cproto_loader *loader;
  void *loader_context;
  CompilerStage stage;
  VECTOR(cproto_diagnostic) published;
  Str set;
} Compiler;

// Copies the name.
void compiler_add_input(Compiler *compiler, Str name, uint64_t size);

// cproto_compile(), except that running out of memory jumps to the caller's guard.
bool compiler_run(Compiler *compiler, unsigned flags);
