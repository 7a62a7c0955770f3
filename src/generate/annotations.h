// NAME.pb.meta files, which tie spans of generated code to the schema, kept true through
// insertions.
#pragma once

#include "compile/compiler.h"
#include "generate/code_info.h"
#include "generate/insertion.h"

// The schema of GeneratedCodeInfo, compiled when first needed. It starts as zero.
typedef struct Annotator {
  Compiler *compiler;
  const Message *code_info;
} Annotator;

// Moves the spans in `meta` past an insertion, and merges in those `added` about the inserted text.
// A file in text format stays so. Returns false, and leaves it, if it is in neither format.
bool annotations_update(Annotator *annotator, Buffer *meta, const Insertion *insertion,
                        const AnnotationList *added);

void annotator_release(Annotator *annotator);
