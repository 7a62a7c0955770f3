// The well-known files in builtin/, which embed.cmake turns into this table.
#pragma once

#include "base/str.h"

#define DESCRIPTOR_PROTO_NAME "google/protobuf/descriptor.proto"

typedef struct BuiltinFile {
  Str name;
  Str text; // Padded for scanning.
} BuiltinFile;

extern const BuiltinFile BUILTIN_FILES[];
extern const size_t BUILTIN_FILE_COUNT;
