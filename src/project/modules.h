// Parts a project into its modules, so that each is compiled by itself and two may define one name.
#pragma once

#include "project/project.h"

typedef VECTOR(Project *) ProjectList;

// Makes a Project for each module that the paths lead into, with the paths that concern it and a
// compiler of its own. That has the settings of the project's, the module's roots, and no inputs
// yet. A project that names no modules is its own only part. Reports a path that is in no module.
bool modules_split(Project *project, ProjectList *parts);

// A Project like this one, whose compiler has the same roots and settings but no inputs.
Project *modules_copy_part(Project *part);

// Of a project with several modules and no paths, chooses the first module that defines a type, by
// giving the project that module's roots and folder. If none does, nothing changes.
void modules_choose_definer(Project *project, Str type_name);
