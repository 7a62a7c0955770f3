// The flags that protoc's command line and every command have in common.
#pragma once

#include "cli/flags.h"
#include "compile/compiler.h"

// -I and --jobs.
FlagGroup common_compiler_flags(const char *title, Compiler *compiler);

// --error_format, --color and --no_warn. The formats are all, or only protoc's two.
FlagGroup common_console_flags(const char *title, Console *console, bool has_all_formats);

// -h and --help.
FlagGroup common_help_flag(const char *title);
