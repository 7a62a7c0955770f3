// The second pass: enters every name in the file's table, and the top-level ones in their package.
#include "base/hash.h"
#include "schema/linking/linking.h"

enum { LONGEST_PACKAGE = 511, MOST_PACKAGE_PARTS = 101 };

static const Package *package_among(const Binding *claims) {
  FOR_EACH_LINKED(const Binding, claim, claims)
    if (claim->element->kind == KIND_PACKAGE)
      return as_package(claim->element);
  return NULL;
}

// `full_name` ends in `name`. Threads may race to make the package; all get the winner's.
static const Package *subpackage(Linker *l, const Package *parent, Str full_name, Str name) {
  Trie *members = (Trie *)&parent->members;
  uint32_t hash = hash_str(name);
  const Package *existing = package_among(bindings_at(trie_find(members, name, hash)));
  if (existing)
    return existing;

  Package *package = ARENA_NEW(l->arena, Package);
  package->full_name = str_copy(l->arena, full_name);
  package->base.name = str_drop(package->full_name, full_name.size - name.size);
  package->base.parent = &parent->base;
  package->base.name_offset = NO_OFFSET;
  package->id = atomic_fetch_add(&l->shared->next_id, 1);

  Binding *binding = ARENA_NEW(l->arena, Binding);
  binding->element = &package->base;

  TrieNode *node = trie_insert(l->arena, members, package->base.name, hash);
  void *first = atomic_load(&node->value);
  do {
    existing = package_among(first);
    if (existing)
      return existing;
    binding->next = first;
  } while (!atomic_compare_exchange_weak(&node->value, &first, binding));

  if (first)
    atomic_store(&l->shared->has_clashes, true);
  return package;
}

const Package *declare_package(Linker *l) {
  const Package *package = l->shared->root;
  const Decl *decl = l->job->ast->package;
  if (!decl)
    return package;

  Str name = decl->name.text;
  unsigned part_count = 0;
  for (Str rest = name, part; str_split(&rest, '.', &part);) {
    if (++part_count > MOST_PACKAGE_PARTS || name.size > LONGEST_PACKAGE) {
      report_error(l->reporter, decl->span,
                   "this package name is too long; the limits are %d bytes and %d parts",
                   LONGEST_PACKAGE, MOST_PACKAGE_PARTS);
      break;
    }
    package = subpackage(l, package, str_between(name.data, part.data + part.size), part);
  }
  return package;
}

// `_name`, with `X` in front until no field or oneof has it.
static void name_synthetic_oneof(Linker *l, Element *oneof) {
  Str field_name = as_oneof(oneof)->fields->base.name;
  for (size_t prefix = 0;; prefix++) {
    l->bytes.size = 0;
    buffer_fill(&l->bytes, 'X', prefix);
    if (field_name.data[0] != '_')
      buffer_fill(&l->bytes, '_', 1);
    buffer_append(&l->bytes, field_name);

    oneof->hash = hash_str(buffer_view(&l->bytes));
    const Element *holder =
        symbols_find(l->file, oneof->parent, buffer_view(&l->bytes), oneof->hash);
    bool is_field = holder && holder->kind == KIND_FIELD && !as_field(holder)->is_extension;
    if (!is_field && !(holder && holder->kind == KIND_ONEOF))
      break;
  }

  oneof->name = intern(&l->interner, buffer_view(&l->bytes), oneof->hash);
}

static const char *describe(Linker *l, const Element *element) {
  if (element->is_implied)
    return str_format(l->scratch, "the %s of field \"%.*s\"",
                      element->kind == KIND_ONEOF ? "hidden oneof" : "map entry",
                      STR_ARG(element->decl->name.text))
        .data;
  if (element->kind == KIND_ENUM_VALUE)
    return str_format(l->scratch, "a value of enum \"%s\"", element->parent->name.data).data;
  const char *noun = element_noun(element);
  return str_format(l->scratch, "%s %s", noun[0] == 'e' ? "an" : "a", noun).data;
}

static COLD void report_duplicate(Linker *l, const Element *element, const Element *holder) {
  // Two maps or groups of one name have had their error as fields.
  if (element->is_implied && holder->is_implied &&
      str_equal(element->decl->name.text, holder->decl->name.text))
    return;
  // Likewise the values of two enums of one name.
  if (element->kind == KIND_ENUM_VALUE && holder->kind == KIND_ENUM_VALUE &&
      element->parent != holder->parent && str_equal(element->parent->name, holder->parent->name))
    return;

  const Element *scope = element_scope(element);
  const char *advice = "rename one";
  if ((element->kind == KIND_ENUM_VALUE || holder->kind == KIND_ENUM_VALUE) &&
      element->parent != holder->parent)
    advice = "enum values share the scope around their enum, so give them a prefix";
  Str where = scope->parent
                  ? str_format(l->scratch, "%s \"%s\"", element_noun(scope), link_name(l, scope))
                  : STR("this file");
  Str blamed =
      element->is_implied ? str_format(l->scratch, ", %s,", describe(l, element)) : STR("");

  Diagnostic *error = report_error(l->name_reporter, element_name_span(element),
                                   "\"%s\"%s is already defined in %s; %s", element->name.data,
                                   blamed.data, where.data, advice);
  link_note(l, error, holder,
            str_format(l->scratch, "it is also defined here, as %s", describe(l, holder)).data);
}

static void note_own_options(Linker *l, const Message *message) {
  LinkShared *shared = l->shared;
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++) {
    if (!str_equal(message->base.name, OPTIONS_LAYOUTS[kind].message_name) ||
        shared->own_options[kind])
      continue;
    if (shared->is_in_order)
      shared->own_options[kind] = message;
    else
      atomic_store(&shared->needs_order, true);
  }
}

void declare_symbols(Linker *l) {
  File *file = l->file;
  size_t capacity = l->elements.count + l->elements.count / 2 + 1;
  file->symbols =
      (SymbolTable){ARENA_ARRAY(l->arena, const Element *, capacity), (uint32_t)capacity};
  Trie *members = (Trie *)&file->package->members;
  bool may_define_options =
      !l->job->is_standard && !file->holes && str_is(file->package->full_name, "google.protobuf");

  for (size_t i = 1; i < l->elements.count; i++) {
    Element *element = l->elements.items[i];
    if (element->kind == KIND_EXTENSION_RANGE)
      continue;
    if (element->kind == KIND_ONEOF && element->is_implied)
      name_synthetic_oneof(l, element);

    const Element *holder = symbols_add(&file->symbols, element);
    if (holder) {
      report_duplicate(l, element, holder);
    } else if (element_scope(element)->kind == KIND_PACKAGE) {
      if (bindings_add(l->arena, trie_insert(l->arena, members, element->name, element->hash),
                       element))
        atomic_store(&l->shared->has_clashes, true);
      if (may_define_options && element->kind == KIND_MESSAGE)
        note_own_options(l, as_message(element));
    }
  }
}
