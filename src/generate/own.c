// The kind of generator that is part of cproto. It starts no process, and uses a thread for each
// CPU.
#include "generate/kind.h"
#include "languages/languages.h"
#include "os/threads.h"

static Str full_parameter(const Generation *g, const Job *job, const OwnGenerator *own) {
  Str parameter = job->generator.parameter;
  FOR_EACH(const Job, other, g->jobs, g->job_count)
    if (other != job)
      parameter = own_generator_parameter_beside(g->arena, own, parameter, other->generator.name,
                                                 other->generator.parameter);
  return parameter;
}

static SourceInfoNeed source_info_need(const Generation *g, const Job *job) {
  const OwnGenerator *own = own_generator_named(job->generator.name);
  return own_generator_needs_comments(own, full_parameter(g, job, own)) ? NEEDS_THAT_OF_INPUTS
                                                                        : NEEDS_NO_SOURCE_INFO;
}

typedef struct Task {
  const OwnJob *job;
  const File *file;
  GeneratedTexts texts;
  Reporter reporter;
} Task;

static void run_task(void *tasks, Arena *arena, size_t item) {
  Task *task = (Task *)tasks + item;
  task->reporter = (Reporter){.arena = arena, .source = task->file->source};
  own_job_generate(task->job, task->file, &task->texts, &task->reporter);
}

static void take_results(Arena *arena, Part *part, const Task *task) {
  FOR_EACH(Diagnostic *const, diagnostic, task->reporter.list.items, task->reporter.list.count)
    report_adopt(&part->job->reporter, *diagnostic);
  FOR_EACH(const GeneratedText, text, task->texts.items, task->texts.count)
    VECTOR_PUSH(
        arena, &part->entries,
        (Entry){.name = text->name, .content = text->content, .is_filler = text->is_filler});
}

static bool generate(Generation *g, Part *part) {
  enum { ELEMENTS_PER_THREAD = 2000 };
  Job *job = part->job;
  const OwnGenerator *own = own_generator_named(job->generator.name);
  const OwnJob *started =
      own_job_start(own, full_parameter(g, job, own), g->schema, &job->reporter);
  if (!started)
    return false;

  // An input may have been named twice.
  VECTOR(Task) tasks = {0};
  Bitset taken = {0};
  uint64_t element_count = 0;
  FOR_EACH(const File *const, file, part->inputs.items, part->inputs.count) {
    if (bitset_has(&taken, (*file)->rank))
      continue;
    bitset_add(g->arena, &taken, (*file)->rank);
    VECTOR_PUSH(g->arena, &tasks, (Task){.job = started, .file = *file});
    element_count += (*file)->element_count;
  }

  unsigned thread_count =
      threads_for(MIN(tasks.count, element_count / ELEMENTS_PER_THREAD), g->settings->jobs);
  threads_for_each(g->arena, thread_count, tasks.count, run_task, tasks.items);

  FOR_EACH(const Task, task, tasks.items, tasks.count)
    take_results(g->arena, part, task);
  return !job->reporter.error_count;
}

const GeneratorKind OWN_KIND = {.source_info_need = source_info_need, .interpret = generate};
