// SourceTree: where import names are looked for. In order: files given in memory, the roots, the
// loader, and the built-in well-known files.
#pragma once

#include "base/map.h"
#include "base/path.h"
#include "base/vector.h"
#include "source/source.h"
#include "source/streams.h"

// Names that start with `prefix` (in whole parts) are found under `path`. With an empty prefix,
// all are. `path` has no "." parts, so the current folder is the empty path.
typedef struct Root {
  Str prefix, path;
} Root;

// Sets `*bytes`, padded for scanning, and returns 0; or returns an errno value, ENOENT if it has
// no such file. It may be called from several threads at once.
typedef int SourceLoader(void *context, Arena *arena, Str name, Str *bytes);

// What to do about an import that no root has, as words to follow the error: "; ...". May be NULL.
typedef const char *MissingImportAdvice(const void *context, Arena *arena, Str name);

// A zeroed SourceTree has only the built-in files.
typedef struct SourceTree {
  VECTOR(Root) roots;
  StrMap memory_files; // Name to Str *.
  SourceLoader *loader;
  void *loader_context;
  StreamMemory *streams; // Without one, pipes and devices under the roots count as missing.
  bool hides_builtins;
  MissingImportAdvice *advise; // May be NULL. Asked when nothing nearby explains the error.
  const void *advice_context;
} SourceTree;

// These copy their arguments.
void tree_add_root(Arena *arena, SourceTree *tree, Str prefix, Str path);
void tree_add_memory_file(Arena *arena, SourceTree *tree, Str name, Str bytes);

// Whether `name` is free of backslashes and of empty, "." and ".." parts. No other is ever found.
bool import_name_is_plain(Str name);

// Whether `name` would be found before the built-in files. If it is on disk, `*size` is its size.
bool tree_has_own(const SourceTree *tree, Arena *scratch, Str name, uint64_t *size);

// True only if tree_load() is sure to find no file in this folder of import names.
bool tree_lacks_folder(const SourceTree *tree, Arena *scratch, Str folder);

// Fills in `source`, whose name is set. Returns 0, ENOENT, EILSEQ for malformed UTF-16, or why the
// file at `source->path` could not be read. The text of a file on disk goes in `text_arena`.
int tree_load(const SourceTree *tree, Arena *arena, Arena *text_arena, Source *source);

// The same, from the built-in files alone.
int tree_load_builtin(Source *source);
