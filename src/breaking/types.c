// Scalars are compared by a table. Two named types of different names are put on trial: the wire
// and JSON rules run over them as if one had been edited into the other.
//
// Types refer to each other, in cycles and in chains of any length, so a trial never waits for
// another. It assumes that the pairs it meets are compatible, and queues them. Once the queue is
// empty, each fault found is handed back to the trials that relied on it.
#include "breaking/types.h"

#include "model/descriptor_numbers.h"
#include "model/lookup.h"
#include "json/names.h"

typedef struct Trial Trial;
typedef VECTOR(Trial *) TrialList;

struct Trial {
  const Element *types[2]; // Before and after. These bytes are its key.
  Verdict verdict;
  TrialList dependents;
};

struct TypeComparer {
  Arena *arena;
  const Pairing *pairing;
  RuleBook book;
  StrMap trials;
  TrialList queue;
  Trial *running;
};

// Two scalars are interchangeable at a level if they have the same class there. 0 is none.
static const FieldType SCALAR_CLASSES[TYPE_COUNT][BREAKS_SOURCE] = {
    [TYPE_INT32] = {TYPE_INT64, TYPE_INT32},
    [TYPE_UINT32] = {TYPE_INT64, TYPE_INT32},
    [TYPE_INT64] = {TYPE_INT64, TYPE_INT64},
    [TYPE_UINT64] = {TYPE_INT64, TYPE_INT64},
    [TYPE_BOOL] = {TYPE_INT64},
    [TYPE_ENUM] = {TYPE_INT64},
    [TYPE_SINT32] = {TYPE_SINT64},
    [TYPE_SINT64] = {TYPE_SINT64},
    [TYPE_FIXED32] = {TYPE_FIXED32, TYPE_FIXED32},
    [TYPE_SFIXED32] = {TYPE_FIXED32, TYPE_FIXED32},
    [TYPE_FIXED64] = {TYPE_FIXED64, TYPE_FIXED64},
    [TYPE_SFIXED64] = {TYPE_FIXED64, TYPE_FIXED64},
    [TYPE_STRING] = {TYPE_BYTES},
    [TYPE_BYTES] = {TYPE_BYTES},
};

static BreakLevel compare_scalars(FieldType before, FieldType after) {
  if (before == after)
    return BREAKS_NOTHING;
  BreakLevel level = BREAKS_WIRE;
  while (level < BREAKS_SOURCE && SCALAR_CLASSES[before][level] &&
         SCALAR_CLASSES[before][level] == SCALAR_CLASSES[after][level])
    level++;
  return level;
}

TypeComparer *types_new_comparer(Arena *arena, const Pairing *pairing) {
  TypeComparer *judge = ARENA_NEW(arena, TypeComparer);
  judge->arena = arena;
  judge->pairing = pairing;
  BreakRuleSet rules = rule_set_of_level(BREAKS_JSON);
  rule_book_init(arena, &judge->book, &rules);
  return judge;
}

static Verdict graver(Verdict a, Verdict b) {
  return b.level < a.level ? b : a;
}

static bool note_breach(void *context, const Breach *breach) {
  Trial *trial = context;
  const Change *change = breach->change;
  if (breach->rule->severity == SEVERITY_ERROR)
    trial->verdict =
        graver(trial->verdict, (Verdict){breach->rule->level, breach->message,
                                         change->after ? change->after : change->holder});
  return true;
}

static void try_change(void *context, Change *change) {
  TypeComparer *judge = context;
  types_compare(judge, change);
  rule_book_apply(judge->arena, &judge->book, change, note_breach, judge->running);
}

// Hands a trial's verdict to all that rely on it. Each can fall at most twice.
static void spread_verdict(Arena *arena, Trial *source) {
  TrialList fallen = {0};
  for (Trial *trial = source; trial; trial = fallen.count ? fallen.items[--fallen.count] : NULL) {
    FOR_EACH(Trial *const, dependent, trial->dependents.items, trial->dependents.count) {
      if (trial->verdict.level < (*dependent)->verdict.level) {
        (*dependent)->verdict = trial->verdict;
        VECTOR_PUSH(arena, &fallen, *dependent);
      }
    }
  }
}

