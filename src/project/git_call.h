// Running the git program on one repository. Private to project/git*.c.
#pragma once

#include "os/process.h"

// The flags that come before git's command. With none, git goes by the current folder.
typedef struct GitRepository {
  Arena *arena;
  TextList flags;
} GitRepository;

// The repository that holds a folder, even in a hook, where the environment may say otherwise.
GitRepository git_repository_of(Arena *arena, Str folder);

// The one whose data is in `git_folder`, whatever the environment says.
GitRepository git_repository_at(Arena *arena, Str git_folder, Str work_tree);

#define GIT_WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

// A call that is ready to run. `input` may be NULL.
Process git_prepare(const GitRepository *repository, const char *const *words, const Str *input);

// `git exited with status 128: `, and the first line of what it said.
const char *git_failure_text(Arena *arena, const Process *call);
