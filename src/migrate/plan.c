// Chooses where to set each feature, so that there are as few settings as can be.
//
// An element inherits a feature from its parent, and accepts only the values that keep its meaning.
// One pass from the leaves counts the settings that each subtree would need under each inherited
// value, and one from the root then picks. For field_presence, whose new default is EXPLICIT:
//
//   syntax = "proto3";                 inheriting EXPLICIT   inheriting IMPLICIT
//   message Order {                    2                     1
//     string id = 1;                   1                     0
//     string note = 2;                 1                     0
//     optional int64 total = 3;        0                     1
//   }
//
// Setting IMPLICIT on the file costs 1 + 1, no more than the 2 without it. So the file gets that,
// and `total` the exception. This is done for each feature in turn.
#include "migrate/plan.h"

#include "base/hash.h"
#include "migrate/needs.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/generated.h"
#include "model/lookup.h"
#include "model/options.h"

// A number of settings. It is wide enough to add up one IMPOSSIBLE for each element.
typedef uint64_t Cost;
static const Cost IMPOSSIBLE = UINT32_MAX;

typedef struct Node Node;
struct Node {
  PlanEntry entry;
  Node *parent;
  // The rest is for the feature in hand.
  Cost below[VALUE_LIMIT]; // What its descendants need, if it has that value.
  Cost own_cost;           // The least for the subtree with a setting here, to `own_value`.
  ValueSet accepted;
  unsigned own_value, value;
  bool is_written; // The author has set it to `own_value`, and that stays.
};

typedef struct Planner {
  Arena *arena;
  const Goal *goal;
  const File *file;
  Plan plan;
  VECTOR(Node *) nodes; // Each after its parent.
  IntMap containers;    // From the address of an element to its Node.
} Planner;

// One feature, with what its definition says.
typedef struct FeatureInfo {
  Question question;
  const Field *feature;
  unsigned old_default, new_default;
  ValueSet writable;
  bool is_target[KIND_COUNT];
} FeatureInfo;

static bool has_value(ValueSet values, unsigned value) {
  return values & 1U << value;
}

static void add_node(void *context, const Element *element) {
  Planner *p = context;
  if (!element_survives(element) || element_is_map_part(element))
    return;

  Node *node = ARENA_NEW(p->arena, Node);
  node->entry.element = element;
  node->parent = int_map_get(&p->containers, (uintptr_t)element_feature_parent(element));
  VECTOR_PUSH(p->arena, &p->nodes, node);

  if (element->kind != KIND_FIELD && element->kind != KIND_ENUM_VALUE)
    int_map_add(p->arena, &p->containers, (uintptr_t)element, node);
  if (!element->is_implied)
    int_map_add(p->arena, &p->plan.entries, (uintptr_t)element->decl, &node->entry);
}

static unsigned default_in(const Field *feature, Edition edition) {
  uint64_t value = 0;
  options_feature_default(feature, edition, &value);
  return (unsigned)value;
}

// Returns false if the goal has no use for this feature.
static bool describe_feature(const Planner *p, const Need *need, FeatureInfo *f) {
  const Goal *goal = p->goal;
  if (need->language && !goal->pins[need->language] && !need->replaces_option)
    return false;

  const Field *feature =
      message_field_numbered(goal->catalog.features[need->language], need->number);
  *f = (FeatureInfo){.question = {goal, need, p->arena},
                     .feature = feature,
                     .old_default = default_in(feature, p->file->edition),
                     .new_default = default_in(feature, goal->edition)};

  // An enum's zero is only a placeholder.
  for (unsigned value = feature->type == TYPE_ENUM ? 1 : 0; value < VALUE_LIMIT; value++)
    if (feature_value_name(feature, value))
      f->writable |= 1U << value;
  for (unsigned kind = KIND_FILE; kind < KIND_COUNT; kind++)
    f->is_target[kind] = options_allow_target(feature, (ElementKind)kind);

  Lifetime lifetime = {0};
  options_lifetime(&feature->base, &lifetime);
  return lifetime.introduced <= goal->edition;
}

// Returns whether any element minds the new default.
static bool collect_needs(const Planner *p, const FeatureInfo *f) {
  const Need *need = f->question.need;
  ValueSet common = ALL_VALUES;
  FOR_EACH(Node *const, node, p->nodes.items, p->nodes.count) {
    (*node)->accepted = need->accepts(&f->question, (*node)->entry.element);
    memset((*node)->below, 0, sizeof(*node)->below);
    common &= (*node)->accepted;
  }
  return !has_value(common, f->new_default);
}

static Cost cost_with(const Node *node, unsigned value) {
  return has_value(node->accepted, value) ? node->below[value] : IMPOSSIBLE;
}

