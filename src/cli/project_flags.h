// The flags that choose the configuration and the files, which several commands share.
#pragma once

#include "cli/flags.h"
#include "project/config.h"

// Adds the value to a PathList.
FlagTaker project_flag_take_pattern;

// Refuses one of buf's flags, and says what to write instead.
FlagTaker project_flag_point_from_buf;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a member.
// clang-format off

// The rows for a ConfigChoice in a command's settings.
#define PROJECT_FLAGS(Settings, choice)                                                             \
  {.name = "--config",                                                                             \
   .value = "FILE",                                                                                \
   FLAG_STORES(Settings, choice.path),                                                             \
   .help = "The configuration: a cproto.txtpb, a buf.yaml or a buf.work.yaml. The default is the " \
           "nearest cproto.txtpb, in the current folder or above it."},                            \
  {.name = "--no-config", FLAG_SETS(Settings, choice.is_none), .help = "Read no configuration."},  \
  {.name = "--ignore",                                                                             \
   .value = "PATTERN",                                                                             \
   .take = project_flag_take_pattern,                                                               \
   .offset = FLAG_MEMBER(Settings, choice.ignore, PathList),                                       \
   .help = "Leave out these files or folders. They can still be imported. May be repeated."},      \
  {.name = "--skip-git-ignored",                                                                   \
   FLAG_SETS(Settings, choice.skips_git_ignored),                                                  \
   .help = "In folders, leave out what git ignores."},                                             \
  {.name = "--path", .value = "PATH", .take = project_flag_point_from_buf},                         \
  {.name = "--exclude-path", .value = "PATH", .take = project_flag_point_from_buf}

// clang-format on
// NOLINTEND(bugprone-macro-parentheses)
