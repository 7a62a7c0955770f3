// Clashes between files, and options whose meaning depends on files that they do not import.
#include "schema/cross_file.h"

#include "base/hash.h"
#include "base/map.h"
#include "model/element.h"
#include "model/lookup.h"
#include "schema/lookup/scope.h"
#include "schema/options/forms.h"
#include "schema/options/renormalise.h"

// The search for names that an earlier file has taken.
typedef struct ClashSearch {
  const CrossFileCheck *check;
  IntMap first_files; // By package: the first file that is in it or below it.
  const File *file;
  IntMap rivals; // The files that `file` has been reported to clash with.
} ClashSearch;

static const File *first_file(const ClashSearch *search, const Element *element) {
  return element->file ? element->file : int_map_get(&search->first_files, (uintptr_t)element);
}

static bool is_reliable(const File *file) {
  return !file->holes || !file->holes->is_misread;
}

static void check_claim(ClashSearch *search, const Element *element, Span span) {
  const Package *package = as_package(element_scope(element));
  const Element *rival = NULL;
  const File *rival_file = search->file;
  FOR_EACH_LINKED(
      const Binding, claim,
      bindings_at(trie_find(&package->members, element->name, hash_str(element->name)))) {
    const File *file = first_file(search, claim->element);
    if (claim->element != element && file && is_reliable(file) && file->rank &&
        file->rank < rival_file->rank) {
      rival = claim->element;
      rival_file = file;
    }
  }

  // One file under two names clashes in everything; once is enough to say so.
  Arena *arena = search->check->arena;
  if (!rival || int_map_add(arena, &search->rivals, rival_file->rank, rival))
    return;

  Reporter *reporter = search->check->reporters[search->file->rank - 1];
  if (strcmp(rival_file->source->path, search->file->source->path) == 0) {
    report_error(
        reporter, span,
        "\"%s\" is defined twice, because this file is loaded both as \"%s\" and as \"%s\"; "
        "use one name everywhere, and do not put one -I folder inside another",
        element_full_name(arena, element), rival_file->base.name.data,
        search->file->base.name.data);
    return;
  }

  Diagnostic *error =
      report_error(reporter, span, "\"%s\" is already defined in \"%s\"; %s",
                   element_full_name(arena, element), rival_file->base.name.data,
                   element->kind == KIND_ENUM_VALUE || rival->kind == KIND_ENUM_VALUE
                       ? "enum values share the scope around their enum, so give them a prefix"
                       : "rename one, or if they are the same file, import it by one name only");
  report_note(reporter, error, rival_file->source,
              rival->file ? element_name_span(rival) : rival_file->package_span,
              "the other %s is here", element_noun(rival));
}

static void check_symbol(void *context, const Element *element) {
  if (element->kind != KIND_FILE && element_scope(element)->kind == KIND_PACKAGE)
    check_claim(context, element, element_name_span(element));
}

static void check_names(const CrossFileCheck *check) {
  ClashSearch search = {.check = check};
  FOR_EACH(const File *const, file, check->schema->files.items, check->schema->files.count) {
    if (!is_reliable(*file))
      continue;

    search.file = *file;
    search.rivals = (IntMap){0};
    for (const Element *package = &(*file)->package->base; package->parent;
         package = package->parent)
      if (!int_map_add(check->arena, &search.first_files, (uintptr_t)package, *file))
        check_claim(&search, package, (*file)->package_span);
    file_visit(*file, check_symbol, &search);
  }
}

// Whether some file's options were linked with other extensions than protoc decodes them with.
typedef struct Staleness {
  bool is_stale;
  IntMap paired;
} Staleness;

static void check_extension_numbers(const CrossFileCheck *check, const File *file,
                                    Staleness *options) {
  Reporter *reporter = check->reporters[file->rank - 1];
  FOR_EACH(const Field *const, each, file->all_extensions.items, file->all_extensions.count) {
    const Field *extension = *each;
    const Message *extendee = field_owner(extension);
    const Field *first =
        extendee ? message_extension_numbered(extendee, (uint32_t)extension->number, NULL) : NULL;
    if (!first || first->base.file == file)
      continue;

    options->is_stale =
        options->is_stale || !form_is_same_for(check->arena, &options->paired, extension, first);
    if (reporter->error_count)
      continue;

    Diagnostic *warning =
        report_warning(reporter, WARNING_EXTENSION_NUMBER, extension->extras->number_span,
                       "extension number %d of \"%s\" is also used by \"%s\"; choose another",
                       (int)extension->number, element_full_name(check->arena, &extendee->base),
                       element_full_name(check->arena, &first->base));
    report_note(reporter, warning, first->base.file->source, first->extras->number_span,
                "the other extension is here");
  }
}

void cross_file_finish(const CrossFileCheck *check) {
  if (atomic_load(&check->shared->has_clashes))
    check_names(check);

  Staleness options = {.is_stale = link_shared_has_own_options(check->shared)};
  FOR_EACH(const File *const, file, check->schema->files.items, check->schema->files.count)
    check_extension_numbers(check, *file, &options);

  if (check->standard)
    renormalise_options(check->arena, check->schema, check->standard, options.is_stale,
                        check->thread_count);
}

const File *cross_file_find_definer(Arena *arena, const Schema *schema,
                                    const UnknownName *unknown) {
  VisibleFiles everything = {.arena = arena};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    visible_files_add(arena, &everything.imported, *file);
  everything.for_options = everything.imported;

  const Element *found =
      scope_find(&everything, unknown->scope, unknown->name, wanted_is_type(unknown->wanted))
          .element;
  return found && wanted_is_met_by(unknown->wanted, found) ? found->file : NULL;
}
