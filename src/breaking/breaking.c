// A comparison has three stages. The walk pairs each old element with what has become of it, and
// makes a Change of that. The rules look at each Change, and those that fire make a Breach. Each
// Breach that is not exempt or waived becomes a finding.
#include "breaking/breaking.h"

#include "base/sort.h"
#include "breaking/custom_option.h"
#include "breaking/place.h"
#include "breaking/rule_book.h"
#include "breaking/types.h"
#include "breaking/walk.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/stability.h"

typedef struct Checker {
  Arena *arena;
  const BreakingJob *job;
  Reporter findings;
  TypeComparer *types;
  RuleBook book;
  const BreakRule *option_rule;
  VECTOR(CustomOption) options;
  StrMap waivers;          // By waiver_key().
  IntMap deleted_packages; // Those that have been reported.
  Locator locator;
  bool has_paired;
} Checker;

// ---- Waivers ----

static Str waiver_key(Arena *arena, const BreakRule *rule, Str symbol) {
  return str_format(arena, "%s:%.*s", rule->name, STR_ARG(symbol));
}

static void index_waivers(Checker *checker) {
  FOR_EACH(Waiver, waiver, checker->job->waivers, checker->job->waiver_count) {
    Str key = waiver_key(checker->arena, waiver->rule, waiver->symbol);
    if (str_map_add(checker->arena, &checker->waivers, key, waiver))
      waiver->is_used = true; // The first of its kind speaks for it.
  }
}

static bool use_waiver(Checker *checker, const BreakRule *rule, Str symbol) {
  Waiver *waiver = str_map_get(&checker->waivers, waiver_key(checker->arena, rule, symbol));
  if (waiver)
    waiver->is_used = true;
  return waiver != NULL;
}

static bool is_waived(Checker *checker, const BreakRule *rule, const Element *subject) {
  Arena *arena = checker->arena;
  if (use_waiver(checker, rule, str_from(element_full_name(arena, subject))))
    return true;
  // An enum value's full name leaves out its enum, but people write it with the enum too.
  return subject->kind == KIND_ENUM_VALUE &&
         use_waiver(checker, rule,
                    str_format(arena, "%s.%s", element_full_name(arena, subject->parent),
                               subject->name.data));
}

// Whether an input has that name, or declares the symbol or something that would enclose it.
static bool is_among_inputs(const Schema *schema, Str symbol) {
  FOR_EACH(const File *const, file, schema->inputs.items, schema->inputs.count)
    if (str_equal((*file)->base.name, symbol))
      return true;
  for (; symbol.size != STR_NOT_FOUND; symbol.size = str_find_last_byte(symbol, '.')) {
    const Element *found = schema_find(schema, symbol);
    if (found)
      return found->file && found->file->is_input;
  }
  return false;
}

bool breaking_waiver_is_stale(const BreakingJob *job, const Waiver *waiver) {
  return !waiver->is_used && rule_set_has(job->rules, waiver->rule) &&
         (!job->is_partial || is_among_inputs(job->before, waiver->symbol));
}

// ---- Findings ----

static const File *old_file(const Change *change) {
  if (!change->before)
    return NULL;
  return change->before->kind == KIND_PACKAGE ? change->old_file : change->before->file;
}

static bool is_exempt_file(const BreakingJob *job, const BreakRule *rule, const File *file,
                           bool is_old) {
  if (job->ignores_unstable_packages && package_stability(file->package) == UNSTABLE)
    return true;
  return job->is_exempt && job->is_exempt(job->exempt_context, rule, file, is_old);
}

static bool is_exempt(const BreakingJob *job, const Breach *breach) {
  const Element *place = change_place(breach->change);
  const File *before = old_file(breach->change);
  return (place && is_exempt_file(job, breach->rule, place->file, false)) ||
         (before && is_exempt_file(job, breach->rule, before, true));
}

// What went with its file is shown in the old one, at its name if that file can be opened.
static Span old_span(const Change *change) {
  bool can_be_opened = old_file(change)->source->origin == ORIGIN_DISK;
  return can_be_opened ? element_name_span(change->before) : NO_SPAN;
}

static Span present_span(Checker *checker, const Breach *breach) {
  const Change *change = breach->change;
  if (change->custom_option)
    return locate_custom_option(&checker->locator, change->after, change->custom_option->name);
  const Element *element = breach->place.is_in_holder ? change->holder : change_place(change);
  return locate(&checker->locator, element, breach->place);
}

static Diagnostic *report_breach(Checker *checker, const Breach *breach) {
  const Change *change = breach->change;
  const Element *place = change_place(change);
  Source *source = place ? place->file->source : old_file(change)->source;
  Span span = place ? present_span(checker, breach) : old_span(change);
  return report_message(REPORTER_FOR(&checker->findings, source), breach->severity,
                        breach->rule->name, span, breach->message);
}

