// The public functions. Each runs its work under a guard, so that exhaustion becomes a status.
#include "base/scan.h"
#include "compile/compiler.h"
#include "descriptor/set.h"
#include "diag/render.h"
#include "model/descriptor_numbers.h"

#include <errno.h>
#include <stdlib.h>

enum {
  ALL_FLAGS = CPROTO_INCLUDE_IMPORTS | CPROTO_INCLUDE_SOURCE_INFO | CPROTO_RETAIN_OPTIONS |
              CPROTO_EXPERIMENTAL_EDITIONS,
};

typedef struct Call {
  Compiler *compiler;
  Str first, second;
  unsigned flags;
} Call;

const char *cproto_version(void) {
  return CPROTO_VERSION;
}

cproto_compiler *cproto_new(void) {
  Compiler *compiler = calloc(1, sizeof *compiler);
  if (!compiler)
    return NULL;

  compiler->reporter.arena = &compiler->arena;
  compiler->tree.streams = &compiler->streams;
  return compiler;
}

void cproto_free(cproto_compiler *compiler) {
  if (!compiler)
    return;

  arena_release(&compiler->arena);
  streams_free(&compiler->streams);
  free(compiler);
}

static cproto_status check_call(const Compiler *compiler, CompilerStage stage, bool is_valid) {
  if (!compiler || compiler->stage == STAGE_EXHAUSTED)
    return CPROTO_NO_MEMORY;
  return compiler->stage == stage && is_valid ? CPROTO_OK : CPROTO_MISUSE;
}

static cproto_status guard(void (*work)(void *context), Call call) {
  if (arena_guard(&call.compiler->arena, work, &call))
    return CPROTO_OK;

  call.compiler->stage = STAGE_EXHAUSTED;
  return CPROTO_NO_MEMORY;
}

static void add_root(void *context) {
  const Call *call = context;
  tree_add_root(&call->compiler->arena, &call->compiler->tree, call->first, call->second);
}

cproto_status cproto_add_root(cproto_compiler *compiler, const char *prefix, const char *folder) {
  cproto_status status = check_call(compiler, STAGE_OPEN, prefix && folder);
  if (status)
    return status;
  return guard(add_root,
               (Call){.compiler = compiler, .first = str_from(prefix), .second = str_from(folder)});
}

static void add_file(void *context) {
  const Call *call = context;
  tree_add_memory_file(&call->compiler->arena, &call->compiler->tree, call->first, call->second);
}

cproto_status cproto_add_file(cproto_compiler *compiler, const char *name, const char *text,
                              size_t size) {
  cproto_status status = check_call(compiler, STAGE_OPEN, name && (text || !size));
  if (status)
    return status;
  return guard(add_file,
               (Call){.compiler = compiler, .first = str_from(name), .second = {text, size}});
}

static int call_loader(void *context, Arena *arena, Str name, Str *bytes) {
  const Compiler *compiler = context;
  Str text = {0};
  text.data = compiler->loader(compiler->loader_context, name.data, &text.size);
  if (!text.data || text.size > SOURCE_SIZE_LIMIT)
    return text.data ? EFBIG : ENOENT;

  *bytes = scan_padded_copy(arena, text);
  return 0;
}

cproto_status cproto_set_loader(cproto_compiler *compiler, cproto_loader *loader, void *context) {
  cproto_status status = check_call(compiler, STAGE_OPEN, true);
  if (status)
    return status;

  compiler->loader = loader;
  compiler->loader_context = context;
  compiler->tree.loader = loader ? call_loader : NULL;
  compiler->tree.loader_context = compiler;
  return CPROTO_OK;
}

static void add_input(void *context) {
  const Call *call = context;
  compiler_add_input(call->compiler, call->first, 0);
}

cproto_status cproto_add_input(cproto_compiler *compiler, const char *name) {
  cproto_status status = check_call(compiler, STAGE_OPEN, name);
  if (status)
    return status;
  return guard(add_input, (Call){.compiler = compiler, .first = str_from(name)});
}

