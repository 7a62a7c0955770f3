// Name lookup.
#include "schema/lookup/scope.h"

#include "base/hash.h"
#include "model/lookup.h"

void sight_add_file(Arena *arena, Bitset *set, const File *file) {
  bitset_add(arena, set, file->id);
  for (const Element *package = &file->package->base; package; package = package->parent)
    bitset_add(arena, set, as_package(package)->id);
}

// A file brings all that it re-exports as one set, so a long chain of public imports is not walked
// again for each importer.
static void add_imports(Arena *arena, Bitset *set, const File *file, bool option_imports) {
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    if (import->file && (import->kind == IMPORT_OPTION) == option_imports) {
      sight_add_file(arena, set, import->file);
      bitset_add_all(arena, set, &import->file->reexports);
    }
  }
}

void sight_from(Sight *sight, const File *file) {
  sight->file = file;
  bitset_clear(&sight->visible);
  bitset_clear(&sight->used);
  sight_add_file(sight->arena, &sight->visible, file);
  add_imports(sight->arena, &sight->visible, file, false);
  // Most files have no option import, and so need no second set.
  sight->reachable = sight->visible;
  bool has_option_import = false;
  FOR_EACH(const Import, import, file->imports, file->import_count)
    has_option_import |= import->kind == IMPORT_OPTION;
  if (!has_option_import)
    return;
  bitset_clear(&sight->widened);
  bitset_add_all(sight->arena, &sight->widened, &sight->visible);
  add_imports(sight->arena, &sight->widened, file, true);
  sight->reachable = sight->widened;
}

static uint32_t id_of(const Element *element) {
  return element->file ? element->file->id : as_package(element)->id;
}

// Two reachable claims are an error of their own; the choice must just not depend on their order.
static bool is_preferred(const Sight *sight, const Element *candidate, const Element *chosen) {
  if (!chosen || !chosen->file || candidate->file == sight->file)
    return true;
  return candidate->file && chosen->file != sight->file &&
         str_compare(candidate->file->base.name, chosen->file->base.name) < 0;
}

static const Element *find_member(const Sight *sight, const Element *scope, Str name,
                                  uint32_t hash) {
  if (scope->kind != KIND_PACKAGE)
    return symbols_find(scope->file, scope, name, hash);
  const Element *chosen = NULL;
  FOR_EACH_LINKED(const Binding, claim,
                  bindings_at(trie_find(&as_package(scope)->members, name, hash)))
    if (bitset_has(&sight->reachable, id_of(claim->element)) &&
        is_preferred(sight, claim->element, chosen))
      chosen = claim->element;
  return chosen;
}

// Meeting a symbol counts as using its file, even if the lookup then passes over it.
static const Element *if_visible(Sight *sight, const Element *element) {
  if (!element || !element->file || element->file == sight->file)
    return element;
  if (!bitset_has(&sight->visible, element->file->id) && !element_is_extension(element))
    return NULL;
  bitset_add(sight->arena, &sight->used, element->file->id);
  return element;
}

static const Element *descend(Sight *sight, const Element *scope, Str name) {
  for (Str part; scope && str_split(&name, '.', &part);)
    scope = find_member(sight, scope, part, hash_str(part));
  return if_visible(sight, scope);
}

static bool is_type(const Element *element) {
  return element->kind == KIND_MESSAGE || element->kind == KIND_ENUM;
}

// Searches from `scope` outward, and stops before `last`, or else after the root.
static Found search(Sight *sight, const Element *scope, const Element *last, Str name,
                    bool types_only) {
  Str rest = name;
  Str first;
  if (!str_split(&rest, '.', &first))
    return (Found){0};
  uint32_t hash = hash_str(first);
  for (; scope != last && scope->parent; scope = scope->parent) {
    const Element *match =
        first.size ? if_visible(sight, find_member(sight, scope, first, hash)) : NULL;
    if (!match)
      continue;
    if (!rest.data && (!types_only || is_type(match)))
      return (Found){match, NULL};
    if (rest.data && (is_type(match) || match->kind == KIND_PACKAGE || match->kind == KIND_SERVICE))
      return (Found){descend(sight, match, rest), match};
  }
  if (scope == last)
    return (Found){0};
  return (Found){descend(sight, scope, first.size || !rest.data ? name : rest), NULL};
}

Found scope_find(Sight *sight, const Element *scope, Str name, bool types_only) {
  const File *file = sight->file;
  bool is_own_scope = file && (scope->file == file || scope == &file->package->base);
  if (!is_own_scope || !str_has_byte(name, '.'))
    return search(sight, scope, NULL, name, types_only);
  Found found = search(sight, scope, &file->package->base, name, types_only);
  if (found.first_part)
    return found;
  KnownName *known = &sight->known[hash_str(name) % KNOWN_NAME_COUNT];
  if (known->file == file && str_equal(known->name, name))
    return (Found){known->element, NULL};
  found = search(sight, &file->package->base, NULL, name, types_only);
  if (found.element)
    *known = (KnownName){file, name, found.element};
  return found;
}
