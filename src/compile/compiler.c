// One compilation, in four steps:
//
//   build                the workers of graph.c parse and link every file, in any order
//   rank_files           one thread walks the imports in protoc's order, numbers the files, and
//                        reports cycles and missing files
//   check_across_files   finds names and extension numbers that two files both claim
//   gather_diagnostics   collects each file's diagnostics, in the order of the walk
//
// If order.proto imports price.proto and then item.proto, the ranks are price 1, item 2, order 3,
// whichever was linked first. Only that walk decides what the caller sees, so the number of threads
// cannot.
#include "compile/compiler.h"

#include "base/buffer.h"
#include "base/sort.h"
#include "compile/missing_file.h"
#include "compile/missing_import.h"
#include "os/pages.h"
#include "os/threads.h"
#include "schema/cross_file.h"

enum {
  // A thread costs about as much as compiling this much source.
  BYTES_PER_THREAD = 128 * 1024,
  TYPICAL_FILE_SIZE = 8 * 1024,
  // An import that waits to be loaded brings others with it.
  MANY_IMPORTS = 24,
  IMPORT_SIZE = 2 * TYPICAL_FILE_SIZE,
  LARGE_FILE_SIZE = 256 * 1024,
  // A host program may keep many compilers, so only this much source is worth a pool each.
  HUGE_JOB_SIZE = 1024 * 1024,
  // With a pool at hand, this much is sure to outgrow its first small pages.
  MEDIUM_JOB_SIZE = 12 * 1024,
  MOST_IMPORTS_SUGGESTED = 20,
};

typedef struct Run {
  Compiler *compiler;
  Arena *arena;
  Graph *graph;
  Worker *worker;
  Unit **inputs;
  uint64_t job_size;
  unsigned thread_count; // That it has come to use.
  bool stays_on_one_thread;
  size_t missing_count;
  VECTOR(Unit *) order; // Each after its imports, the failed ones too.
} Run;

void compiler_add_input(Compiler *compiler, Str name, uint64_t size) {
  VECTOR_PUSH(&compiler->arena, &compiler->inputs, (Input){str_copy(&compiler->arena, name), size});
}

static void start_run(Run *run, Compiler *compiler) {
  uint64_t job_size = 0;
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    job_size += input->size ? input->size : TYPICAL_FILE_SIZE;

  if (job_size >= HUGE_JOB_SIZE)
    arena_use_huge_pages(&compiler->arena, pages_allocate_huge);
  if (job_size >= MEDIUM_JOB_SIZE)
    arena_expect_much(&compiler->arena);

  *run = (Run){.compiler = compiler, .arena = arena_child(&compiler->arena), .job_size = job_size};
  Graph *graph = run->graph = ARENA_NEW(run->arena, Graph);
  graph_init(run->arena, graph, compiler);
  run->worker = worker_new(run->arena, graph);

  run->inputs = ARENA_ARRAY(run->arena, Unit *, compiler->inputs.count);
  for (size_t i = 0; i < compiler->inputs.count; i++) {
    const Input *input = &compiler->inputs.items[i];
    run->inputs[i] = graph_unit(run->arena, graph, input->name);
    run->inputs[i]->is_input = true;
    run->inputs[i]->source.known_size = (uint32_t)MIN(input->size, UINT32_MAX);
  }
}

static unsigned threads_for_bytes(const Run *run, uint64_t size, size_t file_count) {
  const Compiler *compiler = run->compiler;
  if (compiler->tree.loader || run->stays_on_one_thread)
    return 1;
  return threads_for(MIN(size / BYTES_PER_THREAD, file_count), compiler->jobs);
}

static void work_on_thread(void *context, Arena *arena, unsigned index) {
  (void)index;
  const Run *run = context;

  Worker *worker = worker_new(arena, run->graph);
  while (!atomic_load(&run->graph->shared.needs_order) && worker_run_next(worker))
    continue;
}

static int compare_sizes(const void *a, const void *b) {
  return COMPARE((*(const Input *const *)b)->size, (*(const Input *const *)a)->size);
}

// Large files go first, so that none is left to one thread while the others have finished.
static void add_starts(Run *run, size_t first_input) {
  Graph *graph = run->graph;
  const Compiler *compiler = run->compiler;
  VECTOR(const Input *) large = {0};
  for (size_t i = first_input; i < compiler->inputs.count; i++)
    if (compiler->inputs.items[i].size >= LARGE_FILE_SIZE)
      VECTOR_PUSH(run->arena, &large, &compiler->inputs.items[i]);
  SORT(run->arena, large.items, large.count, compare_sizes);
  FOR_EACH(const Input *const, input, large.items, large.count)
    VECTOR_PUSH(run->arena, &graph->starts, run->inputs[*input - compiler->inputs.items]);

  // The imports that the first worker has found, but not come to.
  UnitList *found = &run->worker->to_load;
  while (found->count)
    VECTOR_PUSH(run->arena, &graph->starts, found->items[--found->count]);

  for (size_t i = first_input; i < compiler->inputs.count; i++)
    VECTOR_PUSH(run->arena, &graph->starts, run->inputs[i]);
}

