// Case files: inputs beside their expected results. docs/contributing/testing.md describes the
// format.
#pragma once

#include "base/buffer.h"
#include "harness/scratch.h"

#define STDIN_NAME "<stdin>"

// What protoc does with a case, or that protoc has no say in it.
typedef enum Verdict { VERDICT_ACCEPT, VERDICT_WARN, VERDICT_REJECT, VERDICT_OWN } Verdict;

extern const char *const VERDICT_NAMES[VERDICT_OWN + 1];

typedef struct CaseFile {
  Str name; // Followed by a NUL. A folder's ends in a slash.
  Str bytes;
  bool is_executable;
} CaseFile;

typedef VECTOR(CaseFile) CaseFileList;

// What one command line gave, as the case file spells it. The data is NULL if none is recorded.
typedef struct Transcript {
  Str effects;  // The exit status, standard output and files.
  Str messages; // Standard error.
} Transcript;

typedef struct Run {
  Str command;
  bool repeats_set; // An earlier run shows the descriptors, so only source info is news.
  Transcript expected;
} Run;

typedef struct Case {
  Str name;
  unsigned line;
  Verdict verdict;
  CaseFileList files;
  VECTOR(Run) runs;
  Str inputs; // The case's text, up to its results.
} Case;

typedef struct CaseList {
  Str preamble; // The text before the first case.
  Case *items;
  size_t count, capacity;
} CaseList;

// A malformed file ends the program.
CaseList cases_read(Arena *arena, const char *path);

// The cases of every file in testdata/.
CaseList cases_read_all(Arena *arena);

// The text of a case file, with the results that the cases now expect.
Str cases_format(Arena *arena, const CaseList *cases);

CaseFile *case_file_find(const CaseFileList *files, Str name);