cproto_status cproto_set_jobs(cproto_compiler *compiler, unsigned jobs) {
  cproto_status status = check_call(compiler, STAGE_OPEN, true);
  if (!status)
    compiler->jobs = jobs;
  return status;
}

static void publish(Compiler *compiler, const Diagnostic *diagnostic) {
  static const cproto_severity SEVERITIES[] = {[SEVERITY_ERROR] = CPROTO_ERROR,
                                               [SEVERITY_WARNING] = CPROTO_WARNING,
                                               [SEVERITY_NOTE] = CPROTO_NOTE};
  Arena *arena = &compiler->arena;
  Position start = {0};
  Position end;
  diagnostic_locate(arena, diagnostic, &start, &end);

  Buffer message = {.arena = arena};
  render_harmless(&message, str_from(diagnostic->message));
  cproto_diagnostic published = {
      .severity = SEVERITIES[diagnostic->severity],
      .path = diagnostic->source ? diagnostic->source->path : "",
      .line = start.line,
      .column = start.column,
      .message = buffer_finish(&message).data,
      .name = diagnostic->name ? diagnostic->name : "",
  };
  VECTOR_PUSH(arena, &compiler->published, published);
}

static void compile(void *context) {
  const Call *call = context;
  Compiler *compiler = call->compiler;
  compiler->stage = compiler_run(compiler, call->flags) ? STAGE_COMPILED : STAGE_FAILED;
  if (compiler->settings.renders_diagnostics)
    return;

  FOR_EACH(Diagnostic *const, first, compiler->reporter.list.items, compiler->reporter.list.count)
    for (const Diagnostic *diagnostic = *first; diagnostic; diagnostic = diagnostic->note)
      publish(compiler, diagnostic);
}

cproto_status cproto_compile(cproto_compiler *compiler, unsigned flags) {
  cproto_status status = check_call(compiler, STAGE_OPEN, !(flags & ~(unsigned)ALL_FLAGS));
  if (!status)
    status = guard(compile, (Call){.compiler = compiler, .flags = flags});
  if (status)
    return status;
  return compiler->stage == STAGE_FAILED ? CPROTO_FAILED : CPROTO_OK;
}

static void encode_set(void *context) {
  Compiler *compiler = ((const Call *)context)->compiler;
  DescriptorForm form = {.retains_options = compiler->flags & CPROTO_RETAIN_OPTIONS,
                         .has_source_info = compiler->flags & CPROTO_INCLUDE_SOURCE_INFO};
  FileList files = descriptor_set_files(&compiler->arena, &compiler->schema,
                                        compiler->flags & CPROTO_INCLUDE_IMPORTS);

  Buffer set = {.arena = &compiler->arena};
  FOR_EACH(const File *const, file, files.items, files.count)
    descriptor_write_file(&set, SET_FILE, *file, form);
  compiler->set = buffer_finish(&set);
}

cproto_status cproto_descriptor_set(cproto_compiler *compiler, const uint8_t **bytes,
                                    size_t *size) {
  cproto_status status = check_call(compiler, STAGE_COMPILED, bytes && size);
  if (!status && !compiler->set.data)
    status = guard(encode_set, (Call){.compiler = compiler});
  if (status)
    return status;

  *bytes = (const uint8_t *)compiler->set.data;
  *size = compiler->set.size;
  return CPROTO_OK;
}

size_t cproto_diagnostic_count(const cproto_compiler *compiler) {
  return compiler && compiler->stage != STAGE_EXHAUSTED ? compiler->published.count : 0;
}

const cproto_diagnostic *cproto_diagnostic_at(const cproto_compiler *compiler, size_t index) {
  return index < cproto_diagnostic_count(compiler) ? &compiler->published.items[index] : NULL;
}
