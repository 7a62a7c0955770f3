// The surveys run first, on one thread. Then each input is checked by itself, on any thread.
#include "lint/lint.h"

#include "base/sort.h"
#include "lint/ignore.h"
#include "model/element.h"
#include "os/threads.h"

// Fewer than this take less time than starting a thread.
enum { FILES_PER_THREAD = 32 };

typedef struct Run {
  const Schema *schema;
  const LintJob *job;
  VECTOR(const LintRule *) rules[KIND_COUNT];
  const void *facts[MOST_LINT_RULES];
  FileList files;        // By path.
  LintFindings *results; // For each of those.
  atomic_size_t next_file;
} Run;

typedef struct Visit {
  const Run *run;
  RuleSet exempt;
  Linter linter;
} Visit;

static const void *facts_for(Arena *arena, const Run *run, const LintRule *rule) {
  for (const LintRule *earlier = LINT_RULES; earlier != rule; earlier++)
    if (earlier->survey == rule->survey && earlier->option == rule->option &&
        run->facts[earlier - LINT_RULES])
      return run->facts[earlier - LINT_RULES];
  return rule->survey ? rule->survey(arena, run->schema, rule->option) : NULL;
}

static void check_element(void *context, const Element *element) {
  Visit *visit = context;
  const Run *run = visit->run;
  if (element->is_implied)
    return;
  Linter *l = &visit->linter;
  l->element = element;
  FOR_EACH(const LintRule *const, rule, run->rules[element->kind].items,
           run->rules[element->kind].count) {
    if (visit->exempt & lint_rule_bit(*rule))
      continue;
    l->rule = *rule;
    l->facts = run->facts[*rule - LINT_RULES];
    l->rule->check(l, element);
  }
}

static int compare_places(const void *a, const void *b) {
  return COMPARE((*(LintFinding *const *)a)->diagnostic.span.start,
                 (*(LintFinding *const *)b)->diagnostic.span.start);
}

static LintFindings check_file(const Run *run, Arena *arena, Arena *scratch, const File *file) {
  const LintJob *job = run->job;
  Visit visit = {run, job->exemptions ? job->exemptions(job->context, scratch, file) : 0,
                 (Linter){.arena = arena, .scratch = scratch, .schema = run->schema}};
  LintFindings *findings = &visit.linter.findings;
  file_visit(file, check_element, &visit);
  SORT(scratch, findings->items, findings->count, compare_places);
  ignore_apply(&visit.linter, file);
  SORT(scratch, findings->items, findings->count, compare_places);

  // Lines are counted here, on the thread, rather than when the findings are printed.
  FOR_EACH(LintFinding *const, each, findings->items, findings->count) {
    const LintRule *rule = (*each)->rule;
    Diagnostic *diagnostic = &(*each)->diagnostic;
    diagnostic->name = rule ? rule->name : IGNORE_FAULT_NAME;
    diagnostic->severity =
        rule && job->warnings & lint_rule_bit(rule) ? SEVERITY_WARNING : SEVERITY_ERROR;
    diagnostic_locate(scratch, diagnostic, &diagnostic->start, &diagnostic->end);
  }
  source_forget(file->source, true);
  return *findings;
}

static void check_files(void *context, Arena *arena, unsigned thread) {
  (void)thread;
  Run *run = context;
  Arena *scratch = arena_child(arena);
  for (size_t i; (i = atomic_fetch_add(&run->next_file, 1)) < run->files.count;) {
    run->results[i] = check_file(run, arena, scratch, run->files.items[i]);
    arena_reset(scratch);
  }
}

static int compare_paths(const void *a, const void *b) {
  return strcmp((*(const File *const *)a)->source->path, (*(const File *const *)b)->source->path);
}

LintFindings lint_run(Arena *arena, const Schema *schema, const LintJob *job) {
  Run run = {.schema = schema, .job = job};
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT) {
    if (job->rules & lint_rule_bit(rule)) {
      VECTOR_PUSH(arena, &run.rules[rule->kind], rule);
      run.facts[rule - LINT_RULES] = facts_for(arena, &run, rule);
    }
  }
  FOR_EACH(const File *const, file, schema->inputs.items, schema->inputs.count)
    VECTOR_PUSH(arena, &run.files, *file);
  SORT(arena, run.files.items, run.files.count, compare_paths);
  run.results = ARENA_ARRAY(arena, LintFindings, run.files.count);

  size_t threads = run.files.count / FILES_PER_THREAD;
  if (threads > 1)
    threads_run(arena, (unsigned)MIN(threads, job->jobs ? job->jobs : threads_available()),
                check_files, &run);
  else
    check_files(&run, arena, 0);

  LintFindings all = {0};
  FOR_EACH(const LintFindings, result, run.results, run.files.count)
    FOR_EACH(LintFinding *const, finding, result->items, result->count)
      VECTOR_PUSH(arena, &all, *finding);
  return all;
}

FileFixes lint_plan_fixes(Arena *arena, LintFindings findings) {
  FileFixes fixes = {0};
  FOR_EACH(LintFinding *const, each, findings.items, findings.count) {
    const LintFinding *finding = *each;
    const File *file = finding->subject->file;
    if (!finding->rule || !finding->rule->fix || file->source->origin != ORIGIN_DISK)
      continue;
    if (!fixes.count || fixes.items[fixes.count - 1].file != file)
      VECTOR_PUSH(arena, &fixes, (FileFix){file, edits_start(arena, file->source)});
    finding->rule->fix(&fixes.items[fixes.count - 1].edits, finding);
  }
  FOR_EACH(FileFix, fix, fixes.items, fixes.count)
    edits_settle(&fix->edits);
  return fixes;
}
