// A run has two passes, each spread over threads.
//
// First the surveys gather what rules must know about the whole schema, such as which methods use
// each message. Then each input is checked by itself: one walk over its elements hands each to the
// rules for its kind, and the file's ignore comments thin out the findings.
#include "lint/lint.h"

#include "base/sort.h"
#include "lint/ignore.h"
#include "model/element.h"
#include "os/threads.h"

// Fewer than this take less time than starting a thread.
enum { FILES_PER_THREAD = 32 };

typedef struct ActiveRule {
  const LintRule *rule;
  const void *const *facts;
} ActiveRule;

typedef struct Run {
  const Schema *schema;
  const LintJob *job;
  VECTOR(ActiveRule) rules[KIND_COUNT];
  LintRuleSet surveyed;
  const void *facts[MOST_LINT_RULES];
  FileList files;        // By path.
  LintFindings *results; // For each of those.
  atomic_size_t next_file;
} Run;

typedef struct Visit {
  const Run *run;
  LintRuleSet exempt;
  Linter linter;
} Visit;

// Rules with the same survey share its result, which the first of them keeps.
static size_t survey_owner(const LintRule *rule) {
  const LintRule *first = LINT_RULES;
  while (first->survey != rule->survey || first->option != rule->option)
    first++;
  return (size_t)(first - LINT_RULES);
}

static void choose_rules(Arena *arena, Run *run) {
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT) {
    if (!(run->job->rules & lint_rule_bit(rule)))
      continue;

    size_t owner = survey_owner(rule);
    VECTOR_PUSH(arena, &run->rules[rule->kind], (ActiveRule){rule, &run->facts[owner]});
    run->surveyed |= rule->survey ? lint_rule_bit(&LINT_RULES[owner]) : 0;
  }
}

static void run_survey(void *context, Arena *arena, size_t index) {
  Run *run = context;
  const LintRule *rule = &LINT_RULES[index];
  const Linter linter = {
      .arena = arena, .schema = run->schema, .options = &run->job->options, .rule = rule};
  if (run->surveyed & lint_rule_bit(rule))
    run->facts[index] = rule->survey(&linter);
}

static void check_element(void *context, const Element *element) {
  Visit *visit = context;
  const Run *run = visit->run;
  if (element->is_implied)
    return;

  Linter *l = &visit->linter;
  l->element = element;
  FOR_EACH(const ActiveRule, active, run->rules[element->kind].items,
           run->rules[element->kind].count) {
    if (visit->exempt & lint_rule_bit(active->rule))
      continue;
    l->rule = active->rule;
    l->facts = *active->facts;
    l->rule->check(l, element);
  }
}

static int compare_places(const void *a, const void *b) {
  return COMPARE((*(LintFinding *const *)a)->diagnostic.span.start,
                 (*(LintFinding *const *)b)->diagnostic.span.start);
}

static LintFindings check_file(const Run *run, Arena *arena, Arena *scratch, const File *file) {
  const LintJob *job = run->job;
  LintRuleSet exempt = job->exemptions ? job->exemptions(job->context, scratch, file) : 0;
  if (exempt == EVERY_LINT_RULE)
    return (LintFindings){0};

  Visit visit = {
      run, exempt,
      (Linter){
          .arena = arena, .scratch = scratch, .schema = run->schema, .options = &job->options}};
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
  choose_rules(arena, &run);

  FOR_EACH(const File *const, file, schema->inputs.items, schema->inputs.count)
    VECTOR_PUSH(arena, &run.files, *file);
  SORT(arena, run.files.items, run.files.count, compare_paths);
  run.results = ARENA_ARRAY(arena, LintFindings, run.files.count);

  unsigned threads = threads_for(run.files.count / FILES_PER_THREAD, job->jobs);
  threads_for_each(arena, threads, LINT_RULE_COUNT, run_survey, &run);
  threads_run(arena, threads, check_files, &run);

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
