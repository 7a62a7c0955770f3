// Goes through each old file from the outside in. Of what was deleted, only the outermost is
// visited: a package rather than its messages, and a message rather than its fields.
#include "breaking/walk.h"

typedef struct FileWalk {
  const Walk *walk;
  const File *before;
  const File *after; // NULL if it is gone.
  bool is_package_deleted;
} FileWalk;

static void visit(const FileWalk *file, Change change) {
  file->walk->visit(file->walk->context, &change);
}

static void visit_deletion(const FileWalk *file, const Element *before, const Element *holder) {
  // The deletion of a package speaks for all in it but its services, which matter at every level.
  if (file->is_package_deleted && before->kind != KIND_SERVICE)
    return;
  Fate fate = file->after ? FATE_DELETED | FATE_LEFT_FILE : FATE_DELETED;
  visit(file, (Change){.fate = fate, .before = before, .holder = holder});
}

static void visit_move(const FileWalk *file, const Element *before, const Element *after) {
  if (file->after && after->file != file->after && before->parent->kind == KIND_PACKAGE)
    visit(file, (Change){.fate = FATE_LEFT_FILE,
                         .before = before,
                         .holder = &file->after->base,
                         .new_file = after->file});
}

// Returns what it has become, or NULL.
static const Element *walk_definition(const FileWalk *file, const Element *before,
                                      const Element *holder) {
  const Walk *walk = file->walk;
  const Element *after = pairing_definition(walk->pairing, before);
  if (!after) {
    visit_deletion(file, before, holder);
    return NULL;
  }

  visit_move(file, before, after);
  pairing_visit(walk->arena, before, after, walk->visit, walk->context);
  return after;
}

static void walk_types(const FileWalk *file, const Members *members, const Element *holder) {
  FOR_EACH(const Message, message, members->messages, members->message_count) {
    if (message->is_map_entry)
      continue;
    const Element *after = walk_definition(file, &message->base, holder);
    if (after)
      walk_types(file, &message->members, after);
  }
  FOR_EACH(const Enum, enumeration, members->enums, members->enum_count)
    walk_definition(file, &enumeration->base, holder);
}

static void walk_extension(const FileWalk *file, const Field *before) {
  const Field *after = pairing_extension(file->walk->pairing, before);
  if (!after) {
    visit_deletion(file, &before->base, (const Element *)file->after);
    return;
  }

  visit_move(file, &before->base, &after->base);
  visit(file, (Change){.fate = FATE_KEPT, .before = &before->base, .after = &after->base});
}

static void walk_file(const FileWalk *file) {
  const File *before = file->before;
  const Element *after = (const Element *)file->after;
  Fate fate = after ? FATE_KEPT : FATE_DELETED;
  visit(file, (Change){.fate = fate, .before = &before->base, .after = after});

  walk_types(file, &before->members, after);
  FOR_EACH(const Field *const, extension, before->all_extensions.items,
           before->all_extensions.count)
    walk_extension(file, *extension);
  FOR_EACH(const Service, service, before->services, before->service_count)
    walk_definition(file, &service->base, after);
}

// A package is deleted if no file declares it now, and none of its old files is left.
static StrMap find_deleted_packages(const Walk *walk) {
  const FileList *present = &walk->pairing->schema->files;
  StrMap kept = {0};
  FOR_EACH(const File *const, file, present->items, present->count)
    str_map_add(walk->arena, &kept, (*file)->package->full_name, *file);
  FOR_EACH(const File *const, file, walk->files->items, walk->files->count)
    if (pairing_file(walk->pairing, *file))
      str_map_add(walk->arena, &kept, (*file)->package->full_name, *file);

  StrMap deleted = {0};
  FOR_EACH(const File *const, file, walk->files->items, walk->files->count) {
    Str name = (*file)->package->full_name;
    if (name.size && !str_map_get(&kept, name))
      str_map_add(walk->arena, &deleted, name, *file);
  }
  return deleted;
}

void walk_changes(const Walk *walk) {
  StrMap deleted_packages = walk->is_partial ? (StrMap){0} : find_deleted_packages(walk);
  FOR_EACH(const File *const, each, walk->files->items, walk->files->count) {
    const Package *package = (*each)->package;
    FileWalk file = {.walk = walk,
                     .before = *each,
                     .after = pairing_file(walk->pairing, *each),
                     .is_package_deleted =
                         str_map_get(&deleted_packages, package->full_name) != NULL};

    if (file.is_package_deleted)
      visit(&file, (Change){.fate = FATE_DELETED, .before = &package->base, .old_file = *each});
    walk_file(&file);
  }
}
