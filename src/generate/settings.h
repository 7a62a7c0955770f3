// The flags about code generation, as the command line gives them.
#pragma once

#include "base/str.h"
#include "base/vector.h"

// One flag with its value as typed, followed by a NUL. For --go_opt=a=b, that is "go" and "a=b".
typedef struct GeneratorFlag {
  Str name, value;
} GeneratorFlag;

typedef VECTOR(GeneratorFlag) GeneratorFlags;

typedef struct CacheSettings {
  Str folder;          // --cache; empty for none. Followed by a NUL.
  Str key;             // --cache_key
  uint64_t size_limit; // --cache_size
} CacheSettings;

// Each list is in the order of the command line. Zero is the default of everything.
typedef struct GenerateSettings {
  GeneratorFlags outs;     // --X_out=[PARAMETER:]LOCATION
  GeneratorFlags options;  // --X_opt=PARAMETER
  GeneratorFlags prefixes; // --X_prefix=COMMAND
  VECTOR(Str) plugins;     // --plugin=[protoc-gen-X=]FILE, each followed by a NUL
  VECTOR(Str) split;       // The names in --split
  const char *protoc;      // --protoc=FILE
  CacheSettings cache;
  bool makes_folders;      // --make_dirs
  bool allows_escape;      // --unsafe_allow_out_dir_escape
  bool traces;             // --enable_codegen_trace
  bool allows_any_edition; // --experimental_editions
  unsigned jobs;           // The most generators that run at once; 0 for the default.
} GenerateSettings;

// Nothing in generate/ prints. These are told what a person should see while it works.
typedef struct GenerateWatcher {
  void (*show_progress)(void *context, size_t done_count, size_t total_count); // May be NULL.
  void (*relay_errors)(void *context, Str bytes); // A plugin's standard error, if it was held back.
  void *context;
} GenerateWatcher;
