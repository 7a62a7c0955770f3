// GeneratedCodeInfo on the wire: spans of generated code, each tied to a part of the schema.
#pragma once

#include "base/str.h"
#include "base/vector.h"

enum { CODE_INFO_ANNOTATION = 1, ANNOTATION_PATH = 1, ANNOTATION_BEGIN = 3, ANNOTATION_END = 4 };

typedef struct Annotation {
  Str bytes;
  uint32_t begin, end;
} Annotation;

typedef VECTOR(Annotation) AnnotationList;

// Appends the annotations, which point into the bytes. False if those are malformed.
bool code_info_read(Arena *arena, Str bytes, AnnotationList *list);
