// Rules by which the inputs of one folder, or of one package, must agree. Each survey gives, for
// every input of a group that does not, another that differs from it.
#include "base/map.h"
#include "lint/checks.h"
#include "lint/place.h"
#include "model/options.h"

typedef Str Trait(const File *file, uint32_t option);

typedef struct Group {
  const File *first, *other; // `other` is the first that differs from `first`, if any does.
  Str value;                 // That of `first`.
} Group;

// The result is indexed by rank.
static const File **find_dissenters(Arena *arena, const Schema *schema, Trait *key, Trait *value,
                                    uint32_t option) {
  const File **dissenters = ARENA_ARRAY(arena, const File *, schema->files.count + 1);
  const Group **groups = ARENA_ARRAY(arena, const Group *, schema->files.count + 1);
  StrMap by_key = {0};
  FOR_EACH(const File *const, each, schema->inputs.items, schema->inputs.count) {
    const File *file = *each;
    void **slot = str_map_slot(arena, &by_key, key(file, option));
    Group *group = *slot;
    if (!group) {
      *slot = group = ARENA_NEW(arena, Group);
      *group = (Group){.first = file, .value = value(file, option)};
    } else if (!str_equal(group->value, value(file, option))) {
      group->other = group->other ? group->other : file;
      dissenters[file->rank] = group->first;
    }
    groups[file->rank] = group;
  }
  for (size_t rank = 1; rank <= schema->files.count; rank++)
    if (groups[rank] && !dissenters[rank])
      dissenters[rank] = groups[rank]->other;
  return dissenters;
}

static const File *dissenter_of(const Linter *l, const File *file) {
  return ((const File *const *)l->facts)[file->rank];
}

static Str folder_of(const File *file, uint32_t option) {
  (void)option;
  return file_folder(file);
}

static Str package_of(const File *file, uint32_t option) {
  (void)option;
  return file->package->full_name;
}

// The statement that sets a standard file option, or NULL.
static const Decl *option_statement(const File *file, uint32_t option) {
  FOR_EACH_LINKED(const Decl, decl, file->syntax->decl.children)
    if (decl->kind == DECL_OPTION && decl->options->path[0] == option)
      return decl;
  return NULL;
}

// An empty string counts as not set.
static Str option_of(const File *file, uint32_t option) {
  WireField found;
  if (options_find(&file->base, option, WIRE_BYTES, &found))
    return found.bytes;
  if (options_find(&file->base, option, WIRE_VARINT, &found))
    return found.value ? STR("true") : STR("false");
  return STR("");
}

const void *survey_folder_packages(Arena *arena, const Schema *schema, uint32_t option) {
  return (const void *)find_dissenters(arena, schema, folder_of, package_of, option);
}

const void *survey_package_folders(Arena *arena, const Schema *schema, uint32_t option) {
  return (const void *)find_dissenters(arena, schema, package_of, folder_of, option);
}

const void *survey_package_option(Arena *arena, const Schema *schema, uint32_t option) {
  return (const void *)find_dissenters(arena, schema, package_of, option_of, option);
}

static const char *quoted_or(Linter *l, Str value, const char *absence) {
  return value.size ? str_format(l->scratch, "\"%.*s\"", STR_ARG(value)).data : absence;
}

void lint_same_package(Linter *l, const Element *element) {
  const File *file = element->file;
  const File *other = dissenter_of(l, file);
  if (other)
    lint_report(l, file_package_place(file),
                "the package is %s here, but %s in \"%s\" of the same folder",
                quoted_or(l, file->package->full_name, "not set"),
                quoted_or(l, other->package->full_name, "not set"), other->base.name.data);
}

void lint_same_folder(Linter *l, const Element *element) {
  const File *file = element->file;
  const File *other = dissenter_of(l, file);
  if (other)
    lint_report(l, file_package_place(file),
                "\"%s\" has the same package, but is in another folder; keep them together",
                other->base.name.data);
}

void lint_same_option(Linter *l, const Element *element) {
  const File *file = element->file;
  const File *other = dissenter_of(l, file);
  if (!other)
    return;
  uint32_t option = l->rule->option;
  const Decl *own = option_statement(file, option);
  const Decl *named = own ? own : option_statement(other, option);
  lint_report(
      l, own ? own->span : FILE_START, "%.*s is %s here, but %s in \"%s\" of the same package",
      STR_ARG(named->options->parts->name.text), quoted_or(l, option_of(file, option), "not set"),
      quoted_or(l, option_of(other, option), "not set"), other->base.name.data);
}
