// The generators that are part of cproto. This is all that generate/ knows of them.
//
//   const OwnGenerator *python = own_generator_named(STR("python"));
//   const OwnJob *job = own_job_start(python, parameter, schema, reporter);
//   own_job_generate(job, file, &texts, reporter); // For each input, on any thread.
#pragma once

#include "diag/diagnostic.h"
#include "languages/common/texts.h"
#include "model/model.h"

typedef struct OwnGenerator OwnGenerator;

// A generator with its parameter read. Nothing changes it, so threads can share it.
typedef struct OwnJob OwnJob;

// By the NAME of --NAME_out; NULL if cproto has none.
const OwnGenerator *own_generator_named(Str name);

// Whether the parameter has a part that only this generator knows, so that no other can serve.
bool own_generator_is_required_by(const OwnGenerator *generator, Str parameter);

// The parameter to run it with in a call that has another generator too; ask for each in turn.
// Beside Python's stubs, grpc_python writes its own.
Str own_generator_parameter_beside(Arena *arena, const OwnGenerator *generator, Str parameter,
                                   Str other_name, Str other_parameter);

// Whether the schema must be compiled with source info.
bool own_generator_needs_comments(const OwnGenerator *generator, Str parameter);

// Returns NULL after reporting a bad parameter.
const OwnJob *own_job_start(const OwnGenerator *generator, Str parameter, const Schema *schema,
                            Reporter *reporter);

// Adds the files for one input, or reports why there are none. The reporter's source is the
// input's, and the texts go in its arena.
void own_job_generate(const OwnJob *job, const File *file, GeneratedTexts *texts,
                      Reporter *reporter);
