// The files that the user may have meant. Only errors come here, so it may be slow. Private to
// compile/.
#pragma once

#include "source/tree.h"

enum { MOST_FILES_SEARCHED = 200 };

// Sorted, so that the advice does not depend on the file system. Empty if it cannot be read.
PathList nearby_list_folder(Arena *arena, Str path);

// These add import names: of the .proto files in one folder under every root, and of the built-in
// files.
void nearby_add_folder(Arena *arena, const SourceTree *tree, Str folder, PathList *found);
void nearby_add_builtins(Arena *arena, const SourceTree *tree, PathList *found);

// Reads a file that nothing imports. A caller's loader is asked, and a pipe is opened, only for
// what is imported.
bool nearby_peek(Arena *arena, const SourceTree *tree, Source *source);
