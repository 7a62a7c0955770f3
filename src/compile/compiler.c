// One compilation: runs the workers, then walks the graph in protoc's order to rank the files,
// find cycles, and gather the diagnostics. Only that walk decides what the caller sees, so the
// number of threads cannot.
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
  LARGE_FILE_SIZE = 256 * 1024,
  // A host program may keep many compilers, so only this much source is worth a pool each.
  HUGE_JOB_SIZE = 1024 * 1024,
  MOST_IMPORTS_SUGGESTED = 20,
};

typedef struct Run {
  Compiler *compiler;
  Arena *arena;
  Graph *graph;
  Worker *worker;
  Unit **inputs;
  uint64_t job_size;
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

static unsigned useful_threads(const Run *run) {
  const Compiler *compiler = run->compiler;
  uint64_t useful = MIN(run->job_size / BYTES_PER_THREAD, compiler->inputs.count);
  return compiler->tree.loader ? 1 : threads_for(useful, compiler->jobs);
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
static void run_in_parallel(Run *run, unsigned thread_count) {
  Graph *graph = run->graph;
  const Compiler *compiler = run->compiler;
  VECTOR(const Input *) large = {0};
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    if (input->size >= LARGE_FILE_SIZE)
      VECTOR_PUSH(run->arena, &large, input);
  SORT(run->arena, large.items, large.count, compare_sizes);
  FOR_EACH(const Input *const, input, large.items, large.count)
    VECTOR_PUSH(run->arena, &graph->starts, run->inputs[*input - compiler->inputs.items]);
  for (size_t i = 0; i < compiler->inputs.count; i++)
    VECTOR_PUSH(run->arena, &graph->starts, run->inputs[i]);
  graph->shared.is_in_order = false;
  threads_run(run->arena, thread_count, work_on_thread, run);
}

// Goes over to threads as soon as the order has stopped mattering.
static void run_in_order(Run *run, unsigned thread_count) {
  Graph *graph = run->graph;
  graph->shared.is_in_order = true;

  for (size_t i = 0; i < run->compiler->inputs.count; i++) {
    if (thread_count > 1 && link_shared_is_settled(&graph->shared)) {
      run_in_parallel(run, thread_count);
      return;
    }
    VECTOR_PUSH(run->arena, &graph->starts, run->inputs[i]);
    worker_run_next(run->worker);
  }
}

static void build(Run *run, Compiler *compiler) {
  start_run(run, compiler);
  unsigned thread_count = useful_threads(run);
  if (thread_count > 1) {
    run_in_parallel(run, thread_count);
    if (!atomic_load(&run->graph->shared.needs_order))
      return;
    arena_release(run->arena);
    start_run(run, compiler);
  }
  run_in_order(run, thread_count);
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
  CrossFileCheck check = {run->arena,
                          schema,
                          &run->graph->shared,
                          run->graph->standard->file,
                          ARENA_ARRAY(run->arena, Reporter *, schema->files.count),
                          useful_threads(run)};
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
  FOR_EACH(Unit *const, each, run->order.items, run->order.count) {
    Unit *unit = *each;
    if (unit->unknown_names.count)
      missing_imports_suggest(compiler, unit, &searches_left);
    report_sort(&unit->reporter);
    bool needs_note = !unit->is_input;
    FOR_EACH(Diagnostic *const, diagnostic, unit->reporter.list.items, unit->reporter.list.count) {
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