static void find_own_setting(const FeatureInfo *f, Node *node) {
  const Need *need = f->question.need;
  const Element *element = node->entry.element;
  uint64_t written;
  node->is_written =
      options_own_feature(element, LANGUAGES[need->language].extension, need->number, &written) &&
      written < VALUE_LIMIT;
  node->own_value = node->is_written ? (unsigned)written : 0;
  node->own_cost = node->is_written ? node->below[written] : IMPOSSIBLE;
  if (node->is_written || element->is_implied || !f->is_target[element->kind])
    return;

  // Among equals, the first wins: the value that held so far, or the mildest exemption.
  for (unsigned i = 0; i < VALUE_LIMIT; i++) {
    unsigned value = ((need->is_exemption ? 0 : f->old_default) + i) % VALUE_LIMIT;
    if (has_value(f->writable, value) && cost_with(node, value) + 1 < node->own_cost) {
      node->own_cost = cost_with(node, value) + 1;
      node->own_value = value;
    }
  }
}

static void add_up_costs(const Planner *p, const FeatureInfo *f) {
  for (size_t i = p->nodes.count; i--;) {
    Node *node = p->nodes.items[i];
    find_own_setting(f, node);
    for (unsigned value = 0; node->parent && value < VALUE_LIMIT; value++)
      node->parent->below[value] +=
          node->is_written ? node->own_cost : MIN(node->own_cost, cost_with(node, value));
  }
}

// Whether something between the element and the root is called `pb`, and so hides that package.
static bool hides_feature_package(const Element *element) {
  const Str name = STR("pb");
  for (const Element *scope = element->parent; scope->parent; scope = scope->parent)
    if (scope->kind == KIND_PACKAGE
            ? trie_find(&as_package(scope)->members, name, hash_str(name)) != NULL
            : element_find_member(scope, name) != NULL)
      return true;
  return false;
}

static void add_setting(Planner *p, const FeatureInfo *f, Node *node) {
  Language language = f->question.need->language;
  Buffer text = {.arena = p->arena};
  buffer_append_text(&text, "features.");
  if (language)
    buffer_format(&text, "(%spb.%s).", hides_feature_package(node->entry.element) ? "." : "",
                  LANGUAGES[language].name);
  buffer_format(&text, "%s = %s", f->feature->base.name.data,
                feature_value_name(f->feature, node->own_value));

  VECTOR_PUSH(p->arena, &node->entry.settings, buffer_view(&text));
  p->plan.uses[language] = true;
}

// A tie goes to the narrower place, unless the file would only be keeping its old default: then
// what is added to it later behaves like the rest.
static bool should_set(const FeatureInfo *f, const Node *node, unsigned inherited) {
  bool wins_ties =
      !node->parent && node->own_value == f->old_default && !f->question.need->is_exemption;
  Cost without = cost_with(node, inherited);
  return node->own_cost < IMPOSSIBLE &&
         (node->own_cost < without || (wins_ties && node->own_cost == without));
}

static void choose_settings(Planner *p, const FeatureInfo *f) {
  FOR_EACH(Node *const, each, p->nodes.items, p->nodes.count) {
    Node *node = *each;
    node->value = node->parent ? node->parent->value : f->new_default;
    if (!node->is_written && !should_set(f, node, node->value))
      continue;
    node->value = node->own_value;
    if (!node->is_written)
      add_setting(p, f, node);
  }
}

// The feature for the old default name cannot be set, so the name is spelled out.
static void pin_outer_class(Planner *p) {
  WireField option;
  if (!p->goal->pins[LANGUAGE_JAVA] || p->goal->edition < EDITION_2024 ||
      p->file->edition >= EDITION_2024 ||
      options_find(&p->file->base, OPTION_JAVA_OUTER_CLASSNAME, WIRE_BYTES, &option))
    return;

  Str name = java_outer_class(p->arena, p->file);
  VECTOR_PUSH(p->arena, &p->nodes.items[0]->entry.settings,
              str_format(p->arena, "java_outer_classname = \"%.*s\"", STR_ARG(name)));
}

Plan plan_make(Arena *scratch, const Goal *goal, const File *file) {
  Planner p = {.arena = scratch, .goal = goal, .file = file};
  file_visit(file, add_node, &p);
  pin_outer_class(&p);

  FOR_EACH(const Need, need, NEEDS, NEED_COUNT) {
    FeatureInfo feature;
    if (!describe_feature(&p, need, &feature) || !collect_needs(&p, &feature))
      continue;
    add_up_costs(&p, &feature);
    choose_settings(&p, &feature);
  }
  return p.plan;
}
