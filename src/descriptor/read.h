// An encoded FileDescriptorProto as a syntax tree, so that it is linked and checked as source is.
#pragma once

#include "diag/diagnostic.h"
#include "syntax/ast.h"

// The bytes are untrusted, and must outlive the tree. Returns NULL after reporting what no source
// file could have said, such as a malformed name or a oneof whose fields are scattered.
AstFile *descriptor_read_file(Arena *arena, Str bytes, Reporter *reporter);
