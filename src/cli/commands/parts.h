// The steps of a command that works on each of a project's modules in turn. They stand in for
// those of workspace.h, and like them set `w->status` when they return false.
#pragma once

#include "cli/workspace.h"
#include "project/modules.h"

// Set the compiler's settings first, since each part takes a copy.
bool parts_split(Workspace *w, ProjectList *parts);

// Splits the project, and gives each part its inputs.
bool parts_add_inputs(Workspace *w, ProjectList *parts);

// Compiles them all. If there are errors, it prints them as the report.
bool parts_compile(Workspace *w, ProjectList parts);

// Adds a part's compile errors to the findings, but for those that are there already.
void parts_adopt_errors(Workspace *w, Project *part);

// As workspace_report().
ExitStatus parts_report(Workspace *w);

// Ends a call whose paths or old version are at fault.
ExitStatus parts_refuse(Workspace *w);
