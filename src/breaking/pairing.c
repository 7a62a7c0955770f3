// Looks old elements up in the present version, by scope and name, or by number.
#include "breaking/pairing.h"

#include "breaking/checks.h"
#include "model/element.h"
#include "model/lookup.h"

void pairing_init(Arena *arena, Pairing *pairing, const Schema *schema) {
  *pairing = (Pairing){.schema = schema};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    str_map_add(arena, &pairing->files, (*file)->base.name, *file);
}

const File *pairing_file(const Pairing *pairing, const File *before) {
  return str_map_get(&pairing->files, before->base.name);
}

static const Element *find_in_package(const Schema *schema, const Element *before) {
  Str package_name = before->file->package->full_name;
  const Element *package =
      package_name.size ? schema_find(schema, package_name) : (const Element *)schema->root;
  if (!package || package->kind != KIND_PACKAGE)
    return NULL;
  FOR_EACH_LINKED(const Binding, binding,
                  bindings_at(trie_find(&as_package(package)->members, before->name, before->hash)))
    if (binding->element->file && binding->element->file->rank)
      return binding->element;
  return NULL;
}

static const Element *find_top_level(const Pairing *pairing, const Element *before) {
  const File *file = pairing_file(pairing, before->file);
  const Element *in_file = file ? file_find_top_level(file, before->name) : NULL;
  if (in_file && str_equal(file->package->full_name, before->file->package->full_name))
    return in_file;
  const Element *in_package = find_in_package(pairing->schema, before);
  // Calls name a service's package, so in another it is another service.
  return in_package || before->kind == KIND_SERVICE ? in_package : in_file;
}

static bool is_map_entry(const Element *element) {
  return element->kind == KIND_MESSAGE && as_message(element)->is_map_entry;
}

const Element *pairing_definition(const Pairing *pairing, const Element *before) {
  const Element *after;
  if (before->parent->kind == KIND_PACKAGE) {
    after = find_top_level(pairing, before);
  } else {
    const Element *scope = pairing_definition(pairing, before->parent);
    after = scope ? symbols_find(scope->file, scope, before->name, before->hash) : NULL;
  }
  if (!after || after->kind != before->kind || is_map_entry(before) || is_map_entry(after))
    return NULL;
  return after->kind != KIND_FIELD || as_field(after)->is_extension ? after : NULL;
}

static bool have_same_full_name(const Element *a, const Element *b) {
  for (; a->kind == b->kind && a->kind != KIND_PACKAGE; a = a->parent, b = b->parent)
    if (!str_equal(a->name, b->name))
      return false;
  return a->kind == b->kind && str_equal(as_package(a)->full_name, as_package(b)->full_name);
}

bool pairing_is_same(const Pairing *pairing, const Element *before, const Element *after) {
  if (have_same_full_name(before, after))
    return !is_map_entry(before) && !is_map_entry(after);
  // What is only imported is not compared in its own right, so its new package has to show here.
  return before->file->is_input && pairing_definition(pairing, before) == after;
}

const Field *pairing_extension(const Pairing *pairing, const Field *before) {
  const Element *namesake = pairing_definition(pairing, &before->base);
  if (namesake)
    return as_field(namesake);
  const Element *extendee = pairing_definition(pairing, &field_owner(before)->base);
  if (!extendee)
    return NULL;
  const Field *field = message_field_numbered(as_message(extendee), (uint32_t)before->number);
  return field ? field
               : message_extension_numbered(as_message(extendee), (uint32_t)before->number, NULL);
}

typedef struct MemberWalk {
  Arena *arena;
  const Element *holder;
  ChangeVisitor *visit;
  void *context;
  StrMap reserved, json_names; // Filled when a member turns out to be gone.
  IntMap counterparts;         // Of the oneofs of either version.
} MemberWalk;

// The new field that JSON parsers would now read a deleted one's value into, or NULL.
static const Field *find_json_heir(MemberWalk *walk, const Field *deleted) {
  const Message *message = as_message(walk->holder);
  if (!walk->json_names.count) {
    FOR_EACH(const Field, field, message->fields, message->field_count) {
      str_map_add(walk->arena, &walk->json_names, field_json_name(walk->arena, field), field);
      str_map_add(walk->arena, &walk->json_names, field->base.name, field);
    }
  }
  const Field *heir = str_map_get(&walk->json_names, field_json_name(walk->arena, deleted));
  return heir && !message_field_numbered(field_owner(deleted), (uint32_t)heir->number) ? heir
                                                                                       : NULL;
}

