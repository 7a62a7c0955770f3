// Loading and linking units. graph.h says how the workers share them.
#include "compile/graph.h"

#include "base/hash.h"
#include "descriptor/read.h"
#include "descriptor/source_info.h"
#include "source/builtin.h"
#include "syntax/parse.h"

#include <errno.h>

static Unit *new_unit(Arena *arena, Str name) {
  Unit *unit = ARENA_NEW(arena, Unit);
  unit->source.name = str_copy(arena, name);
  unit->source.path = unit->source.name.data;
  unit->reporter.source = &unit->source;
  return unit;
}

void graph_init(Arena *arena, Graph *graph, const Compiler *compiler) {
  graph->compiler = compiler;
  graph->trie_count = compiler->inputs.count + 1;
  graph->units = ARENA_ARRAY(arena, Trie, graph->trie_count);
  link_shared_init(arena, &graph->shared);

  graph->shared.allows_unstable_edition = compiler->flags & CPROTO_EXPERIMENTAL_EDITIONS;
  graph->shared.ignores_declarations = compiler->settings.ignores_declarations;
  graph->shared.allows_unused_imports = compiler->settings.allows_unused_imports;
  graph->shared.trusts_sets = compiler->settings.trusts_sets;
  graph->shared.keeps_syntax = compiler->settings.keeps_syntax;
  graph->shared.records_references = compiler->settings.records_references;

  graph->standard = new_unit(arena, STR(DESCRIPTOR_PROTO_NAME));
}

Unit *graph_unit(Arena *arena, Graph *graph, Str name) {
  uint32_t hash = hash_str(name);
  Trie *units = &graph->units[(uint64_t)hash * graph->trie_count >> 32];
  TrieNode *node = trie_find(units, name, hash);
  void *existing = node ? atomic_load(&node->value) : NULL;
  if (existing)
    return existing;

  Unit *unit = new_unit(arena, name);
  node = trie_insert(arena, units, unit->source.name, hash);
  return atomic_compare_exchange_strong(&node->value, &existing, unit) ? unit : existing;
}

bool graph_may_lack(const Graph *graph, const Unit *importer, const Import *import) {
  return import->kind == IMPORT_OPTION && importer->source.origin == ORIGIN_DESCRIPTOR &&
         (graph->compiler->tree.hides_builtins || graph->shared.trusts_sets);
}

Worker *worker_new(Arena *arena, Graph *graph) {
  Worker *worker = ARENA_NEW(arena, Worker);
  worker->graph = graph;
  worker->arena = arena;
  worker->linker = linker_new(arena, &graph->shared);
  return worker;
}

// A unit may be loaded by one worker and linked by another; each allocates under its own guard.
static void adopt(Worker *worker, Unit *unit) {
  if (!unit->work)
    unit->work = worker->spare_arenas.count
                     ? worker->spare_arenas.items[--worker->spare_arenas.count]
                     : arena_child(worker->arena);
  unit->work->owner = unit->reporter.arena = worker->arena;
  unit->work->pool = worker->arena->pool;
}

static Arena *syntax_arena(const Worker *worker, const Unit *unit) {
  return worker->graph->compiler->settings.keeps_syntax ? worker->arena : unit->work;
}

static void warn_of_encoding(Unit *unit) {
  Span start = {0, 0};
  // Two bytes are thin evidence: with no statement behind them, protoc's verdict stands.
  if (unit->source.encoding != ENCODING_BYTES && unit->ast && !unit->ast->holes &&
      !unit->ast->decl.children)
    report_error(&unit->reporter, start,
                 "this file is UTF-16, and declares nothing; save it as UTF-8");
  else if (unit->source.encoding != ENCODING_BYTES)
    report_warning(&unit->reporter, WARNING_FILE_ENCODING, start,
                   "this file is UTF-16, which protoc refuses; save it as UTF-8");
  else if (unit->source.had_only_cr)
    report_warning(&unit->reporter, WARNING_FILE_ENCODING, start,
                   "lines in this file end in CR alone, so protoc would ignore everything after "
                   "its first \"//\"; save it with LF or CRLF");
}

