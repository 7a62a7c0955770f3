// Laying out --help.
#pragma once

#include "cli/flags.h"

// Prints the usage line, the introduction and every flag that has a help text.
bool help_print(const FlagParser *parser);

// One entry of a list: the term, and beside it the wrapped text.
void help_append_entry(Buffer *help, Str term, const char *text);

// Wraps each line of `text` as a paragraph.
void help_append_text(Buffer *help, const char *text);
