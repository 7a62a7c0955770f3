// The rule against packages that import each other. An import is on a cycle if both of its packages
// are in one strongly connected component, and Tarjan's algorithm finds those.
//
// With shop -> bank -> shop and bank -> money, the components are {shop, bank} and {money}. The
// first two imports are reported, and the third is not.
#include "base/map.h"
#include "lint/checks.h"
#include "lint/place.h"

typedef struct Node Node;
struct Node {
  VECTOR(Node *) imports;
  size_t next_import;
  size_t order, lowest;  // Counted from 1, when it is first met.
  const Node *component; // Its first member; NULL until that is known.
  Node *caller;          // The way back, since a chain of packages may be thousands long.
  Node *below;           // On the stack of nodes that await their component.
};

static Node *node_of(Arena *arena, IntMap *nodes, const File *file) {
  void **slot = int_map_slot(arena, nodes, file->package->id);
  if (!*slot)
    *slot = ARENA_NEW(arena, Node);
  return *slot;
}

static bool joins_packages(const File *file, const Import *import) {
  return import->file && import->file->package != file->package && file_has_package(file) &&
         file_has_package(import->file);
}

static void find_components(Node *node, size_t *count) {
  Node *waiting = NULL;
  while (node) {
    if (!node->order) {
      node->order = node->lowest = ++*count;
      node->below = waiting;
      waiting = node;
    }

    if (node->next_import < node->imports.count) {
      Node *next = node->imports.items[node->next_import];
      if (!next->order) {
        next->caller = node;
        node = next;
        continue;
      }
      node->lowest = next->component ? node->lowest : MIN(node->lowest, next->lowest);
      node->next_import++;
      continue;
    }

    // If nothing under it leads further back, it and all that wait above it form a component.
    if (node->lowest == node->order)
      for (; waiting && !node->component; waiting = waiting->below)
        waiting->component = node;
    node = node->caller;
  }
}

const void *survey_package_cycles(const Linter *l) {
  Arena *arena = l->arena;
  const Schema *schema = l->schema;
  IntMap *nodes = ARENA_NEW(arena, IntMap);
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count) {
    Node *node = node_of(arena, nodes, *file);
    FOR_EACH(const Import, import, (*file)->imports, (*file)->import_count)
      if (joins_packages(*file, import))
        VECTOR_PUSH(arena, &node->imports, node_of(arena, nodes, import->file));
  }

  size_t count = 0;
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count) {
    Node *node = node_of(arena, nodes, *file);
    if (!node->order)
      find_components(node, &count);
  }
  return nodes;
}

static const Node *component_of(const Linter *l, const File *file) {
  return ((const Node *)int_map_get(l->facts, file->package->id))->component;
}

void lint_package_cycles(Linter *l, const Element *element) {
  const File *file = element->file;
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (joins_packages(file, import) && component_of(l, file) == component_of(l, import->file))
      lint_report(l, import->span,
                  "package \"%.*s\" imports \"%.*s\", whose imports lead back to it; move what "
                  "they share into a package of its own",
                  STR_ARG(file->package->full_name), STR_ARG(import->file->package->full_name))
          ->import = import;
}
