// Says what breaks when a field or a method gets another type. Scalars are compared by a table.
//
// A type's name is not encoded, so two named types are compared by their structure: the wire and
// JSON rules run over the pair as if the old type had been edited into the new one.
//
//   message Order { Sum total = 1; }      message Order { Amount total = 1; }
//   message Sum { int64 cents = 1; }      message Amount { int64 units = 1; }
//
// Over the pair (Sum, Amount), FIELD_SAME_NAME fires. That is a rule of the json level, so the new
// type of `total` breaks JSON, but not the wire.
//
// Types refer to each other, in cycles and in chains of any length, so this does not recurse. While
// a pair is being compared, the pairs that it meets are taken to be compatible, and are queued.
// Once the queue is empty, each difference found is handed back to the pairs that relied on it.
#include "breaking/types.h"

#include "breaking/checks.h"
#include "breaking/rule_book.h"
#include "model/descriptor_numbers.h"
#include "model/lookup.h"
#include "json/names.h"

typedef struct TypePair TypePair;
typedef VECTOR(TypePair *) TypePairList;

struct TypePair {
  const Element *types[2]; // Before and after. These bytes are its key.
  Verdict verdict;
  TypePairList users; // The pairs that have fields of these types.
};

struct TypeComparer {
  Arena *arena;
  const Pairing *pairing;
  RuleBook book;
  StrMap pairs;
  TypePairList queue;
  TypePair *current; // NULL unless the queue is being worked through.
};

TypeComparer *types_new_comparer(Arena *arena, const Pairing *pairing) {
  TypeComparer *comparer = ARENA_NEW(arena, TypeComparer);
  comparer->arena = arena;
  comparer->pairing = pairing;
  BreakRuleSet rules = rule_set_of_level(BREAKS_JSON);
  rule_book_init(arena, &comparer->book, &rules, DIALECT_CPROTO);
  return comparer;
}

static Verdict worse(Verdict a, Verdict b) {
  return b.level < a.level ? b : a;
}

// ---- The queue ----

static bool note_breach(void *context, const Breach *breach) {
  TypePair *pair = context;
  if (breach->severity == SEVERITY_ERROR) {
    Verdict verdict = {breach->rule->level, breach->message, change_place(breach->change)};
    pair->verdict = worse(pair->verdict, verdict);
  }
  return true;
}

static void compare_member(void *context, Change *change) {
  TypeComparer *comparer = context;
  types_compare(comparer, change);
  rule_book_apply(comparer->arena, &comparer->book, change, note_breach, comparer->current);
}

// Hands a pair's verdict to all that use it, however indirectly. A verdict can get worse only
// twice, so this ends even in a cycle.
static void spread_verdict(Arena *arena, TypePair *origin) {
  TypePairList pending = {0};
  VECTOR_PUSH(arena, &pending, origin);
  while (pending.count) {
    const TypePair *pair = pending.items[--pending.count];
    FOR_EACH(TypePair *const, user, pair->users.items, pair->users.count) {
      if (pair->verdict.level < (*user)->verdict.level) {
        (*user)->verdict = pair->verdict;
        VECTOR_PUSH(arena, &pending, *user);
      }
    }
  }
}

static void work_through_queue(TypeComparer *comparer) {
  TypePairList *queue = &comparer->queue;
  for (size_t i = 0; i < queue->count; i++) { // The queue grows meanwhile.
    TypePair *pair = queue->items[i];
    comparer->current = pair;
    pairing_visit(comparer->arena, pair->types[0], pair->types[1], compare_member, comparer);
  }
  comparer->current = NULL;

  FOR_EACH(TypePair *const, pair, queue->items, queue->count)
    spread_verdict(comparer->arena, *pair);
  queue->count = 0;
}

// ---- Named types ----

static bool has_own_json_form(const Element *type) {
  if (type->kind == KIND_ENUM)
    return json_is_null_enum(as_enum(type));
  return json_form_of(as_message(type)) != JSON_FORM_OBJECT;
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

static TypePair *find_or_queue(TypeComparer *comparer, const Element *before,
                               const Element *after) {
  const Element *types[] = {before, after};
  TypePair *pair = str_map_get(&comparer->pairs, (Str){(const char *)types, sizeof types});
  if (pair)
    return pair;

  pair = ARENA_NEW(comparer->arena, TypePair);
  *pair = (TypePair){.types = {before, after}, .verdict.level = compare_forms(before, after)};
  Str key = {(const char *)pair->types, sizeof pair->types};
  str_map_add(comparer->arena, &comparer->pairs, key, pair);
  VECTOR_PUSH(comparer->arena, &comparer->queue, pair);
  return pair;
}

// A type that is still itself is compared in its own right, not wherever it is used.
static Verdict compare_named(TypeComparer *comparer, const Element *before, const Element *after) {
  if (pairing_is_same(comparer->pairing, before, after))
    return (Verdict){.level = BREAKS_NOTHING};

  TypePair *pair = find_or_queue(comparer, before, after);
  TypePair *user = comparer->current;
  if (!user) {
    work_through_queue(comparer);
    return pair->verdict;
  }

  VECTOR_PUSH(comparer->arena, &pair->users, user);
  if (pair->verdict.cause)
    user->verdict = worse(user->verdict, pair->verdict);
  return pair->verdict;
}

// ---- Fields and methods ----

static Verdict compare_fields(TypeComparer *comparer, const Field *before, const Field *after);

static Verdict compare_map_parts(TypeComparer *comparer, const Field *before, const Field *after,
                                 uint32_t number) {
  return compare_fields(comparer, message_field_numbered(before->message_type, number),
                        message_field_numbered(after->message_type, number));
}

static Verdict compare_fields(TypeComparer *comparer, const Field *before, const Field *after) {
  if (before->is_delimited != after->is_delimited)
    return (Verdict){.level = BREAKS_WIRE};
  if (!before->named_type || !after->named_type ||
      before->named_type->kind != after->named_type->kind)
    return (Verdict){.level = scalars_break(before->type, after->type)};
  if (!field_is_map(before) || !field_is_map(after))
    return compare_named(comparer, before->named_type, after->named_type);

  Verdict key = compare_map_parts(comparer, before, after, MAP_KEY);
  Verdict value = compare_map_parts(comparer, before, after, MAP_VALUE);
  return worse(key, value);
}

static bool has_new_extendee(const Pairing *pairing, const Field *before, const Field *after) {
  const Element *extendee = pairing_definition(pairing, &field_owner(before)->base);
  return extendee && extendee != &field_owner(after)->base;
}

void types_compare(TypeComparer *comparer, Change *change) {
  if (change->fate != FATE_KEPT)
    return;

  if (change->before->kind == KIND_FIELD) {
    const Field *before = as_field(change->before);
    const Field *after = as_field(change->after);
    change->type = compare_fields(comparer, before, after);
    change->has_new_extendee =
        before->is_extension && has_new_extendee(comparer->pairing, before, after);
  } else if (change->before->kind == KIND_METHOD) {
    const Method *before = as_method(change->before);
    const Method *after = as_method(change->after);
    change->type = compare_named(comparer, &before->request->base, &after->request->base);
    change->response = compare_named(comparer, &before->response->base, &after->response->base);
  }
}
