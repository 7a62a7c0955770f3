// From flags to files: choose each generator's kind, run them all, apply their entries in the order
// of the flags, and stage the result.
#include "generate/generate.h"

#include "generate/built_in.h"
#include "generate/hand_over.h"
#include "generate/location.h"
#include "generate/plugin.h"
#include "generate/run.h"
#include "languages/languages.h"

bool generate_check_settings(const GenerateSettings *settings, Reporter *reporter) {
  return hand_over_check_caller(settings, reporter) && generator_check_flags(settings, reporter);
}

// Ours come last unless the user asks for them, so that a call which has a plugin or a protoc to
// run gives their files.
static const GeneratorKind *choose_kind(Generation *g, const Generator *generator) {
  const OwnGenerator *own = own_generator_named(generator->name);
  bool is_built_in = built_in_named(generator->name) != NULL;
  if (generator->program || (!is_built_in && (!own || generator->prefix.count)))
    return &PLUGIN_KIND;

  if (own && (hand_over_is_forbidden(g->settings) ||
              own_generator_is_required_by(own, generator->parameter)))
    return &OWN_KIND;
  if (plugin_is_on_path(g->arena, generator))
    return &PLUGIN_KIND;
  if (is_built_in && (!own || hand_over_has_protoc(g)))
    return &PROTOC_KIND;
  return &OWN_KIND;
}

Generation *generate_plan(Arena *arena, const GenerateSettings *settings) {
  Generation *g = ARENA_NEW(arena, Generation);
  *g = (Generation){.arena = arena,
                    .settings = settings,
                    .job_count = settings->outs.count,
                    .scratch.arena = arena};
  g->jobs = ARENA_ARRAY(arena, Job, g->job_count);

  for (size_t i = 0; i < g->job_count; i++) {
    Job *job = &g->jobs[i];
    job->generator = generator_for(arena, settings, &settings->outs.items[i]);
    job->kind = choose_kind(g, &job->generator);
  }
  return g;
}

SourceInfoNeed generate_source_info_need(const Generation *g) {
  SourceInfoNeed greatest = NEEDS_NO_SOURCE_INFO;
  FOR_EACH(const Job, job, g->jobs, g->job_count) {
    SourceInfoNeed need = job->kind->source_info_need(g, job);
    greatest = MAX(greatest, need);
  }
  return greatest;
}

// Where the files go.

typedef struct Delivery {
  Generation *g;
  OutputBatch *batch;
  PathList *names;
  Reporter *reporter;
  Annotator annotator;
  VECTOR(Location *) locations;
  bool succeeded;
} Delivery;

static Location *location_of(Delivery *d, const Generator *generator) {
  Arena *arena = d->g->arena;
  Str path = location_path(arena, generator->location);
  FOR_EACH(Location *const, known, d->locations.items, d->locations.count)
    if (str_equal((*known)->path, path))
      return *known;

  Location *location = ARENA_NEW(arena, Location);
  *location = (Location){.path = path, .flag = generator->flag};
  VECTOR_PUSH(arena, &d->locations, location);
  return location;
}

static bool apply_entries(Delivery *d) {
  FOR_EACH(const Job, job, d->g->jobs, d->g->job_count) {
    Location *location = location_of(d, &job->generator);
    FOR_EACH(const Entry, entry, job->entries.items, job->entries.count)
      if (!location_apply(location, entry, job->generator.flag, &d->annotator, d->reporter))
        return false;
  }
  return true;
}

static void add_names(Delivery *d, const Location *location, const EntryList *contents) {
  Arena *arena = d->g->arena;
  FOR_EACH(const Entry, entry, contents->items, contents->count) {
    Str name = str_format(arena, "%s%.*s", location->path.data, STR_ARG(entry->name));
    VECTOR_PUSH(arena, d->names, str_without(name, STR("./")));
  }
}

static bool stage_locations(Delivery *d) {
  FOR_EACH(Location *const, location, d->locations.items, d->locations.count) {
    EntryList contents = location_contents(d->g->arena, *location);
    if (!location_stage(*location, &contents, d->g->settings, d->batch, d->reporter))
      return false;
    add_names(d, *location, &contents);
  }
  return true;
}

static void generate(void *context) {
  Delivery *d = context;
  d->succeeded = run_jobs(d->g, d->reporter) && apply_entries(d) && stage_locations(d);
}

bool generate_run(Generation *g, const Schema *schema, const GenerateWatcher *watcher,
                  OutputBatch *batch, PathList *names, Reporter *reporter) {
  if (!g->job_count)
    return true;
  g->schema = schema;
  g->watcher = watcher;
  g->requests = (RequestPool){.arena = g->arena, .schema = schema};

  Delivery delivery = {.g = g, .batch = batch, .names = names, .reporter = reporter};
  bool had_memory = arena_guard(g->arena, generate, &delivery);
  output_abandon(&g->scratch);
  annotator_release(&delivery.annotator);
  if (!had_memory)
    arena_exhausted(g->arena);
  return delivery.succeeded;
}
