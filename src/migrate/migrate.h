// Moving files to an edition with no change of meaning.
//
//   migrate_plan(&job);
//   while (!migrate_prove(&job, a_new_compiler))
//     continue;
//
// After that, each migration is either refused, or has edits that are proven.
#pragma once

#include "migrate/migration.h"

typedef VECTOR(Migration) MigrationList;

typedef struct MigrateJob {
  Arena *arena;
  const Compiler *compiler; // It has compiled the inputs, and kept their syntax trees.
  Goal goal;
  MigrationList migrations; // One for each input that is not in the goal's edition already.
} MigrateJob;

void migrate_plan(MigrateJob *job);

// Compiles the edited files together, with a compiler that has no roots yet, and compares each with
// what it was. Returns false if it has refused one, so that the others must be proven without it.
bool migrate_prove(MigrateJob *job, Compiler *checker);
