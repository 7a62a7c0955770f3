// `cproto version`. The flag --version has to answer as protoc does.
#include "cli/commands/commands.h"

#include "cli/common_flags.h"

ExitStatus command_version(Workspace *w) {
  const FlagGroup help = common_help_flag("Flags");
  FlagParser parser = {.console = &w->console,
                       .program = "cproto version",
                       .operands = "",
                       .about = "Prints cproto's own version. \"cproto --version\" prints that of "
                                "the protoc which it stands in for.",
                       .groups = &help,
                       .group_count = 1};
  FlagsOutcome outcome = flags_parse(&parser, w->arguments, &w->project.paths);
  if (outcome != FLAGS_READ)
    return outcome == FLAGS_BAD ? STATUS_MISUSE : STATUS_CLEAN;
  if (w->project.paths.count)
    return workspace_misuse(w, "\"cproto version\" takes no arguments");
  console_write(&w->console, str_format(w->arena, "cproto %s\n", cproto_version()));
  return STATUS_CLEAN;
}
