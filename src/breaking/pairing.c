// Finds what an element of the old version has become. It goes by what data and calls go by: a
// definition is known by its full name, whichever file holds it; a field or an enum value by its
// number; a oneof or a method by its name.
//
//   // order.proto, before            // cart.proto, after
//   package shop;                     package shop;
//   message Order {                   message Order {      // The same message, in another file.
//     int64 total = 1;                  int64 sum = 1;     // `total`, renamed.
//     string note = 2;                  string note = 3;   // A new field: number 2 was deleted.
//   }                                 }
//
// If a type's full name is gone because its file has a new package, it is looked for in that file.
#include "breaking/pairing.h"

#include "breaking/checks.h"
#include "model/element.h"
#include "model/lookup.h"

// ---- Files and definitions ----

void pairing_init(Arena *arena, Pairing *pairing, const Schema *schema) {
  *pairing = (Pairing){.schema = schema};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    str_map_add(arena, &pairing->files, (*file)->base.name, *file);
}

const File *pairing_file(const Pairing *pairing, const File *before) {
  return str_map_get(&pairing->files, before->base.name);
}

// `after`, unless something of another kind has taken the name. A plain field is no extension.
static const Element *if_same_kind(const Element *before, const Element *after) {
  if (!after || after->kind != before->kind)
    return NULL;
  return element_is_extension(before) == element_is_extension(after) ? after : NULL;
}

static const Element *find_in_scope(const Element *scope, const Element *before) {
  if (!scope)
    return NULL;
  return if_same_kind(before, symbols_find(scope->file, scope, before->name, before->hash));
}

static const Element *find_in_package(const Schema *schema, const Element *before) {
  Str package_name = before->file->package->full_name;
  const Element *package =
      package_name.size ? schema_find(schema, package_name) : (const Element *)schema->root;
  if (!package || package->kind != KIND_PACKAGE)
    return NULL;

  const TrieNode *claims = trie_find(&as_package(package)->members, before->name, before->hash);
  FOR_EACH_LINKED(const Binding, binding, bindings_at(claims)) {
    const File *file = binding->element->file;
    if (file && file->rank) // Not a subpackage, and not from a file that was only looked at.
      return binding->element;
  }
  return NULL;
}

// Looking in the file of the same name first is only a shortcut, unless `follows_file`.
static const Element *find_top_level(const Pairing *pairing, const Element *before,
                                     bool follows_file) {
  const File *file = pairing_file(pairing, before->file);
  const Element *in_file = file ? file_find_top_level(file, before->name) : NULL;
  if (in_file && str_equal(file->package->full_name, before->file->package->full_name))
    return if_same_kind(before, in_file);

  const Element *in_package = find_in_package(pairing->schema, before);
  return if_same_kind(before, in_package || !follows_file ? in_package : in_file);
}

const Element *pairing_definition(const Pairing *pairing, const Element *before) {
  // Calls name a service's package, so in another it is another service.
  const Element *after = before->parent->kind == KIND_PACKAGE
                             ? find_top_level(pairing, before, before->kind != KIND_SERVICE)
                             : find_in_scope(pairing_definition(pairing, before->parent), before);
  return after && !is_map_entry(before) && !is_map_entry(after) ? after : NULL;
}

const Element *pairing_by_full_name(const Pairing *pairing, const Element *before) {
  if (before->parent->kind == KIND_PACKAGE)
    return find_top_level(pairing, before, false);
  return find_in_scope(pairing_by_full_name(pairing, before->parent), before);
}

const Element *pairing_in_file(const File *file, const Element *before) {
  if (before->parent->kind == KIND_PACKAGE)
    return if_same_kind(before, file_find_top_level(file, before->name));
  return find_in_scope(pairing_in_file(file, before->parent), before);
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
  uint32_t number = (uint32_t)before->number;
  const Field *field = message_field_numbered(as_message(extendee), number);
  return field ? field : message_extension_numbered(as_message(extendee), number, NULL);
}

// ---- Members ----

typedef struct MemberWalk {
  Arena *arena;
  const Element *holder;
  ChangeVisitor *visit;
  void *context;
  StrMap reserved, json_names; // Filled when a member turns out to be gone.
  IntMap counterparts;         // Of the oneofs of either version.
} MemberWalk;