// A build system gives hundreds of imports in sets alone, so one look at their folder serves for
// all.
static bool is_only_in_sets(Worker *worker, Str name) {
  const Compiler *compiler = worker->graph->compiler;
  if (!str_map_get(&compiler->sets.files, name))
    return false;
  if (worker->graph->shared.trusts_sets)
    return true;

  Str folder = path_folder(name);
  bool *is_lacked = str_map_get(&worker->folders_lacked, folder);
  if (!is_lacked) {
    is_lacked = ARENA_NEW(worker->arena, bool);
    *is_lacked = tree_lacks_folder(&compiler->tree, worker->arena, folder);
    str_map_add(worker->arena, &worker->folders_lacked, folder, is_lacked);
  }
  return *is_lacked;
}

static void read_unit(Worker *worker, Unit *unit) {
  const Graph *graph = worker->graph;
  const Compiler *compiler = graph->compiler;
  Arena *arena = syntax_arena(worker, unit);
  Source *source = &unit->source;
  if (unit == graph->standard)
    unit->load_error = tree_load_builtin(source);
  else if (is_only_in_sets(worker, source->name))
    unit->load_error = ENOENT;
  else
    unit->load_error = tree_load(&compiler->tree, worker->arena, arena, source);

  const Str *descriptor =
      unit->load_error == ENOENT ? str_map_get(&compiler->sets.files, source->name) : NULL;
  if (descriptor) {
    unit->load_error = 0;
    source->origin = ORIGIN_DESCRIPTOR;
    unit->ast = descriptor_read_file(arena, *descriptor, &unit->reporter);
  } else if (!unit->load_error) {
    unit->is_alias = unit != graph->standard && source->origin == ORIGIN_BUILTIN &&
                     str_equal(source->name, graph->standard->source.name);
    if (!unit->is_alias)
      unit->ast = parse_file(arena, &unit->reporter);
    warn_of_encoding(unit);
  }
}

static void add_edges(Worker *worker, Unit *unit) {
  Graph *graph = worker->graph;
  const Decl *statements = unit->ast ? unit->ast->decl.children : NULL;
  uint32_t count = 0;
  FOR_EACH_LINKED(const Decl, decl, statements)
    if (decl->kind == DECL_IMPORT)
      count++;

  unit->imports = ARENA_ARRAY(worker->arena, Import, count);
  unit->edges = ARENA_ARRAY(worker->arena, Edge, count + 1);
  for (const Decl *decl = statements; decl && unit->import_count < count; decl = decl->next) {
    if (decl->kind != DECL_IMPORT)
      continue;
    Unit *target = graph_unit(worker->arena, graph, decl->name.text);
    unit->imports[unit->import_count++] = (Import){
        .name = target->source.name, .span = decl->span, .kind = as_ast_import(decl)->kind};
    unit->edges[unit->edge_count++] = (Edge){.from = unit, .to = target};
  }

  if (unit->is_alias || (unit->ast && unit != graph->standard && link_needs_standard(unit->ast)))
    unit->edges[unit->edge_count++] = (Edge){.from = unit, .to = graph->standard};
}

// Returns false if there is nothing to wait for.
static bool wait_for_target(const Graph *graph, Edge *edge) {
  edge->next_waiting = atomic_load(&edge->to->waiting);
  do {
    if (edge->next_waiting == &graph->finished)
      return false;
  } while (!atomic_compare_exchange_weak(&edge->to->waiting, &edge->next_waiting, edge));
  return true;
}

static void count_down(Worker *worker, Unit *unit, unsigned count) {
  if (atomic_fetch_sub(&unit->unfinished, count) == count)
    VECTOR_PUSH(worker->arena, &worker->to_link, unit);
}

