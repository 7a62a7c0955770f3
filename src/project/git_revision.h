// Finding what "git:REVISION" stands for. Private to project/git*.c.
#pragma once

#include "diag/diagnostic.h"
#include "project/git_call.h"

typedef struct GitRevision {
  Str text; // As given, without "git:".
  GitRepository repository;
  Str top;        // Of the work tree.
  Str git_folder; // Where the work tree's own data is.
  Str object;     // The hash of a commit, a tag or a tree.
} GitRevision;

// Looks in the current folder's repository. Each result is followed by a NUL. Reports a failure.
bool git_revision_find(Arena *arena, Str text, GitRevision *revision, Reporter *reporter);

// Runs a call that is part of reading the revision. Reports a failure.
bool git_revision_run(const GitRevision *revision, Process *call, Reporter *reporter);
