// The program: a command if the first argument names one, and otherwise protoc's command line.
#include "cli/argument_files.h"
#include "cli/commands/commands.h"
#include "cli/protoc/run.h"
#include "os/pages.h"

#include <stdlib.h>

typedef struct Program {
  char *const *words;
  size_t word_count;
  Arguments arguments;
  Workspace workspace;
  ExitStatus status;
} Program;

// Linked as protoc, it must take "lint" for the name of an input, as protoc would.
static bool is_called_protoc(const Program *program) {
  const char *path = program->word_count ? program->words[0] : "";
  return str_starts_with(path_name(str_from(path)), STR("protoc"));
}

static ExitStatus dispatch(Program *program) {
  Workspace *w = &program->workspace;
  bool has_commands = !is_called_protoc(program);
  const Command *command =
      has_commands && program->word_count > 1 ? command_named(str_from(program->words[1])) : NULL;
  size_t skipped = MIN(program->word_count, command ? 2U : 1U);
  if (!arguments_expand(&w->console.reporter, program->words + skipped,
                        program->word_count - skipped, &program->arguments))
    return command ? STATUS_MISUSE : STATUS_FAILED;

  w->arguments = program->arguments.list;
  if (!command)
    return protoc_run(w, has_commands) ? STATUS_CLEAN : STATUS_FAILED;
  w->command = command->name;
  return command->run(w);
}

static void run(void *context) {
  Program *program = context;
  Console *console = &program->workspace.console;
  arena_use_huge_pages(program->workspace.arena, pages_allocate_huge);
  program->workspace.compiler->settings.renders_diagnostics = true;
  program->status = dispatch(program);
  output_abandon(&program->workspace.outputs);

  if (program->arguments.doubt && console->reporter.error_count)
    report_adopt(&console->reporter, program->arguments.doubt);
  console_flush(console);
  if (program->status == STATUS_CLEAN && console->reporter.error_count)
    program->status = STATUS_FAILED;
}

int main(int argc, char **argv) {
  Compiler *compiler = cproto_new();
  Arena *arena = compiler ? &compiler->arena : NULL;

  char **words = terminal_arguments(&argc, argv);
  Program program = {.words = words,
                     .word_count = (size_t)argc,
                     .workspace = {.arena = arena,
                                   .compiler = compiler,
                                   .console = {.reporter = {.arena = arena}},
                                   .outputs = {.arena = arena},
                                   .findings = {.arena = arena}}};
  program.workspace.project = (Project){
      .arena = arena, .compiler = compiler, .reporter = &program.workspace.console.reporter};

  if (!compiler || !words || !arena_guard(arena, run, &program)) {
    output_abandon(&program.workspace.outputs);
    terminal_write(STREAM_ERRORS, STR("cproto: out of memory\n"));
    program.status = STATUS_FAILED;
  }
  // Freeing would only take time. Leaving from here keeps it all reachable for leak checkers.
  exit((int)program.status);
}
