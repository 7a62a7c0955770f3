// The table of cproto's own generators, and how one is run.
#include "languages/languages.h"

#include "languages/php/php.h"
#include "languages/python/python.h"
#include "languages/ruby/ruby.h"

struct OwnGenerator {
  const char *name;
  void (*generate)(FileGeneration *g);
  ParameterSet accepted;
  ParameterSet exclusive; // Those that the generator which it stands in for lacks.
  bool prints_comments;
  bool peer_ignores_parameters;
};

struct OwnJob {
  const OwnGenerator *generator;
  Parameters parameters;
};

enum {
  PYTHON_LAYOUT = PARAMETER_RELATIVE_IMPORTS | PARAMETER_INIT_FILES,
  PYTHON_IGNORED = PARAMETER_ANNOTATE_CODE | PARAMETER_STRIP_NONFUNCTIONAL,
};

static const OwnGenerator GENERATORS[] = {
    {.name = "python",
     .generate = python_generate,
     .accepted = PYTHON_LAYOUT | PYTHON_IGNORED | PARAMETER_PYI_OUT,
     .exclusive = PYTHON_LAYOUT},
    {.name = "pyi",
     .generate = python_generate_stub,
     .accepted = PYTHON_LAYOUT | PYTHON_IGNORED | PARAMETER_STUB_NAME,
     .exclusive = PYTHON_LAYOUT,
     .prints_comments = true},
    {.name = "grpc_python",
     .generate = python_generate_grpc,
     .accepted = PYTHON_LAYOUT | PARAMETER_PYI_OUT | PARAMETER_GRPC_2_0,
     .exclusive = PYTHON_LAYOUT | PARAMETER_PYI_OUT,
     .prints_comments = true},
    {.name = "ruby",
     .generate = ruby_generate,
     .accepted = PARAMETER_RELATIVE_IMPORTS,
     .exclusive = PARAMETER_RELATIVE_IMPORTS,
     .peer_ignores_parameters = true},
    {.name = "grpc_ruby",
     .generate = ruby_generate_grpc,
     .accepted = PARAMETER_RELATIVE_IMPORTS,
     .exclusive = PARAMETER_RELATIVE_IMPORTS,
     .prints_comments = true,
     .peer_ignores_parameters = true},
    {.name = "rbs", .generate = ruby_generate_signatures, .prints_comments = true},
    {.name = "php",
     .generate = php_generate,
     .accepted = PARAMETER_AGGREGATE_METADATA,
     .prints_comments = true},
};

const OwnGenerator *own_generator_named(Str name) {
  FOR_EACH(const OwnGenerator, generator, GENERATORS, COUNT_OF(GENERATORS))
    if (str_is(name, generator->name))
      return generator;
  return NULL;
}

bool own_generator_is_required_by(const OwnGenerator *generator, Str parameter) {
  ParameterSet meant = parameters_in(parameter, generator->accepted);
  // If the call fails either way, it had better fail with the right spelling.
  if (!generator->peer_ignores_parameters)
    meant |= parameters_misspelled_in(parameter, generator->accepted);
  return meant & generator->exclusive;
}

Str own_generator_parameter_beside(Arena *arena, const OwnGenerator *generator, Str parameter,
                                   Str other_name, Str other_parameter) {
  bool other_writes_stubs =
      str_is(other_name, "pyi") ||
      (str_is(other_name, "python") && parameters_in(other_parameter, PARAMETER_PYI_OUT));
  if (other_writes_stubs && generator->exclusive & PARAMETER_PYI_OUT)
    return FILL(arena, "%1,pyi_out", parameter);
  return parameter;
}

static bool needs_comments(const OwnGenerator *generator, ParameterSet given) {
  return generator->prints_comments || given & PARAMETER_PYI_OUT;
}

bool own_generator_needs_comments(const OwnGenerator *generator, Str parameter) {
  return needs_comments(generator, parameters_in(parameter, generator->accepted));
}

const OwnJob *own_job_start(const OwnGenerator *generator, Str parameter, const Schema *schema,
                            Reporter *reporter) {
  OwnJob *job = ARENA_NEW(reporter->arena, OwnJob);
  job->generator = generator;
  if (!parameters_read(&job->parameters, parameter, generator->accepted, generator->name, reporter))
    return NULL;

  if (job->parameters.given & PARAMETER_STUB_NAME && schema->inputs.count > 1) {
    report_error(reporter, NO_SPAN,
                 "--%s_out cannot write the stubs of %zu files to \"%.*s\"; give it one input",
                 generator->name, schema->inputs.count, STR_ARG(job->parameters.stub_name));
    return NULL;
  }
  return job;
}

void own_job_generate(const OwnJob *job, const File *file, GeneratedTexts *texts,
                      Reporter *reporter) {
  Arena *scratch = arena_child(reporter->arena);
  FileGeneration g = {
      .file = file,
      .parameters = &job->parameters,
      .scratch = scratch,
      .out = &(Printer){.text.arena = scratch},
      .texts = texts,
      .reporter = reporter,
  };
  if (needs_comments(job->generator, job->parameters.given))
    g.comments = comments_of_file(scratch, file);

  size_t earlier_texts = texts->count, earlier_errors = reporter->error_count;
  job->generator->generate(&g);
  if (reporter->error_count > earlier_errors)
    texts->count = earlier_texts;
  arena_release(scratch);
}