static bool is_repeat(Checker *checker, const Breach *breach) {
  const Element *subject = change_subject(breach->change);
  if (subject->kind == KIND_PACKAGE)
    return int_map_add(checker->arena, &checker->deleted_packages, (uintptr_t)subject, subject);
  return breach->is_repeat;
}

static void add_cause(Checker *checker, Diagnostic *finding, const BreakRule *rule,
                      const Verdict *verdict) {
  if (verdict->cause && verdict->level == rule->level)
    report_note(&checker->findings, finding, verdict->place->file->source,
                element_name_span(verdict->place), "seen as an edit of the old type, %s",
                verdict->cause);
}

static bool add_finding(void *context, const Breach *breach) {
  Checker *checker = context;
  const BreakRule *rule = breach->rule;
  const Change *change = breach->change;
  if (is_exempt(checker->job, breach))
    return false;
  if (checker->waivers.count && is_waived(checker, rule, change_subject(change)))
    return true;
  if (is_repeat(checker, breach))
    return true;

  Diagnostic *finding = report_breach(checker, breach);
  if (rule->topic == TOPIC_TYPE)
    add_cause(checker, finding, rule, &change->type);
  else if (rule->topic == TOPIC_RESPONSE)
    add_cause(checker, finding, rule, &change->response);
  return true;
}

static int compare_places(const void *a, const void *b) {
  const Diagnostic *first = *(Diagnostic *const *)a;
  const Diagnostic *second = *(Diagnostic *const *)b;
  int order = strcmp(first->source->path, second->source->path);
  // NO_OFFSET wraps around, so what concerns a whole file comes first.
  return order ? order : COMPARE(first->span.start + 1, second->span.start + 1);
}

// ---- Custom options ----

bool breaking_check_option(const BreakingJob *job, Word name, Reporter *reporter) {
  CustomOption option = custom_option_find(job->before, job->after, name.text);
  if (option.before || option.after)
    return true;

  const char *advice = custom_option_suggest(reporter->arena, job->after, option.name);
  if (job->is_partial && !*advice) {
    report_warning(reporter, WARNING_NOTHING_COMPARED, name.span,
                   "the files that are compared have no custom option called \"%.*s\"",
                   STR_ARG(option.name));
    return true;
  }
  return report_failure(
      reporter, name.span, "neither version has a custom option called \"%.*s\"%s",
      STR_ARG(option.name), *advice ? advice : "; give a full name, such as google.api.http");
}

static void find_options(Checker *checker) {
  StrMap seen = {0};
  FOR_EACH(const Str, name, checker->job->options, checker->job->option_count) {
    CustomOption option = custom_option_find(checker->job->before, checker->job->after, *name);
    if (!str_map_add(checker->arena, &seen, option.name, name))
      VECTOR_PUSH(checker->arena, &checker->options, option);
  }
}

static void judge_options(Checker *checker, Change *change) {
  if (change->fate != FATE_KEPT || (!change->before->options && !change->after->options))
    return;

  FOR_EACH(const CustomOption, option, checker->options.items, checker->options.count) {
    if (!custom_option_is_for(option, change->before->kind))
      continue;
    change->custom_option = option;
    const char *words = checker->option_rule->check(checker->arena, checker->option_rule, change);
    if (words)
      add_finding(checker, &(Breach){.rule = checker->option_rule,
                                     .change = change,
                                     .message = breach_message(checker->arena, change, words)});
  }
}

// ---- The comparison ----

static void judge_change(void *context, Change *change) {
  Checker *checker = context;
  if (change->after)
    checker->has_paired = true;

  if (checker->job->dialect == DIALECT_CPROTO)
    types_compare(checker->types, change);
  rule_book_apply(checker->arena, &checker->book, change, add_finding, checker);
  if (checker->options.count)
    judge_options(checker, change);
}

bool breaking_compare(const BreakingJob *job, Reporter *findings) {
  Arena *arena = findings->arena;
  Pairing pairing;
  pairing_init(arena, &pairing, job->after);
  Checker checker = {.arena = arena,
                     .job = job,
                     .findings.arena = arena,
                     .locator.arena = arena,
                     .types = types_new_comparer(arena, &pairing),
                     .option_rule = break_rule_named(STR("OPTION_SAME_VALUE"))};
  rule_book_init(arena, &checker.book, job->rules, job->dialect);
  index_waivers(&checker);
  if (rule_set_has(job->rules, checker.option_rule))
    find_options(&checker);

  Walk walk = {.arena = arena,
               .pairing = &pairing,
               .files = &job->before->inputs,
               .is_partial = job->is_partial,
               .visit = judge_change,
               .context = &checker};
  if (job->dialect == DIALECT_CPROTO)
    walk_changes(&walk);
  else
    walk_changes_as_buf(&walk);

  DiagnosticList found = checker.findings.list;
  SORT(arena, found.items, found.count, compare_places);
  FOR_EACH(Diagnostic *const, finding, found.items, found.count)
    report_adopt(findings, *finding);
  return checker.has_paired;
}
