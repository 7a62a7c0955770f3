// The walk that a policy of buf's calls for. It differs from ours in three ways. A definition is
// known by its full name alone, so it does not follow its file into another package. The entry of a
// map is a message like any other. And all that was deleted is visited, not just the outermost.
#include "breaking/checks.h"
#include "breaking/walk.h"
#include "model/element.h"
#include "model/lookup.h"

// Which kinds of definition a package has now.
typedef struct PackageContents {
  bool has[KIND_COUNT];
} PackageContents;

typedef struct BufWalk {
  const Walk *walk;
  StrMap packages;  // Name to PackageContents.
  const File *file; // What the old file in hand has become, or NULL.
} BufWalk;

static void visit(const BufWalk *buf, Change change) {
  buf->walk->visit(buf->walk->context, &change);
}

static void note_members(PackageContents *contents, const Members *members) {
  contents->has[KIND_MESSAGE] |= members->message_count > 0;
  contents->has[KIND_ENUM] |= members->enum_count > 0;
  contents->has[KIND_FIELD] |= members->extension_count > 0;
  FOR_EACH(const Message, message, members->messages, members->message_count)
    note_members(contents, &message->members);
}

static void index_packages(BufWalk *buf) {
  Arena *arena = buf->walk->arena;
  const FileList *files = &buf->walk->pairing->schema->files;
  FOR_EACH(const File *const, file, files->items, files->count) {
    void **contents = str_map_slot(arena, &buf->packages, (*file)->package->full_name);
    if (!*contents)
      *contents = ARENA_NEW(arena, PackageContents);
    note_members(*contents, &(*file)->members);
  }
}

// ---- Deletions ----

// The innermost of the messages around it that its file still has, or else that file.
static const Element *holder_in_file(const BufWalk *buf, const Element *before) {
  for (const Element *scope = before->parent; scope->kind != KIND_PACKAGE; scope = scope->parent) {
    const Element *kept = pairing_in_file(buf->file, scope);
    if (kept)
      return kept;
  }
  return &buf->file->base;
}

// The same, but the message may be in any file of the package.
static const Element *holder_in_package(const BufWalk *buf, const Element *before) {
  for (const Element *scope = before->parent; scope->kind != KIND_PACKAGE; scope = scope->parent) {
    const Element *kept = pairing_by_full_name(buf->walk->pairing, scope);
    if (kept)
      return kept;
  }
  return &buf->file->base;
}

// The deletion of a package speaks for all that was in it.
static void visit_deletion(const BufWalk *buf, const Element *before) {
  const PackageContents *package = str_map_get(&buf->packages, before->file->package->full_name);
  bool is_partial = buf->walk->is_partial;
  if (!package && !is_partial)
    return;

  Change change = {.fate = FATE_DELETED,
                   .before = before,
                   .was_last_of_its_kind = !is_partial && !package->has[before->kind]};
  if (buf->file)
    change.holder =
        before->kind == KIND_MESSAGE ? holder_in_package(buf, before) : holder_in_file(buf, before);
  visit(buf, change);
}

// `after` has its full name, and may be NULL.
static void visit_if_gone(const BufWalk *buf, const Element *before, const Element *after) {
  if (!after)
    visit_deletion(buf, before);
  if (buf->file && !pairing_in_file(buf->file, before))
    visit(buf, (Change){.fate = FATE_LEFT_FILE,
                        .before = before,
                        .holder = holder_in_file(buf, before),
                        .new_file = after ? after->file : NULL});
}

// ---- Enum values, which go by number: all aliases of a number count as one value ----

typedef struct Aliases {
  const EnumValue *first;
  const EnumValue *lost;       // The first whose name the number no longer has, or NULL.
  const EnumValue *unreserved; // The first whose name is not reserved now, or NULL.
} Aliases;

// Maps each old number to its Aliases.
static IntMap gather_aliases(Arena *arena, const Enum *before, const Enum *after) {
  StrMap reserved = reserved_names(arena, after->reserved);
  IntMap numbers = {0};
  FOR_EACH(const EnumValue, value, before->values, before->value_count) {
    void **slot = int_map_slot(arena, &numbers, (uint32_t)value->number);
    if (!*slot)
      *slot = ARENA_NEW(arena, Aliases);
    Aliases *aliases = *slot;

    const EnumValue *namesake = enum_value_named(after, value->base.name);
    if (!aliases->first)
      aliases->first = value;
    if (!aliases->lost && (!namesake || namesake->number != value->number))
      aliases->lost = value;
    if (!aliases->unreserved && !str_map_get(&reserved, value->base.name))
      aliases->unreserved = value;
  }
  return numbers;
}