static bool may_leave_order(const Run *run, bool expects_own_options) {
  const LinkShared *shared = &run->graph->shared;
  if (!expects_own_options && !link_shared_has_own_options(shared))
    return true;
  return link_shared_is_settled(shared);
}

// Starts in protoc's order on this thread, and goes over to threads as soon as there is work for
// them and the order has stopped mattering. With many inputs that is at once; with one, it is when
// enough imports are waiting.
static void load_and_link(Run *run, bool expects_own_options) {
  Graph *graph = run->graph;
  Worker *worker = run->worker;
  size_t input_count = run->compiler->inputs.count;
  graph->shared.is_in_order = true;
  run->thread_count = threads_for_bytes(run, run->job_size, input_count);

  size_t next_input = 0;
  bool has_weighed_imports = false;
  while (run->thread_count == 1 || !may_leave_order(run, expects_own_options)) {
    if (!worker->to_load.count && next_input == input_count)
      return;
    if (!worker->to_load.count)
      VECTOR_PUSH(worker->arena, &worker->to_load, run->inputs[next_input++]);
    worker_take_step(worker);

    size_t waiting = worker->to_load.count;
    if (run->thread_count == 1 && waiting >= MANY_IMPORTS && !has_weighed_imports) {
      has_weighed_imports = true;
      run->thread_count = threads_for_bytes(run, (uint64_t)waiting * IMPORT_SIZE, waiting);
    }
  }

  add_starts(run, next_input);
  graph->shared.is_in_order = false;
  threads_run(run->arena, run->thread_count, work_on_thread, run);
}

static void restart(Run *run) {
  bool stays_on_one_thread = run->stays_on_one_thread;
  arena_release(run->arena);
  start_run(run, run->compiler);
  run->stays_on_one_thread = stays_on_one_thread;
}

static void build_graph(void *context) {
  Run *run = context;
  load_and_link(run, false);
  if (atomic_load(&run->graph->shared.needs_order)) {
    restart(run);
    load_and_link(run, true);
  }
}

// Each thread takes memory of its own, so a job that ran out of it may still fit on one.
static void build(Run *run, Compiler *compiler) {
  start_run(run, compiler);
  if (arena_guard(&compiler->arena, build_graph, run))
    return;
  if (run->thread_count < 2)
    arena_exhausted(&compiler->arena);

  run->stays_on_one_thread = true;
  restart(run);
  block_pool_take_back(compiler->arena.pool);
  build_graph(run);
}

typedef struct Visit {
  Unit *unit;
  uint32_t next_import;
} Visit;

typedef VECTOR(Visit) VisitStack;

static void report_cycle(Run *run, const VisitStack *stack, Edge *edge, Span span) {
  enum { MOST_STEPS_SHOWN = 20 };
  Reporter *reporter = &edge->from->reporter;
  edge->closes_cycle = true;
  if (edge->to == edge->from) {
    report_error(reporter, span, "import cycle: \"%s\" imports itself; remove the import",
                 edge->to->source.name.data);
    return;
  }

  size_t first = stack->count - 1;
  while (stack->items[first].unit != edge->to)
    first--;

  Buffer cycle = {.arena = run->arena};
  FOR_EACH(const Visit, step, stack->items + first, MIN(stack->count - first, MOST_STEPS_SHOWN))
    buffer_format(&cycle, "%s -> ", step->unit->source.name.data);
  Diagnostic *error = report_error(
      reporter, span,
      "import cycle: %s%s%s; move what these files share into one that imports none of them",
      buffer_finish(&cycle).data, stack->count - first > MOST_STEPS_SHOWN ? "... -> " : "",
      edge->to->source.name.data);

  const Visit *start = &stack->items[first];
  if (start->unit != edge->from)
    report_note(reporter, error, &start->unit->source,
                start->unit->imports[start->next_import - 1].span, "the cycle starts here");
}

