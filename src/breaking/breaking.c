// Walks each old file, pairs what it declares with the present version, and turns the rules that
// fire into findings.
#include "breaking/breaking.h"

#include "base/sort.h"
#include "breaking/types.h"
#include "model/element.h"
#include "model/lookup.h"

typedef struct Walk {
  Arena *arena;
  Reporter *findings;
  Pairing pairing;
  TypeJudge *judge;
  RuleBook book;
  StrMap waivers;       // By waiver_key().
  StrMap lost_packages; // Name to its first old file.
  const File *file;     // The old file in hand.
  bool has_paired;
} Walk;

// ---- Waivers ----

static Str waiver_key(Arena *arena, const BreakRule *rule, Str symbol) {
  return str_format(arena, "%s:%.*s", rule->name, STR_ARG(symbol));
}

static bool use_waiver(Walk *walk, const BreakRule *rule, Str symbol) {
  Waiver *waiver = str_map_get(&walk->waivers, waiver_key(walk->arena, rule, symbol));
  if (waiver)
    waiver->is_used = true;
  return waiver != NULL;
}

static bool is_waived(Walk *walk, const BreakRule *rule, const Element *subject) {
  Arena *arena = walk->arena;
  if (use_waiver(walk, rule, str_from(element_full_name(arena, subject))))
    return true;
  // An enum value's full name leaves out its enum, but people write it with the enum too.
  return subject->kind == KIND_ENUM_VALUE &&
         use_waiver(walk, rule,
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
  return !waiver->is_used && waiver->rule->level <= job->level &&
         (!job->is_partial || is_among_inputs(job->before, waiver->symbol));
}

// ---- Findings ----

// What went with its file is shown in the old one, if that can be opened.
static Diagnostic *report_breach(const Walk *walk, const Breach *breach) {
  const Change *change = breach->change;
  const Element *place = change->after ? change->after : change->holder;
  Source *source = place ? place->file->source : walk->file->source;
  if (!place && source->origin == ORIGIN_DISK)
    place = change->before;

  return report_message(REPORTER_FOR(walk->findings, source), breach->rule->severity,
                        breach->rule->name, place ? element_name_span(place) : NO_SPAN,
                        breach->message);
}

static void add_cause(Reporter *findings, Diagnostic *finding, const BreakRule *rule,
                      const Verdict *verdict) {
  if (verdict->cause && verdict->level == rule->level)
    report_note(findings, finding, verdict->place->file->source, element_name_span(verdict->place),
                "seen as an edit of the old type, %s", verdict->cause);
}

static void add_finding(void *context, const Breach *breach) {
  Walk *walk = context;
  const BreakRule *rule = breach->rule;
  const Change *change = breach->change;
  if ((walk->waivers.count && is_waived(walk, rule, change_subject(change))) || breach->is_repeat)
    return;
  Diagnostic *finding = report_breach(walk, breach);
  if (rule->topic == TOPIC_TYPE || rule->topic == TOPIC_RESPONSE)
    add_cause(walk->findings, finding, rule,
              rule->topic == TOPIC_TYPE ? &change->type : &change->response);
}

static int compare_places(const void *a, const void *b) {
  const Diagnostic *first = *(Diagnostic *const *)a;
  const Diagnostic *second = *(Diagnostic *const *)b;
  int order = strcmp(first->source->path, second->source->path);
  // NO_OFFSET wraps around, so what concerns a whole file comes first.
  return order ? order : COMPARE(first->span.start + 1, second->span.start + 1);
}

// ---- The walk ----

static void judge_change(void *context, Change *change) {
  Walk *walk = context;
  walk->has_paired |= change->after != NULL;
  type_judge_assess(walk->judge, change);
  rule_book_apply(walk->arena, &walk->book, change, add_finding, walk);
}

// The loss of a whole package is one finding, but for its services, which matter at every level.
static void judge_deletion(Walk *walk, const Element *before, const Element *holder) {
  if (before->kind == KIND_SERVICE ||
      !str_map_get(&walk->lost_packages, walk->file->package->full_name))
    judge_change(walk, &(Change){.before = before, .holder = holder});
}

static const Element *walk_definition(Walk *walk, const Element *before, const Element *holder) {
  const Element *after = pairing_definition(&walk->pairing, before);
  if (after)
    pairing_visit(walk->arena, before, after, judge_change, walk);
  else
    judge_deletion(walk, before, holder);
  return after;
}

static void walk_types(Walk *walk, const Members *members, const Element *holder) {
  FOR_EACH(const Message, message, members->messages, members->message_count) {
    const Element *after =
        message->is_map_entry ? NULL : walk_definition(walk, &message->base, holder);
    if (after)
      walk_types(walk, &message->members, after);
  }
  FOR_EACH(const Enum, enumeration, members->enums, members->enum_count)
    walk_definition(walk, &enumeration->base, holder);
}

static void walk_extension(Walk *walk, const Field *before, const Element *file) {
  const Field *after = pairing_extension(&walk->pairing, before);
  if (after)
    judge_change(walk, &(Change){.before = &before->base, .after = &after->base});
  else
    judge_deletion(walk, &before->base, file);
}

static void walk_file(Walk *walk, const File *before) {
  const Element *after = (const Element *)pairing_file(&walk->pairing, before);
  walk->file = before;
  if (after)
    judge_change(walk, &(Change){.before = &before->base, .after = after});
  else if (str_map_get(&walk->lost_packages, before->package->full_name) == before)
    judge_change(walk, &(Change){.before = &before->package->base});
  walk_types(walk, &before->members, after);
  FOR_EACH(const Field *const, extension, before->all_extensions.items,
           before->all_extensions.count)
    walk_extension(walk, *extension, after);
  FOR_EACH(const Service, service, before->services, before->service_count)
    walk_definition(walk, &service->base, after);
}

// A package is lost if no file declares it now, and none of its old files is left.
static void find_lost_packages(Walk *walk, const FileList *before, const FileList *after) {
  StrMap kept = {0};
  FOR_EACH(const File *const, file, after->items, after->count)
    str_map_add(walk->arena, &kept, (*file)->package->full_name, *file);
  FOR_EACH(const File *const, file, before->items, before->count)
    if (pairing_file(&walk->pairing, *file))
      str_map_add(walk->arena, &kept, (*file)->package->full_name, *file);
  FOR_EACH(const File *const, file, before->items, before->count) {
    Str name = (*file)->package->full_name;
    if (name.size && !str_map_get(&kept, name))
      str_map_add(walk->arena, &walk->lost_packages, name, *file);
  }
}

bool breaking_compare(const BreakingJob *job, Reporter *findings) {
  Arena *arena = findings->arena;
  Reporter found = {.arena = arena};
  Walk walk = {.arena = arena, .findings = &found};
  pairing_init(arena, &walk.pairing, job->after);
  walk.judge = type_judge_new(arena, &walk.pairing);
  rule_book_init(arena, &walk.book, job->level);
  FOR_EACH(Waiver, waiver, job->waivers, job->waiver_count)
    if (str_map_add(arena, &walk.waivers, waiver_key(arena, waiver->rule, waiver->symbol), waiver))
      waiver->is_used = true; // The first of its kind speaks for it.
  if (!job->is_partial)
    find_lost_packages(&walk, &job->before->inputs, &job->after->files);
  FOR_EACH(const File *const, file, job->before->inputs.items, job->before->inputs.count)
    walk_file(&walk, *file);
  SORT(arena, found.list.items, found.list.count, compare_places);
  FOR_EACH(Diagnostic *const, finding, found.list.items, found.list.count)
    report_adopt(findings, *finding);
  return walk.has_paired;
}