static void run_queue(TypeComparer *judge) {
  for (size_t i = 0; i < judge->queue.count; i++) {
    Trial *trial = judge->running = judge->queue.items[i];
    pairing_visit(judge->arena, trial->types[0], trial->types[1], try_change, judge);
  }
  FOR_EACH(Trial *const, trial, judge->queue.items, judge->queue.count)
    spread_verdict(judge->arena, *trial);
  judge->queue.count = 0;
  judge->running = NULL;
}

static bool has_own_json_form(const Element *type) {
  return type->kind == KIND_ENUM ? json_is_null_enum(as_enum(type))
                                 : json_form_of(as_message(type)) != JSON_FORM_OBJECT;
}

// What can be told without looking at the members.
static BreakLevel compare_forms(const Element *before, const Element *after) {
  if (before->kind == KIND_MESSAGE &&
      as_message(before)->is_message_set != as_message(after)->is_message_set)
    return BREAKS_WIRE;
  if (!has_own_json_form(before) && !has_own_json_form(after))
    return BREAKS_SOURCE;
  // Between two wrappers, their fields decide.
  bool are_wrappers = before->kind == KIND_MESSAGE &&
                      json_form_of(as_message(before)) == json_form_of(as_message(after));
  return are_wrappers ? BREAKS_SOURCE : BREAKS_JSON;
}

static Trial *find_trial(TypeComparer *judge, const Element *before, const Element *after) {
  const Element *types[] = {before, after};
  Trial *trial = str_map_get(&judge->trials, (Str){(const char *)types, sizeof types});
  if (trial)
    return trial;
  trial = ARENA_NEW(judge->arena, Trial);
  *trial = (Trial){.types = {before, after}, .verdict.level = compare_forms(before, after)};
  str_map_add(judge->arena, &judge->trials, (Str){(const char *)trial->types, sizeof types}, trial);
  VECTOR_PUSH(judge->arena, &judge->queue, trial);
  return trial;
}

// A type that is still itself is compared in its own right, not wherever it is used.
static Verdict compare_named(TypeComparer *judge, const Element *before, const Element *after) {
  if (pairing_is_same(judge->pairing, before, after))
    return (Verdict){.level = BREAKS_NOTHING};
  Trial *trial = find_trial(judge, before, after);
  if (!judge->running) {
    run_queue(judge);
    return trial->verdict;
  }
  VECTOR_PUSH(judge->arena, &trial->dependents, judge->running);
  if (trial->verdict.cause)
    judge->running->verdict = graver(judge->running->verdict, trial->verdict);
  return trial->verdict;
}

static Verdict compare_fields(TypeComparer *judge, const Field *before, const Field *after);

static Verdict compare_map_parts(TypeComparer *judge, const Field *before, const Field *after,
                                 uint32_t number) {
  return compare_fields(judge, message_field_numbered(before->message_type, number),
                        message_field_numbered(after->message_type, number));
}

static Verdict compare_fields(TypeComparer *judge, const Field *before, const Field *after) {
  if (before->is_delimited != after->is_delimited)
    return (Verdict){.level = BREAKS_WIRE};
  if (!before->named_type || !after->named_type ||
      before->named_type->kind != after->named_type->kind)
    return (Verdict){.level = compare_scalars(before->type, after->type)};
  if (!field_is_map(before) || !field_is_map(after))
    return compare_named(judge, before->named_type, after->named_type);
  Verdict key = compare_map_parts(judge, before, after, MAP_KEY);
  return graver(key, compare_map_parts(judge, before, after, MAP_VALUE));
}

void types_compare(TypeComparer *judge, Change *change) {
  if (change->fate != FATE_KEPT)
    return;
  if (change->before->kind == KIND_FIELD) {
    const Field *before = as_field(change->before);
    const Field *after = as_field(change->after);
    change->type = compare_fields(judge, before, after);
    if (before->is_extension) {
      const Element *extendee = pairing_definition(judge->pairing, &field_owner(before)->base);
      change->has_new_extendee = extendee && extendee != &field_owner(after)->base;
    }
  } else if (change->before->kind == KIND_METHOD) {
    const Method *before = as_method(change->before);
    const Method *after = as_method(change->after);
    change->type = compare_named(judge, &before->request->base, &after->request->base);
    change->response = compare_named(judge, &before->response->base, &after->response->base);
  }
}