static void finish_visit(Run *run, Unit *unit) {
  if (!unit_is_finished(run->graph, unit))
    worker_force_link(run->worker, unit);
  unit->visit = VISITED;
  VECTOR_PUSH(run->arena, &run->order, unit);
  if (!unit->file)
    return;

  FileList *files = &run->compiler->schema.files;
  VECTOR_PUSH(run->arena, files, unit->file);
  unit->file->rank = (uint32_t)files->count;
  unit->file->is_input = unit->is_input;
}

static void start_visit(Run *run, VisitStack *stack, Unit *unit, const Edge *way_in) {
  unit->way_in = way_in;
  unit->visit = VISITING;
  unit->reporter.arena = run->arena;
  VECTOR_PUSH(run->arena, stack, (Visit){unit, 0});
}

// With a stack of its own, since a chain of imports may be thousands long.
static void visit_imports(Run *run, VisitStack *stack) {
  while (stack->count) {
    Visit *top = &stack->items[stack->count - 1];
    Unit *unit = top->unit;
    if (top->next_import == unit->import_count) {
      finish_visit(run, unit);
      stack->count--;
      continue;
    }

    const Import *import = &unit->imports[top->next_import];
    Edge *edge = &unit->edges[top->next_import++];
    if (edge->to->load_error && !graph_may_lack(run->graph, unit, import))
      missing_file_report(run->compiler, &unit->reporter, import->span, &edge->to->source,
                          edge->to->load_error, run->missing_count++);
    else if (edge->to->visit == VISITING)
      report_cycle(run, stack, edge, import->span);
    else if (edge->to->visit == UNVISITED && !edge->to->load_error)
      start_visit(run, stack, edge->to, edge);
  }
}

static void rank_files(Run *run) {
  Compiler *compiler = run->compiler;
  VisitStack stack = {0};
  for (size_t i = 0; i < compiler->inputs.count; i++) {
    Unit *unit = run->inputs[i];
    if (unit->visit == UNVISITED) {
      start_visit(run, &stack, unit, NULL);
      if (unit->load_error)
        missing_file_report(compiler, REPORTER_FOR(&unit->reporter, NULL), NO_SPAN, &unit->source,
                            unit->load_error, run->missing_count++);
      visit_imports(run, &stack);
    }
    if (unit->file)
      VECTOR_PUSH(run->arena, &compiler->schema.inputs, unit->file);
  }
}

static void check_across_files(Run *run) {
  const Schema *schema = &run->compiler->schema;
  CrossFileCheck check = {.arena = run->arena,
                          .schema = schema,
                          .shared = &run->graph->shared,
                          .standard = run->graph->standard->file,
                          .reporters = ARENA_ARRAY(run->arena, Reporter *, schema->files.count),
                          .thread_count = run->thread_count};
  FOR_EACH(Unit *const, unit, run->order.items, run->order.count)
    if ((*unit)->file)
      check.reporters[(*unit)->file->rank - 1] = &(*unit)->reporter;
  cross_file_finish(&check);
}

// Says once why a file that nobody asked for is being complained about.
static void note_importer(Run *run, const Unit *unit, Diagnostic *error) {
  Unit *importer = unit->way_in->from;
  Span span = importer->imports[unit->way_in - importer->edges].span;
  report_note(&run->compiler->reporter, error, &importer->source, span, "\"%s\" is imported here",
              unit->source.name.data);
}

static void gather_diagnostics(Run *run) {
  Compiler *compiler = run->compiler;
  unsigned searches_left = MOST_IMPORTS_SUGGESTED;
  bool has_blamed_descriptor = false;
  FOR_EACH(Unit *const, each, run->order.items, run->order.count) {
    Unit *unit = *each;
    if (unit->unknown_names.count)
      missing_imports_suggest(compiler, unit, &searches_left);
    report_sort(&unit->reporter);

    bool needs_note = !unit->is_input;
    FOR_EACH(Diagnostic *const, diagnostic, unit->reporter.list.items, unit->reporter.list.count) {
      bool blames_descriptor = *diagnostic == unit->old_descriptor_error;
      if (blames_descriptor && has_blamed_descriptor)
        continue;
      has_blamed_descriptor |= blames_descriptor;

      report_adopt(&compiler->reporter, *diagnostic);
      if (needs_note && (*diagnostic)->severity == SEVERITY_ERROR) {
        note_importer(run, unit, *diagnostic);
        needs_note = false;
      }
    }
  }
}

bool compiler_run(Compiler *compiler, unsigned flags) {
  size_t errors_before = compiler->reporter.error_count;
  compiler->flags = flags;

  Run run;
  build(&run, compiler);
  compiler->schema = (Schema){.root = run.graph->shared.root};
  rank_files(&run);
  check_across_files(&run);
  gather_diagnostics(&run);
  return compiler->reporter.error_count == errors_before;
}
