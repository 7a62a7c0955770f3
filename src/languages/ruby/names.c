// Ruby's names.
#include "languages/ruby/names.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"

Str ruby_path(FileGeneration *g, const File *file, Str suffix) {
  return FILL(g->scratch, "%1%2", file_stem(file), suffix);
}

// `ruby_package` goes into the code unquoted, so it may hold nothing but names.
static bool is_constant(Str name) {
  for (size_t i = 0; i < name.size; i++) {
    char c = name.data[i];
    if ((uint8_t)c < 0x80 && !(i ? ascii_is_word(c) : ascii_is_upper(c)))
      return false;
  }
  return name.size && utf8_is_valid(name);
}

// Cuts `*rest` at the next "::".
static bool split_at_colons(Str *rest, Str *part) {
  if (!rest->data)
    return false;
  size_t at = str_find(*rest, STR("::"));
  *part = at == STR_NOT_FOUND ? *rest : str_take(*rest, at);
  *rest = at == STR_NOT_FOUND ? (Str){0} : str_drop(*rest, at + 2);
  return true;
}

// `package` is spelled either as Ruby would, and then kept, or with dots and underscores.
static bool append_modules(Buffer *modules, Str package) {
  bool is_verbatim = str_find(package, STR("::")) != STR_NOT_FOUND;
  for (Str part;
       is_verbatim ? split_at_colons(&package, &part) : str_split(&package, '.', &part);) {
    if (!part.size)
      continue;
    buffer_append(modules, STR("::"));
    size_t start = modules->size;
    if (is_verbatim)
      buffer_append(modules, part);
    else
      name_append_camel_case(modules, part, true);
    if (!is_constant(str_drop(buffer_view(modules), start)))
      return false;
  }
  return true;
}

Str ruby_module(FileGeneration *g, const File *file) {
  Buffer *modules = int_map_get(&g->file_names, (uintptr_t)file);
  if (modules)
    return buffer_view(modules);
  modules = ARENA_NEW(g->scratch, Buffer);
  modules->arena = g->scratch;
  int_map_add(g->scratch, &g->file_names, (uintptr_t)file, modules);

  Str option = file_text_option(file, OPTION_RUBY_PACKAGE);
  if (append_modules(modules, option.data ? option : file->package->full_name))
    return buffer_view(modules);

  Reporter *reporter = REPORTER_FOR(g->reporter, file->source);
  if (option.data)
    report_error(reporter, NO_SPAN,
                 "ruby_package \"%.*s\" does not name Ruby modules; write it like \"Shop::V1\"",
                 STR_ARG(option));
  else
    report_error(reporter, file->package_span,
                 "package \"%.*s\" has a part that cannot name a Ruby module; set ruby_package",
                 STR_ARG(file->package->full_name));
  return buffer_view(modules);
}

Str ruby_capitalised(Arena *arena, Str name) {
  if (!ascii_is_lower(name.data[0]))
    return name;
  return FILL(arena, "%1%2", upper_case(arena, str_take(name, 1)), str_drop(name, 1));
}

static Str own_name(Arena *arena, const Element *definition) {
  Str name = definition->name;
  if (definition->kind == KIND_SERVICE) {
    Buffer camel_case = {.arena = arena};
    name_append_camel_case(&camel_case, name, true);
    if (is_constant(buffer_view(&camel_case)))
      return buffer_view(&camel_case);
  }
  return name.data[0] == '_' ? FILL(arena, "PB_%1", name) : ruby_capitalised(arena, name);
}

Str ruby_constant(FileGeneration *g, const Element *definition) {
  const Element *parent = definition->parent;
  Str outer =
      parent->kind == KIND_PACKAGE ? ruby_module(g, definition->file) : ruby_constant(g, parent);
  return FILL(g->scratch, "%1::%2", outer, own_name(g->scratch, definition));
}

void ruby_print_modules(FileGeneration *g) {
  Str innermost = ruby_module(g, g->file);
  if (!innermost.size)
    return;

  PRINT(g->out, "\n");
  Str rest = str_drop(innermost, STR("::").size);
  for (Str part; split_at_colons(&rest, &part);)
    PRINT(g->out, "module %1\nend\n", str_between(innermost.data, part.data + part.size));
}

void ruby_print_require(FileGeneration *g, const File *file) {
  Str path = ruby_path(g, file, STR("_pb"));
  Str relative = generation_relative_path(g, file, g->file->base.name, path);
  if (relative.size)
    PRINT(g->out, "require_relative %1\n", quoted_bytes(g->scratch, relative));
  else
    PRINT(g->out, "require %1\n", quoted_bytes(g->scratch, path));
}
