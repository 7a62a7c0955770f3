// Rules by which the inputs of one folder, or of one package, must agree.
//
// Each survey groups the inputs by one trait and compares another within each group. For every file
// of a group that disagrees, it finds one that differs from it, for the message to name:
//
//   a.proto  go_package "x"   differs from c.proto
//   b.proto  go_package "x"   differs from c.proto
//   c.proto  go_package "y"   differs from a.proto
#include "base/map.h"
#include "lint/checks.h"
#include "lint/place.h"
#include "model/generated.h"
#include "model/options.h"

// A file whose trait has no data takes no part in the comparison.
typedef Str Trait(const Linter *l, const File *file);

typedef struct Group {
  const File *first, *other; // `other` is the first that differs from `first`, if any does.
  Str value;                 // That of `first`.
} Group;

// The result is indexed by rank.
static const File **find_differing_files(const Linter *l, Trait *key_of, Trait *value_of) {
  const Schema *schema = l->schema;
  const File **differing = ARENA_ARRAY(l->arena, const File *, schema->files.count + 1);
  const Group **groups = ARENA_ARRAY(l->arena, const Group *, schema->files.count + 1);

  StrMap by_key = {0};
  FOR_EACH(const File *const, each, schema->inputs.items, schema->inputs.count) {
    const File *file = *each;
    Str value = value_of(l, file);
    if (!value.data)
      continue;

    void **slot = str_map_slot(l->arena, &by_key, key_of(l, file));
    Group *group = *slot;
    if (!group) {
      *slot = group = ARENA_NEW(l->arena, Group);
      *group = (Group){.first = file, .value = value};
    } else if (!str_equal(group->value, value)) {
      group->other = group->other ? group->other : file;
      differing[file->rank] = group->first;
    }
    groups[file->rank] = group;
  }

  for (size_t rank = 1; rank <= schema->files.count; rank++)
    if (groups[rank] && !differing[rank])
      differing[rank] = groups[rank]->other;
  return differing;
}

static const File *differing_file(const Linter *l, const File *file) {
  return ((const File *const *)l->facts)[file->rank];
}

static Str import_folder_of(const Linter *l, const File *file) {
  (void)l;
  return file_folder(file);
}

// Two roots may each have a folder of one name.
static Str disk_folder_of(const Linter *l, const File *file) {
  return str_format(l->arena, "%.*s\n%.*s", STR_ARG(path_folder(str_from(file->source->path))),
                    STR_ARG(file_folder(file)));
}

static Str package_of(const Linter *l, const File *file) {
  (void)l;
  return file_has_package(file) ? file->package->full_name : STR("");
}

// The statement that sets a standard file option, or NULL.
static const Decl *option_statement(const File *file, uint32_t option) {
  FOR_EACH_LINKED(const Decl, decl, file->syntax->decl.children)
    if (decl->kind == DECL_OPTION && decl->options->path[0] == option)
      return decl;
  return NULL;
}

// An empty string counts as not set.
static Str option_of(const Linter *l, const File *file) {
  uint32_t option = l->rule->option;
  WireField found;
  if (options_find(&file->base, option, WIRE_BYTES, &found))
    return found.bytes;
  if (options_find(&file->base, option, WIRE_VARINT, &found))
    return found.value ? STR("true") : STR("false");
  return STR("");
}

const void *survey_folder_packages(const Linter *l) {
  return (const void *)find_differing_files(l, disk_folder_of, package_of);
}

const void *survey_package_folders(const Linter *l) {
  return (const void *)find_differing_files(l, package_of, import_folder_of);
}

const void *survey_package_option(const Linter *l) {
  return (const void *)find_differing_files(l, package_of, option_of);
}

static Str option_before_2024(const Linter *l, const File *file) {
  return file->edition < EDITION_2024 ? option_of(l, file) : (Str){0};
}

static bool has_own_java_files(const File *file) {
  FOR_EACH(const Message, message, file->members.messages, file->members.message_count)
    if (!java_nests(&message->base))
      return true;
  FOR_EACH(const Enum, enumeration, file->members.enums, file->members.enum_count)
    if (!java_nests(&enumeration->base))
      return true;
  FOR_EACH(const Service, service, file->services, file->service_count)
    if (!java_nests(&service->base))
      return true;
  return false;
}

// From edition 2024 on, the option is gone and a file acts as if it were true, unless it nests its
// classes. So such a file can differ only from one that says false.
const void *survey_java_multiple_files(const Linter *l) {
  const File **differing = find_differing_files(l, package_of, option_before_2024);
  const FileList *inputs = &l->schema->inputs;

  StrMap refusers = {0}; // By package.
  FOR_EACH(const File *const, file, inputs->items, inputs->count)
    if (str_is(option_of(l, *file), "false"))
      str_map_add(l->arena, &refusers, package_of(l, *file), *file);

  FOR_EACH(const File *const, file, inputs->items, inputs->count) {
    const File *refuser = str_map_get(&refusers, package_of(l, *file));
    if (!refuser || (*file)->edition < EDITION_2024 || !has_own_java_files(*file))
      continue;
    differing[(*file)->rank] = refuser;
    if (!differing[refuser->rank])
      differing[refuser->rank] = *file;
  }
  return (const void *)differing;
}

static const char *quoted_or(Linter *l, Str value, const char *absence) {
  return value.size ? str_format(l->scratch, "\"%.*s\"", STR_ARG(value)).data : absence;
}

void lint_same_package(Linter *l, const Element *element) {
  const File *file = element->file;
  const File *other = differing_file(l, file);
  if (other)
    lint_report(l, file_package_place(file),
                "the package is %s here, but %s in \"%s\" of the same folder",
                quoted_or(l, file->package->full_name, "not set"),
                quoted_or(l, other->package->full_name, "not set"), other->base.name.data);
}

void lint_same_folder(Linter *l, const Element *element) {
  const File *file = element->file;
  const File *other = differing_file(l, file);
  if (other)
    lint_report(l, file_package_place(file),
                "\"%s\" has the same package, but is in another folder; keep them together",
                other->base.name.data);
}

void lint_same_option(Linter *l, const Element *element) {
  const File *file = element->file;
  const File *other = differing_file(l, file);
  if (!other)
    return;

  uint32_t option = l->rule->option;
  const Decl *own = option_statement(file, option);
  const Decl *named = own ? own : option_statement(other, option);
  lint_report(
      l, own ? own->span : FILE_START, "%.*s is %s here, but %s in \"%s\" of the same package",
      STR_ARG(named->options->parts->name.text), quoted_or(l, option_of(l, file), "not set"),
      quoted_or(l, option_of(l, other), "not set"), other->base.name.data);
}
