// Which files of a project are formatted, and in what style.
//
// The formatter reads no imports, so unlike the other tools it takes files that are under no root.
#pragma once

#include "format/editorconfig.h"
#include "project/project.h"

// Unless a flag chooses the configuration, each file obeys the nearest cproto.txtpb above it, and
// the excludes of the nearest buf.yaml.
typedef struct FormatPlan {
  Project *project;
  bool seeks_configs, reads_nothing;
  Config flags; // What --ignore says, and nothing else.
  EditorConfigs editor_configs;
  StrMap folders, configs; // Both by place, so that each is looked at once.
  bool has_failed;         // A configuration has a fault, which has been reported.
} FormatPlan;

// The project's configuration must have been loaded.
FormatPlan format_plan_start(Project *project, ConfigChoice choice);

// Lists the files that the project's paths stand for, without those that are left alone. With no
// paths, it takes the project's files under the current folder. Returns false after reporting a
// faulty configuration, or a path that is neither a file nor a folder.
bool format_plan_files(FormatPlan *plan, PathList *files);

// For these two, the file need not exist. Either may set `has_failed`.
bool format_plan_skips(FormatPlan *plan, Arena *scratch, Str path);
FormatStyle format_plan_style_of(FormatPlan *plan, Str path);

// Whether the configuration ignores the file, or a module excludes it.
bool format_plan_leaves_alone(Arena *arena, const Config *config, Str path);

// The configuration comes first, and .editorconfig settles what it leaves open.
FormatStyle format_plan_style(const Config *config, EditorConfigs *editor_configs, Str path,
                              Reporter *warnings);
