// The one interface to generators. It has three kinds: a plugin, an installed protoc, and our own.
//
// A Job is one --X_out flag. It runs as one or more Parts, each for some of the inputs, and each
// part goes through the steps of its kind:
//
//   describe ─▶ request ─▶ prepare ─▶ process ─▶ collect ─▶ answer ─▶ interpret ─▶ entries
//                  └────────────────▶ cache ──────────────────┘
//
// run.c takes the parts through those steps, so splitting and caching are the same for every kind.
#pragma once

#include "generate/generator.h"
#include "generate/request.h"
#include "generate/response.h"
#include "os/output.h"
#include "os/process.h"

typedef struct GeneratorKind GeneratorKind;
typedef struct Job Job;

// Whose comments and positions a generator needs.
typedef enum SourceInfoNeed {
  NEEDS_NO_SOURCE_INFO,
  NEEDS_THAT_OF_INPUTS,
  NEEDS_THAT_OF_ALL
} SourceInfoNeed;

// The programs that may be protoc.
typedef struct ProtocSearch {
  bool is_done;
  const char *chosen, *chosen_by; // The one that the user named, and how; or NULL.
  TextList candidates;            // Best first.
} ProtocSearch;

// What all the jobs of a call share.
typedef struct Generation {
  Arena *arena;
  const GenerateSettings *settings;
  Job *jobs;
  size_t job_count;
  ProtocSearch protoc;

  // Once the schema is compiled.
  const Schema *schema;
  const GenerateWatcher *watcher;
  RequestPool requests;
  OutputBatch scratch;        // Files for child processes; abandoned at the end.
  const char *scratch_folder; // NULL until one is needed.
  size_t scratch_file_count;
} Generation;

// All that a process had to say, which is what the cache keeps.
typedef struct Answer {
  Str result;   // A CodeGeneratorResponse, or protoc's archive.
  Str messages; // What it printed for people.
} Answer;

typedef struct Part {
  Job *job;
  FileList inputs;
  uint64_t weight; // A guess at the work, in bytes of descriptors.
  Request request;
  Digest key;
  bool is_cached; // The answer came from the cache.
  Process process;
  const char *archive; // Where protoc is told to write.
  Answer answer;
  EntryList entries;
} Part;

typedef enum JobState { JOB_WAITING, JOB_RUNNING, JOB_DONE, JOB_FAILED } JobState;

struct Job {
  Generator generator;
  const GeneratorKind *kind;
  JobState state;
  size_t protoc_index; // Among the candidates.
  bool stays_whole;    // A split run has gone wrong.
  bool uses_cache;
  bool hides_its_code; // So it cannot use the cache.

  // Of the latest run.
  Reporter reporter;
  Part *parts; // In the order of their first inputs.
  size_t part_count;
  Str messages;
  EntryList entries;
};

// The steps that can fail return false after reporting to the job. A kind that runs no process has
// only `source_info_need` and `interpret`.
struct GeneratorKind {
  SourceInfoNeed (*source_info_need)(const Generation *g, const Job *job);

  // Whether its inputs can be divided with no --split. May be NULL.
  bool (*is_separable)(const Job *job);

  // The command that runs, but for what differs from part to part.
  Process (*command)(Generation *g, const Job *job);

  // Whether it reads more than its command and its request show, as far as is known. May be NULL.
  bool (*reads_files)(const Job *job);

  void (*describe)(Generation *g, Part *part);

  // Completes the part's process, which starts as the command. May be NULL.
  bool (*prepare)(Generation *g, Part *part);

  // May instead set the job to JOB_WAITING, to have it run again.
  bool (*collect)(Generation *g, Part *part);

  bool (*interpret)(Generation *g, Part *part);

  // Passes on what the job's processes printed.
  void (*relay)(Generation *g, Job *job);
};

extern const GeneratorKind PLUGIN_KIND, PROTOC_KIND, OWN_KIND;