// A oneof's name is not encoded, so it has become its namesake only if that has one of its members.
// Otherwise it has gone where the first of them went.
static const Oneof *oneof_counterpart(const Oneof *oneof, const Message *other) {
  const Field *first_twin = NULL;
  FOR_EACH(const Field, member, oneof->fields, oneof->field_count) {
    const Field *twin = message_field_numbered(other, (uint32_t)member->number);
    if (twin && twin->oneof && str_equal(twin->oneof->base.name, oneof->base.name))
      return twin->oneof;
    first_twin = first_twin ? first_twin : twin;
  }
  return first_twin ? first_twin->oneof : NULL;
}

static bool oneof_leads_to(MemberWalk *walk, const Oneof *oneof, const Oneof *other) {
  void **known = int_map_slot(walk->arena, &walk->counterparts, (uintptr_t)oneof);
  if (!*known) {
    const Oneof *counterpart = oneof_counterpart(oneof, as_message(other->base.parent));
    *known = (void *)(counterpart ? counterpart : oneof); // Itself stands for none.
  }
  return *known == other;
}

static bool keeps_oneof(MemberWalk *walk, const Field *before, const Field *after) {
  const Oneof *from = field_real_oneof(before);
  const Oneof *to = field_real_oneof(after);
  return from && to && oneof_leads_to(walk, from, to) && oneof_leads_to(walk, to, from);
}

static void visit_member(MemberWalk *walk, const void *before, const void *after) {
  Change change = {.fate = FATE_KEPT, .before = before, .after = after, .holder = walk->holder};
  if (!before || !after)
    change.fate = before ? FATE_DELETED : FATE_ADDED;

  if (!after && walk->holder->kind != KIND_SERVICE) {
    if (!walk->reserved.count)
      walk->reserved = reserved_names(walk->arena, element_reserved(walk->holder));
    change.name_is_reserved = str_map_get(&walk->reserved, change.before->name);
    if (change.before->kind == KIND_FIELD)
      change.json_heir = find_json_heir(walk, before);
  } else if (before && after && change.before->kind == KIND_FIELD) {
    change.keeps_oneof = keeps_oneof(walk, before, after);
  }
  walk->visit(walk->context, &change);
}

static const Element *member_named_like(const Element *holder, const Element *before) {
  const Element *after = symbols_find(holder->file, holder, before->name, before->hash);
  return after && after->kind == before->kind ? after : NULL;
}

static void visit_fields(MemberWalk *walk, const Message *before, const Message *after) {
  FOR_EACH(const Field, field, before->fields, before->field_count)
    visit_member(walk, field, message_field_numbered(after, (uint32_t)field->number));
  // Of what is new, only a required field can break anything.
  FOR_EACH(const Field, field, after->fields, after->has_required_fields ? after->field_count : 0)
    if (!message_field_numbered(before, (uint32_t)field->number))
      visit_member(walk, NULL, field);
  FOR_EACH(const Oneof, oneof, before->oneofs, before->oneof_count)
    if (!oneof->is_synthetic)
      visit_member(walk, oneof, member_named_like(&after->base, &oneof->base));
}

// Among aliases, the one of the same name.
static const EnumValue *value_like(const Enum *after, const EnumValue *before) {
  const EnumValue *value = enum_value_numbered(after, before->number);
  if (!value || str_equal(value->base.name, before->base.name))
    return value;
  const EnumValue *namesake = enum_value_named(after, before->base.name);
  return namesake && namesake->number == before->number ? namesake : value;
}

void pairing_visit(Arena *arena, const Element *before, const Element *after, ChangeVisitor *visit,
                   void *context) {
  MemberWalk walk = {.arena = arena, .holder = after, .visit = visit, .context = context};
  visit(context, &(Change){.fate = FATE_KEPT, .before = before, .after = after});
  if (before->kind == KIND_MESSAGE)
    visit_fields(&walk, as_message(before), as_message(after));
  else if (before->kind == KIND_ENUM)
    FOR_EACH(const EnumValue, value, as_enum(before)->values, as_enum(before)->value_count)
      visit_member(&walk, value, value_like(as_enum(after), value));
  else
    FOR_EACH(const Method, method, as_service(before)->methods, as_service(before)->method_count)
      visit_member(&walk, method, member_named_like(after, &method->base));
}