static void visit_enum(const BufWalk *buf, const Enum *before, const Enum *after) {
  visit(buf, (Change){.fate = FATE_KEPT, .before = &before->base, .after = &after->base});
  IntMap numbers = gather_aliases(buf->walk->arena, before, after);

  FOR_EACH(const EnumValue, value, before->values, before->value_count) {
    const Aliases *aliases = int_map_get(&numbers, (uint32_t)value->number);
    if (value == aliases->first && !enum_value_numbered(after, value->number))
      visit(buf, (Change){.fate = FATE_DELETED,
                          .before = aliases->unreserved ? &aliases->unreserved->base : &value->base,
                          .holder = &after->base,
                          .name_is_reserved = !aliases->unreserved});
  }

  // If a number has lost a name, each value that has that number now counts as renamed.
  FOR_EACH(const EnumValue, value, after->values, after->value_count) {
    const Aliases *aliases = int_map_get(&numbers, (uint32_t)value->number);
    if (!aliases)
      continue;
    const EnumValue *old =
        aliases->lost ? aliases->lost : enum_value_named(before, value->base.name);
    if (old && old->number == value->number)
      visit(buf, (Change){.fate = FATE_KEPT,
                          .before = &old->base,
                          .after = &value->base,
                          .holder = &after->base});
  }
}

// ---- Definitions ----

// buf knows a oneof by its name, where we go by its members.
static void visit_member(void *context, Change *change) {
  change->keeps_oneof = false;
  visit(context, *change);
}

static void walk_definition(BufWalk *buf, const Element *before) {
  const Element *after = pairing_by_full_name(buf->walk->pairing, before);
  visit_if_gone(buf, before, after);
  if (after && before->kind == KIND_ENUM)
    visit_enum(buf, as_enum(before), as_enum(after));
  else if (after)
    pairing_visit(buf->walk->arena, before, after, visit_member, buf);
}

static void walk_types(BufWalk *buf, const Members *members) {
  FOR_EACH(const Message, message, members->messages, members->message_count) {
    walk_definition(buf, &message->base);
    walk_types(buf, &message->members);
  }
  FOR_EACH(const Enum, enumeration, members->enums, members->enum_count)
    walk_definition(buf, &enumeration->base);
}

// An extension is deleted if its name is gone, but is compared with the one that has its number.
static void walk_extension(const BufWalk *buf, const Field *before) {
  const Pairing *pairing = buf->walk->pairing;
  visit_if_gone(buf, &before->base, pairing_by_full_name(pairing, &before->base));

  const Element *extendee = pairing_by_full_name(pairing, &field_owner(before)->base);
  if (!extendee)
    return;
  const Field *after =
      message_extension_numbered(as_message(extendee), (uint32_t)before->number, NULL);
  if (after)
    visit(buf, (Change){.fate = FATE_KEPT, .before = &before->base, .after = &after->base});
}

static void walk_file(BufWalk *buf, const File *before) {
  buf->file = pairing_file(buf->walk->pairing, before);
  visit(buf, (Change){.fate = buf->file ? FATE_KEPT : FATE_DELETED,
                      .before = &before->base,
                      .after = (const Element *)buf->file});
  if (!buf->walk->is_partial && !str_map_get(&buf->packages, before->package->full_name))
    visit(buf,
          (Change){.fate = FATE_DELETED, .before = &before->package->base, .old_file = before});

  walk_types(buf, &before->members);
  FOR_EACH(const Field *const, extension, before->all_extensions.items,
           before->all_extensions.count)
    walk_extension(buf, *extension);
  FOR_EACH(const Service, service, before->services, before->service_count)
    walk_definition(buf, &service->base);
}

void walk_changes_as_buf(const Walk *walk) {
  BufWalk buf = {.walk = walk};
  index_packages(&buf);
  FOR_EACH(const File *const, file, walk->files->items, walk->files->count)
    walk_file(&buf, *file);
}
