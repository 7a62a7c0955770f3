// The properties, checked through the library.
#include "harness/properties.h"

#include "base/utf8.h"
#include "compile/compiler.h"
#include "diag/render.h"

// A set that lacks imports or source-only options need not compile on its own.
enum { WHOLE_SET = CPROTO_INCLUDE_IMPORTS | CPROTO_INCLUDE_SOURCE_INFO | CPROTO_RETAIN_OPTIONS };

static Compiler *new_compiler(void) {
  Compiler *compiler = cproto_new();
  if (!compiler)
    harness_fail("out of memory");
  return compiler;
}

static const char *check_diagnostics(Compiler *compiler, bool failed) {
  bool has_error = false;
  for (size_t i = 0; i < cproto_diagnostic_count(compiler); i++) {
    const cproto_diagnostic *diagnostic = cproto_diagnostic_at(compiler, i);
    Str message = str_from(diagnostic->message);
    has_error |= diagnostic->severity == CPROTO_ERROR;
    if (!message.size || !utf8_is_valid(message) || str_has_byte(message, '\n'))
      return "a message is not one line of UTF-8";
  }
  Buffer shown = {.arena = &compiler->arena};
  for (size_t i = 0; i < compiler->reporter.list.count; i++)
    render_diagnostic(&shown, compiler->reporter.list.items[i], (RenderStyle){.excerpt = true});
  if (!utf8_is_valid(buffer_view(&shown)) || str_has_byte(buffer_view(&shown), '\033'))
    return "a rendered diagnostic is not harmless";
  return has_error == failed ? NULL : "the verdict and the diagnostics disagree";
}

// Frees the compiler.
static Finding compile(Arena *arena, Compiler *compiler, unsigned flags) {
  cproto_status status = cproto_compile(compiler, flags);
  Finding finding = {.fault = check_diagnostics(compiler, status == CPROTO_FAILED)};
  for (size_t i = 0; i < cproto_diagnostic_count(compiler); i++)
    if (strcmp(cproto_diagnostic_at(compiler, i)->name, WARNINGS[WARNING_EXTENSION_NUMBER].name) ==
        0)
      finding.shares_extension_numbers = true;
  const uint8_t *bytes;
  size_t size;
  if (status == CPROTO_OK && cproto_descriptor_set(compiler, &bytes, &size) == CPROTO_OK)
    finding.set = str_copy(arena, (Str){(const char *)bytes, size});
  else if (status != CPROTO_FAILED)
    finding.fault = "a call gave neither a result nor a refusal";
  cproto_free(compiler);
  return finding;
}

static Finding compile_set(Arena *arena, Str set) {
  Compiler *compiler = new_compiler();
  compiler->tree.hides_builtins = true;
  Reporter reporter = {.arena = &compiler->arena};
  bool is_readable = descriptor_index_add(&compiler->arena, &compiler->sets, set, &reporter);
  if (!is_readable || !compiler->sets.names.count) {
    cproto_free(compiler);
    bool is_silent = !is_readable && !reporter.error_count;
    return (Finding){.fault = is_silent ? "a set was refused without an error" : NULL};
  }
  // Not every file: inputs have checks that mere imports are spared.
  compiler_add_input(compiler, compiler->sets.names.items[compiler->sets.names.count - 1], 0);
  return compile(arena, compiler, WHOLE_SET);
}

static Finding check_round_trip(Arena *arena, Finding first) {
  if (first.fault || !first.set.data || first.shares_extension_numbers)
    return first;
  Finding second = compile_set(arena, first.set);
  if (second.fault)
    first.fault = second.fault;
  else if (!second.set.data)
    first.fault = "a set that was written is refused when read";
  else if (!str_equal(first.set, second.set))
    first.fault = "a set that was written reads back as other bytes";
  return first;
}

Finding check_descriptor_set(Arena *arena, Str set) {
  return check_round_trip(arena, compile_set(arena, set));
}

Str sources_join(Arena *arena, const Case *c) {
  Buffer text = {.arena = arena};
  FOR_EACH(const CaseFile, file, c->files.items, c->files.count) {
    if (!str_ends_with(file->name, STR(".proto")))
      continue;
    buffer_format(&text, "%s--- %s\n", text.size ? "\n" : "", file->name.data);
    buffer_append(&text, file->bytes);
  }
  return buffer_finish(&text);
}

static Finding compile_sources(Arena *arena, Str text, unsigned flags) {
  Compiler *compiler = new_compiler();
  for (bool is_first = true; is_first || text.size; is_first = false) {
    Str name = STR("a.proto");
    if (str_starts_with(text, STR("--- ")) && str_split(&text, '\n', &name))
      name = str_copy(arena, str_drop(name, strlen("--- ")));
    size_t size = MIN(str_find(text, STR("\n--- ")), text.size);
    cproto_add_file(compiler, name.data, size ? text.data : "", size);
    if (is_first)
      cproto_add_input(compiler, name.data);
    text = str_drop(text, MIN(size + 1, text.size));
  }
  return compile(arena, compiler, flags);
}

Finding check_sources(Arena *arena, Str text) {
  Finding plain = compile_sources(arena, text, 0);
  if (plain.fault)
    return plain;
  Finding whole = compile_sources(arena, text, WHOLE_SET);
  if (!whole.fault && !plain.set.data != !whole.set.data)
    whole.fault = "the verdict depends on the form of the output";
  // Named in parentheses, this option escapes its checks until the set is read, in protoc too.
  bool may_set_map_entry = str_find(text, STR("map_entry")) != STR_NOT_FOUND;
  return may_set_map_entry ? whole : check_round_trip(arena, whole);
}
