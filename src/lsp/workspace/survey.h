// Work on all the files of the workspace.
#pragma once

#include "lsp/workspace/compilation.h"

// The open documents, and the .proto files under the workspace's folders and under the roots, each
// file once and with its outline made. The roots are those of `placement`, or with NULL those of
// every open document.
SeenFileList survey_files(Snapshot *snapshot, const Placement *placement);

// The file's model, and that of its imports, last only during the call.
typedef void FileVisitor(void *context, const Compilation *compilation, SeenFile *file,
                         const File *model);

// Compiles the files in order, each with its own roots. They are taken in batches, so that memory
// does not grow with the workspace.
void survey_compile(Snapshot *snapshot, SeenFileList files, FileVisitor *visit, void *context);
