// Finds what a name such as "Price.Currency" means where it is written.
//
// Only the name's first part is searched for, from the innermost scope outward: the message, the
// messages around it, the package, its parents, and last the root. The first match decides, and the
// other parts must be inside it, even if an outer scope holds the whole name.
//
//   package shop;
//   message Price { enum Currency { ... } }
//   message Order {
//     message Price {}
//     Price.Currency a = 1;        // An error: "Price" is Order.Price, which has no Currency.
//     .shop.Price.Currency b = 2;  // Fine: a leading dot starts at the root.
//   }
//
// A package holds the symbols of every loaded file, so a match counts only if the file can see it.
// No dotted name is ever built: each step looks one word up in one scope.
#include "schema/lookup/scope.h"

#include "base/hash.h"
#include "model/lookup.h"

void visible_files_add(Arena *arena, Bitset *set, const File *file) {
  bitset_add(arena, set, file->id);
  for (const Element *package = &file->package->base; package; package = package->parent)
    bitset_add(arena, set, as_package(package)->id);
}

// A file brings all that it re-exports as one set, so a long chain of public imports is not walked
// again for each importer.
static void add_imports(Arena *arena, Bitset *set, const File *file, bool option_imports) {
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    if (import->file && (import->kind == IMPORT_OPTION) == option_imports) {
      visible_files_add(arena, set, import->file);
      bitset_add_all(arena, set, &import->file->reexports);
    }
  }
}

void visible_files_start(VisibleFiles *visible, const File *file) {
  visible->file = file;
  bitset_clear(&visible->imported);
  bitset_clear(&visible->used);
  visible_files_add(visible->arena, &visible->imported, file);
  add_imports(visible->arena, &visible->imported, file, false);

  // Most files have no option import, and so need no second set.
  visible->for_options = visible->imported;
  bool has_option_import = false;
  FOR_EACH(const Import, import, file->imports, file->import_count)
    has_option_import |= import->kind == IMPORT_OPTION;
  if (!has_option_import)
    return;

  bitset_clear(&visible->spare);
  bitset_add_all(visible->arena, &visible->spare, &visible->imported);
  add_imports(visible->arena, &visible->spare, file, true);
  visible->for_options = visible->spare;
}

static uint32_t id_of(const Element *element) {
  return element->file ? element->file->id : as_package(element)->id;
}

// Two visible claims are an error of their own; the choice must just not depend on their order.
static bool is_preferred(const VisibleFiles *visible, const Element *candidate,
                         const Element *chosen) {
  if (!chosen || !chosen->file || candidate->file == visible->file)
    return true;
  return candidate->file && chosen->file != visible->file &&
         str_compare(candidate->file->base.name, chosen->file->base.name) < 0;
}

static const Element *find_member(const VisibleFiles *visible, const Element *scope, Str name,
                                  uint32_t hash) {
  if (scope->kind != KIND_PACKAGE)
    return symbols_find(scope->file, scope, name, hash);

  const Element *chosen = NULL;
  FOR_EACH_LINKED(const Binding, claim,
                  bindings_at(trie_find(&as_package(scope)->members, name, hash)))
    if (bitset_has(&visible->for_options, id_of(claim->element)) &&
        is_preferred(visible, claim->element, chosen))
      chosen = claim->element;
  return chosen;
}

// Meeting a symbol counts as using its file, even if the lookup then passes over it.
static const Element *if_visible(VisibleFiles *visible, const Element *element) {
  if (!element || !element->file || element->file == visible->file)
    return element;
  if (!bitset_has(&visible->imported, element->file->id) && !element_is_extension(element))
    return NULL;
  bitset_add(visible->arena, &visible->used, element->file->id);
  return element;
}

static const Element *descend(VisibleFiles *visible, const Element *scope, Str name) {
  for (Str part; scope && str_split(&name, '.', &part);)
    scope = find_member(visible, scope, part, hash_str(part));
  return if_visible(visible, scope);
}

static bool is_type(const Element *element) {
  return element->kind == KIND_MESSAGE || element->kind == KIND_ENUM;
}

static bool has_members(const Element *element) {
  return is_type(element) || element->kind == KIND_PACKAGE || element->kind == KIND_SERVICE;
}

// Searches from `scope` outward, and stops before `last`, or else after the root.
static Found search(VisibleFiles *visible, const Element *scope, const Element *last, Str name,
                    bool types_only) {
  Str rest = name;
  Str first;
  if (!str_split(&rest, '.', &first))
    return (Found){0};
  bool is_dotted = rest.data != NULL;
  bool starts_at_root = !first.size;

  uint32_t hash = hash_str(first);
  for (; scope != last && scope->parent; scope = scope->parent) {
    const Element *match =
        starts_at_root ? NULL : if_visible(visible, find_member(visible, scope, first, hash));
    if (!match)
      continue;
    if (is_dotted && has_members(match))
      return (Found){descend(visible, match, rest), match};
    if (!is_dotted && (!types_only || is_type(match)))
      return (Found){match, NULL};
  }
  if (scope == last)
    return (Found){0};

  // At the root, protoc takes whatever has the name.
  return (Found){descend(visible, scope, starts_at_root && is_dotted ? rest : name), NULL};
}

Found scope_find(VisibleFiles *visible, const Element *scope, Str name, bool types_only) {
  const File *file = visible->file;
  bool is_own_scope = file && (scope->file == file || scope == &file->package->base);
  if (!is_own_scope || !str_has_byte(name, '.'))
    return search(visible, scope, NULL, name, types_only);

  // The scopes inside the file differ from use to use.
  Found found = search(visible, scope, &file->package->base, name, types_only);
  if (found.first_part)
    return found;

  // From the package outward, the answer is the same for the whole file.
  CachedName *cached = &visible->cache[hash_str(name) % CACHED_NAME_COUNT];
  if (cached->file == file && str_equal(cached->name, name))
    return (Found){cached->element, NULL};
  found = search(visible, &file->package->base, NULL, name, types_only);
  if (found.element)
    *cached = (CachedName){file, name, found.element};
  return found;
}
