// CodeGeneratorResponse: what a plugin writes.
#pragma once

#include "generate/code_info.h"

// A whole file, or with a `point`, text to insert into an earlier one.
typedef struct Entry {
  Str name, point, content;
  AnnotationList annotations;
  bool is_filler; // As GeneratedText.is_filler.
} Entry;

typedef VECTOR(Entry) EntryList;

typedef struct Response {
  Str error;
  bool supports_proto3_optional, supports_editions;
  int32_t minimum_edition, maximum_edition;
  EntryList entries; // Chunks are joined, so only the first can lack both name and point.
} Response;

// False if the bytes are malformed. The response may point into them.
bool response_read(Arena *arena, Str bytes, Response *response);
