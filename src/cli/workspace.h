// Workspace: what one run of the program works with, and the steps that all commands share.
//
// A command is a function in a cli/commands/NAME.c of its own, with a row in commands.c:
//
//   ExitStatus command_check(Workspace *w) {
//     static const CommandHelp HELP = {.operands = "[PATH...]", .about = "Checks schemas."};
//     Settings settings = {0};
//     if (!workspace_parse(w, &HELP, FLAG_GROUP("Checking", FLAGS, &settings)) ||
//         !workspace_add_inputs(w) || !workspace_compile(w))
//       return w->status;
//     check(&w->compiler->schema, &settings, &w->findings);
//     return workspace_report(w);
//   }
//
// It runs under the arena's guard and frees nothing. There are three ways to print:
//
//   w->findings           What is wrong with the schemas, in the --error_format chosen.
//   w->console.reporter   What is wrong with the call, or with the world, as text on standard
//                         error. After an error there, the exit status is never 0.
//   console_write()       Anything else, on standard output.
#pragma once

#include "cli/flags.h"
#include "edit/edit.h"
#include "os/output.h"
#include "project/project.h"

typedef enum ExitStatus {
  STATUS_CLEAN = 0,
  STATUS_FAILED = 1, // Findings, compile errors, or work that could not be done.
  STATUS_MISUSE = 2, // A bad flag, path or configuration. protoc's command line gives 1 instead.
} ExitStatus;

typedef struct Workspace {
  Arena *arena; // The compiler's.
  // -I and --jobs go straight into it. Its `settings` are the command's to set, before compiling.
  Compiler *compiler;
  Project project; // Has the same compiler, the arguments that are not flags, and the console's
                   // reporter.
  Console console;
  OutputBatch outputs; // Abandoned at the end, unless workspace_commit() has been called.
  const char *command; // Its name; NULL on protoc's command line.
  PathList arguments;  // Those after the command's name, with each @FILE expanded.
  Reporter findings;
  Stream findings_stream; // Standard output, unless the command needs that for its own data.
  ExitStatus status;      // What to return when one of the steps has returned false.
} Workspace;

// As the members of FlagParser.
typedef struct CommandHelp {
  const char *operands, *about;
} CommandHelp;

// Reads the command's own flags and the shared ones: -I, --jobs, --error_format, --color,
// --no_warn and --help. Returns false after a bad flag, and after a final one such as --help.
bool workspace_parse(Workspace *w, const CommandHelp *help, FlagGroup own_flags);

// As the project's functions, with a failure counted as misuse.
bool workspace_load_config(Workspace *w, ConfigChoice choice);
bool workspace_add_inputs(Workspace *w);

// If there are errors, it prints them as the report. The compiler's warnings are not shown.
bool workspace_compile(Workspace *w);
// Prints the errors of a compilation that has failed as the report, and sets `w->status`.
void workspace_report_errors(Workspace *w, const Compiler *compiler);

// Prints `w->findings` in their order, and must be called at most once, since SARIF and JUnit are
// whole documents. The status is STATUS_FAILED if any is an error; warnings alone leave it clean.
ExitStatus workspace_report(Workspace *w);

// Reports a fault in the call, and returns STATUS_MISUSE.
ExitStatus workspace_misuse(Workspace *w, const char *format, ...) PRINTF_LIKE(2, 3);

// Puts all that is staged in `w->outputs` in place, or reports why not.
bool workspace_commit(Workspace *w);

// Stages an edited source in `w->outputs`, or prints the edits as a diff.
void workspace_stage_edits(Workspace *w, const EditList *edits);
void workspace_print_diff(Workspace *w, const EditList *edits);