static void load(Worker *worker, Unit *unit) {
  adopt(worker, unit);
  read_unit(worker, unit);
  add_edges(worker, unit);

  // One more than the edges, so that no other worker links the unit before this loop is done.
  atomic_store(&unit->unfinished, unit->edge_count + 1);
  unsigned settled = 1;
  for (uint32_t i = unit->edge_count; i-- > 0;) { // Backward, so that the first is taken first.
    if (wait_for_target(worker->graph, &unit->edges[i]))
      VECTOR_PUSH(worker->arena, &worker->to_load, unit->edges[i].to);
    else
      settled++;
  }
  count_down(worker, unit, settled);
}

static bool wants_source_info(const Compiler *compiler, const Unit *unit) {
  if (!(compiler->flags & CPROTO_INCLUDE_SOURCE_INFO))
    return false;
  // The built-in descriptor.proto is linked once, for every unit that turns out to be it.
  return unit->is_input || unit->source.origin == ORIGIN_BUILTIN ||
         !compiler->settings.skips_source_info_of_imports;
}

static void add_source_info(Worker *worker, Unit *unit) {
  if (unit->source.origin == ORIGIN_DESCRIPTOR) {
    unit->file->source_info = unit->ast->source_info;
    return;
  }

  Buffer bytes = {.arena = unit->work};
  buffer_reserve(&bytes, unit->source.text.size * 5 / 4); // What real files need, at the most.
  source_info_append(&bytes, unit->work, &unit->source, unit->ast);
  unit->file->source_info = str_copy(worker->arena, buffer_view(&bytes));
}

static void link_syntax(Worker *worker, Unit *unit) {
  const Graph *graph = worker->graph;
  LinkJob job = {
      .ast = unit->ast,
      .reporter = &unit->reporter,
      .scratch = unit->work,
      .syntax_arena = syntax_arena(worker, unit),
      .imports = unit->imports,
      .import_count = unit->import_count,
      .standard = unit->edge_count > unit->import_count ? graph->standard->file : NULL,
      .is_standard = unit == graph->standard,
      .is_input = unit->is_input,
  };
  for (uint32_t i = 0; i < unit->import_count; i++) {
    Import *import = &unit->imports[i];
    import->file = unit->edges[i].closes_cycle ? NULL : unit->edges[i].to->file;
    job.lacks_import |= !import->file && !graph_may_lack(graph, unit, import);
  }

  unit->file = link_file(worker->linker, &job);
  unit->unknown_names = job.unknown_names;
  unit->old_descriptor_error = job.old_descriptor_error;

  if (wants_source_info(graph->compiler, unit) && !unit->reporter.error_count)
    add_source_info(worker, unit);
  if (!graph->compiler->settings.keeps_syntax)
    unit->file->syntax = NULL;
}

static void link_unit(Worker *worker, Unit *unit) {
  adopt(worker, unit);
  if (unit->is_alias)
    unit->file = worker->graph->standard->file;
  else if (unit->ast)
    link_syntax(worker, unit);

  report_locate(&unit->reporter, unit->work);
  source_forget(&unit->source, worker->graph->compiler->settings.keeps_syntax);

  arena_reset(unit->work);
  VECTOR_PUSH(worker->arena, &worker->spare_arenas, unit->work);
  unit->work = NULL;
  unit->ast = NULL;
}

void worker_force_link(Worker *worker, Unit *unit) {
  link_unit(worker, unit);
  atomic_store(&unit->waiting, &worker->graph->finished);
}

void worker_take_step(Worker *worker) {
  Unit *next = worker->to_load.items[--worker->to_load.count];
  if (!atomic_exchange(&next->is_claimed, true))
    load(worker, next);

  while (worker->to_link.count) {
    Unit *unit = worker->to_link.items[--worker->to_link.count];
    link_unit(worker, unit);
    for (Edge *edge = atomic_exchange(&unit->waiting, &worker->graph->finished); edge;
         edge = edge->next_waiting)
      count_down(worker, edge->from, 1);
  }
}

bool worker_run_next(Worker *worker) {
  Graph *graph = worker->graph;
  size_t index = atomic_fetch_add(&graph->next_start, 1);
  if (index >= graph->starts.count)
    return false;

  VECTOR_PUSH(worker->arena, &worker->to_load, graph->starts.items[index]);
  while (worker->to_load.count)
    worker_take_step(worker);
  return true;
}