// The new field that JSON parsers would now read a deleted one's value into, or NULL.
static const Field *find_json_successor(MemberWalk *walk, const Field *deleted) {
  const Message *message = as_message(walk->holder);
  if (!walk->json_names.count) {
    FOR_EACH(const Field, field, message->fields, message->field_count) {
      str_map_add(walk->arena, &walk->json_names, field_json_name(walk->arena, field), field);
      str_map_add(walk->arena, &walk->json_names, field->base.name, field);
    }
  }

  const Field *field = str_map_get(&walk->json_names, field_json_name(walk->arena, deleted));
  bool is_new = field && !message_field_numbered(field_owner(deleted), (uint32_t)field->number);
  return is_new ? field : NULL;
}

// A oneof's name is not encoded, so it has become its namesake only if that has one of its members.
// Otherwise it has gone where the first of them went.
static const Oneof *oneof_counterpart(const Oneof *oneof, const Message *other) {
  const Field *first_kept = NULL;
  FOR_EACH(const Field, member, oneof->fields, oneof->field_count) {
    const Field *kept = message_field_numbered(other, (uint32_t)member->number);
    if (kept && kept->oneof && str_equal(kept->oneof->base.name, oneof->base.name))
      return kept->oneof;
    if (!first_kept)
      first_kept = kept;
  }
  return first_kept ? first_kept->oneof : NULL;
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

static void describe_deletion(MemberWalk *walk, Change *change) {
  if (walk->holder->kind == KIND_SERVICE)
    return;
  if (!walk->reserved.count)
    walk->reserved = reserved_names(walk->arena, element_reserved(walk->holder));
  change->name_is_reserved = str_map_get(&walk->reserved, change->before->name) != NULL;
  if (change->before->kind == KIND_FIELD)
    change->json_successor = find_json_successor(walk, as_field(change->before));
}

static void visit_member(MemberWalk *walk, const void *before, const void *after) {
  Change change = {.fate = FATE_KEPT, .before = before, .after = after, .holder = walk->holder};
  if (!before) {
    change.fate = FATE_ADDED;
  } else if (!after) {
    change.fate = FATE_DELETED;
    describe_deletion(walk, &change);
  } else if (change.before->kind == KIND_FIELD) {
    change.keeps_oneof = keeps_oneof(walk, before, after);
  }
  walk->visit(walk->context, &change);
}

static void visit_fields(MemberWalk *walk, const Message *before, const Message *after) {
  FOR_EACH(const Field, field, before->fields, before->field_count)
    visit_member(walk, field, message_field_numbered(after, (uint32_t)field->number));

  // Of what is new, only a required field can break anything.
  if (after->has_required_fields)
    FOR_EACH(const Field, field, after->fields, after->field_count)
      if (!message_field_numbered(before, (uint32_t)field->number))
        visit_member(walk, NULL, field);

  FOR_EACH(const Oneof, oneof, before->oneofs, before->oneof_count)
    if (!oneof->is_synthetic)
      visit_member(walk, oneof, find_in_scope(&after->base, &oneof->base));
}

// The value of the same number; among aliases, the one of the same name.
static const EnumValue *find_value(const Enum *after, const EnumValue *before) {
  const EnumValue *value = enum_value_numbered(after, before->number);
  if (!value || str_equal(value->base.name, before->base.name))
    return value;
  const EnumValue *namesake = enum_value_named(after, before->base.name);
  return namesake && namesake->number == before->number ? namesake : value;
}

void pairing_visit(Arena *arena, const Element *before, const Element *after, ChangeVisitor *visit,
                   void *context) {
  visit(context, &(Change){.fate = FATE_KEPT, .before = before, .after = after});

  MemberWalk walk = {.arena = arena, .holder = after, .visit = visit, .context = context};
  if (before->kind == KIND_MESSAGE)
    visit_fields(&walk, as_message(before), as_message(after));
  else if (before->kind == KIND_ENUM)
    FOR_EACH(const EnumValue, value, as_enum(before)->values, as_enum(before)->value_count)
      visit_member(&walk, value, find_value(as_enum(after), value));
  else
    FOR_EACH(const Method, method, as_service(before)->methods, as_service(before)->method_count)
      visit_member(&walk, method, find_in_scope(after, &method->base));
}
