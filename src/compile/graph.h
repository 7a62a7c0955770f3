// The import graph: one Unit for each import name, and the workers that load and link them.
// Private to compile/.
//
// There is no lock and no shared queue. A worker claims the next input, parses it, and goes depth
// first into the imports that nobody has claimed. A unit is linked by whichever worker finishes the
// last of its imports. So a lone worker follows protoc's order exactly, and few files are ever
// parsed but not linked: the text and tree of a file are dropped while they are still in the cache.
#pragma once

#include "compile/compiler.h"
#include "schema/link.h"

typedef struct Unit Unit;
typedef VECTOR(Unit *) UnitList;

// An import statement, or the hidden need for the built-in descriptor.proto.
typedef struct Edge Edge;
struct Edge {
  Unit *from, *to;
  Edge *next_waiting; // Among those that wait for `to`.
  bool closes_cycle;
};

typedef enum SMALL_ENUM VisitState { UNVISITED, VISITING, VISITED } VisitState;

struct Unit {
  Source source;
  Reporter reporter;
  Arena *work;  // Holds the text and the tree until the unit is linked.
  AstFile *ast; // NULL if it could not be read.
  File *file;   // Likewise.
  Import *imports;
  Edge *edges; // For each import, and then perhaps the hidden one.
  uint32_t import_count, edge_count;
  const Edge *way_in; // The import that protoc would load it for; NULL if there is none.
  UnknownNames unknown_names;
  const Diagnostic *old_descriptor_error; // As in LinkJob.
  int load_error;                         // As tree_load() returns it.
  bool is_input;
  bool is_alias; // It turned out to be the built-in descriptor.proto, which has a unit already.
  VisitState visit;
  atomic_bool is_claimed;
  atomic_uint unfinished;  // Edges, plus one while they are being added.
  _Atomic(Edge *) waiting; // Or Graph.finished, once it is.
};

typedef struct Graph {
  const Compiler *compiler;
  LinkShared shared;
  // One for each input, so that a lookup misses the cache once however large the job is.
  Trie *units;
  size_t trie_count;
  Unit *standard;  // The built-in descriptor.proto, whether or not it is imported.
  Edge finished;   // Only its address matters.
  UnitList starts; // For threads to take.
  atomic_size_t next_start;
} Graph;

typedef struct Worker {
  Graph *graph;
  Arena *arena;
  Linker *linker;
  UnitList to_load, to_link; // Stacks.
  VECTOR(Arena *) spare_arenas;
  StrMap folders_lacked; // For each folder that it has asked the tree about, a `bool *`.
} Worker;

void graph_init(Arena *arena, Graph *graph, const Compiler *compiler);

// Finds or makes the unit of a name.
Unit *graph_unit(Arena *arena, Graph *graph, Str name);

Worker *worker_new(Arena *arena, Graph *graph);

// Loads the unit on top of `to_load`, and links all that this allows.
void worker_take_step(Worker *worker);

// Takes the next of `graph->starts` and does all that it can. Returns false if none was left.
bool worker_run_next(Worker *worker);

// Links a unit that a cycle has kept waiting. Edges that close a cycle count as missing imports.
void worker_force_link(Worker *worker, Unit *unit);

static inline bool unit_is_finished(const Graph *graph, const Unit *unit) {
  return atomic_load(&unit->waiting) == &graph->finished;
}

// Whether an import may be absent: sets are often written without the files that define options.
bool graph_may_lack(const Graph *graph, const Unit *importer, const Import *import);
