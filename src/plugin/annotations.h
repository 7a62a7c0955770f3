// NAME.pb.meta files, which tie spans of generated code to the schema, kept true through
// insertions.
#pragma once

#include "compile/compiler.h"
#include "plugin/insertion.h"

// The schema of GeneratedCodeInfo, compiled when first needed. It starts as zero.
typedef struct Annotator {
  Compiler *compiler;
  const Message *code_info;
} Annotator;

typedef enum AnnotationResult {
  ANNOTATIONS_UPDATED,
  ANNOTATIONS_BAD_FILE, // `meta` is a GeneratedCodeInfo in neither binary nor text; it is
                        // unchanged.
  ANNOTATIONS_BAD_ADDITION,
} AnnotationResult;

// Whether the bytes are a GeneratedCodeInfo with no annotation in it.
bool annotations_are_empty(Str code_info);

// Moves the spans in `meta` past an insertion, and merges in `added`, an encoded GeneratedCodeInfo
// about the inserted text. A file in text format stays so.
AnnotationResult annotations_update(Annotator *annotator, Buffer *meta, const Insertion *insertion,
                                    Str added);

void annotator_release(Annotator *annotator);
