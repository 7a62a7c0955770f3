// Handing a built-in language over to an installed protoc.
//
// protoc reads the compiled files as a set on its standard input, and writes an archive in a
// scratch folder. The entries then count as a plugin's response, so insertions, --dependency_out
// and safe writing work as for any generator.
#pragma once

#include "model/model.h"
#include "os/output.h"
#include "generate/generator.h"
#include "generate/response.h"

// What all hand-overs of a call share. Set the first three members; the rest start as zero.
typedef struct HandOver {
  const GenerateSettings *settings;
  const Schema *schema;
  OutputBatch *scratch;           // For the caller to abandon.
  const char *chosen, *chosen_by; // The protoc that the user named, and how; or NULL.
  TextList candidates;            // Programs that may be protoc, best first.
  const char *folder;
  TextList shared_arguments;
  Str set;
} HandOver;

// One language's hand-over. It starts as zero.
typedef struct HandOverCall {
  const char *archive;
  size_t candidate;
} HandOverCall;

// Reports, and returns false, if this very call is another cproto's hand-over.
bool hand_over_check_caller(const GenerateSettings *settings, Reporter *reporter);

// Fills in the process to run, or reports why there is none. `number` differs between calls.
bool hand_over_prepare(HandOver *hand_over, const Generator *generator, size_t number,
                       HandOverCall *call, Process *process, Reporter *reporter);

// Takes the files from a process that has run. If that turned out to be cproto behind another
// name, it first runs the remaining candidates.
bool hand_over_collect(const HandOver *hand_over, const Generator *generator, HandOverCall *call,
                       Process *process, EntryList *entries, Reporter *reporter);
