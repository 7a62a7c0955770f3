// Which files of a project are formatted, and in what style.
//
// The formatter reads no imports, so unlike the other tools it takes files that are under no root.
#pragma once

#include "format/editorconfig.h"
#include "project/project.h"

// Lists the files that the project's paths stand for, without those that are left alone. With no
// paths, it takes the project's files under the current folder. Returns false after reporting a
// path that is neither a file nor a folder.
bool format_plan_files(Project *project, PathList *files);

// Whether the configuration ignores the file, or a module excludes it.
bool format_plan_leaves_alone(Arena *arena, const Config *config, Str path);

// The configuration comes first, and .editorconfig settles what it leaves open.
FormatStyle format_plan_style(const Config *config, EditorConfigs *editor_configs, Str path,
                              Reporter *warnings);
