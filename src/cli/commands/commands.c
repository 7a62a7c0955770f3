// The table of commands.
#include "cli/commands/commands.h"

const Command COMMANDS[] = {
    {"breaking", command_breaking, "Find changes that break users of an older version."},
    {"convert", command_convert, "Convert a message between binary, text format and JSON."},
    {"features", command_features, "Show resolved features, and where each comes from."},
    {"format", command_format, "Lay out files in one style, and keep every comment."},
    {"lint", command_lint, "Check schemas against rules of style."},
    {"lsp", command_lsp, "Serve an editor: errors as you type, navigation and completion."},
    {"migrate", command_migrate, "Move files to an edition, with no change of meaning."},
    {"version", command_version, "Print cproto's own version."},
};

const size_t COMMAND_COUNT = COUNT_OF(COMMANDS);

const Command *command_named(Str name) {
  FOR_EACH(const Command, command, COMMANDS, COMMAND_COUNT)
    if (str_is(name, command->name))
      return command;
  return NULL;
}
