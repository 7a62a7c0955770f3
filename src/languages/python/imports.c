// Python's modules.
#include "languages/python/imports.h"

#include "base/ascii.h"

bool python_is_keyword(Str name) {
  // `__debug__` is no keyword, but nothing may be bound to it either.
  static const char *const KEYWORDS[] = {
      "False", "None",  "True",     "__debug__", "and",    "as",   "assert", "async",  "await",
      "break", "class", "continue", "def",       "del",    "elif", "else",   "except", "finally",
      "for",   "from",  "global",   "if",        "import", "in",   "is",     "lambda", "nonlocal",
      "not",   "or",    "pass",     "raise",     "return", "try",  "while",  "with",   "yield"};
  return name.size <= STR("__debug__").size && is_among_sorted(name, KEYWORDS, COUNT_OF(KEYWORDS));
}

static Str without_proto_extension(Str name) {
  bool has_one = str_ends_with(name, STR(".proto")) || str_ends_with(name, STR(".protodevel"));
  return has_one ? str_before_last(name, '.') : name;
}

static Str module_path(Arena *arena, const File *file) {
  Str stem = without_proto_extension(file->base.name);
  Buffer path = {.arena = arena};
  for (size_t i = 0; i < stem.size; i++) {
    char c = stem.data[i];
    if (c != '.' && c != '/')
      buffer_push(&path, c == '-' ? '_' : c);
    else if (path.size && path.data[path.size - 1] != '/') // ".a.proto" must not start at the root.
      buffer_push(&path, '/');
  }
  buffer_append(&path, STR("_pb2"));
  return buffer_view(&path);
}

// "a/b" gives "a.b". If it is relative, it gives ".a.b", and "../a/b" gives "..a.b".
static Str dotted_name(Arena *arena, Str path, bool is_relative) {
  Buffer name = {.arena = arena};
  if (is_relative)
    buffer_push(&name, '.');
  for (Str part; str_split(&path, '/', &part);) {
    if (!str_is(part, ".."))
      buffer_append(&name, part);
    if (path.data)
      buffer_push(&name, '.');
  }
  return buffer_view(&name);
}

static bool is_spellable(Str name) {
  for (Str part; str_split(&name, '.', &part);)
    if (part.size && (!is_identifier(part) || python_is_keyword(part)))
      return false;
  return true;
}

static Str module_alias(Arena *arena, Str path) {
  Buffer alias = {.arena = arena};
  for (size_t i = 0; i < path.size; i++) {
    if (path.data[i] == '/')
      buffer_append(&alias, STR("_dot_"));
    else
      buffer_fill(&alias, path.data[i], path.data[i] == '_' ? 2 : 1);
  }
  return buffer_view(&alias);
}

static Str local_name(Arena *arena, Str alias) {
  // Inside a class, Python rewrites a name that starts with two underscores.
  if (is_identifier(alias) && !str_starts_with(alias, STR("_")))
    return alias;

  Buffer name = {.arena = arena};
  buffer_append(&name, STR("_module_"));
  for (size_t i = 0; i < alias.size; i++) {
    if (ascii_is_word(alias.data[i]))
      buffer_push(&name, alias.data[i]);
    else
      buffer_format(&name, "_%02x", (uint8_t)alias.data[i]);
  }
  return buffer_view(&name);
}

const PythonModule *python_module(FileGeneration *g, const File *file) {
  Arena *arena = g->scratch;
  PythonModule *module = int_map_get(&g->file_names, (uintptr_t)file);
  if (module)
    return module;

  module = ARENA_NEW(arena, PythonModule);
  module->path = module_path(arena, file);
  Str own_path = file == g->file ? module->path : python_module(g, g->file)->path;
  Str relative = generation_relative_path(g, file, own_path, module->path);
  module->name = dotted_name(arena, relative.size ? relative : module->path, relative.size);
  module->alias = module_alias(arena, module->path);
  module->local_name = local_name(arena, module->alias);
  module->is_spellable = is_spellable(module->name);

  int_map_add(arena, &g->file_names, (uintptr_t)file, module);
  return module;
}

void python_print_import(FileGeneration *g, const PythonModule *module, Str name) {
  Str last = str_after_last(module->name, '.');
  if (last.size == module->name.size) {
    PRINT(g->out, "import %1 as %2\n", last, name);
    return;
  }

  // The dot before the last part only separates, unless it is one of a relative name's first dots.
  Str package = str_before_last(module->name, '.');
  if (!package.size || str_ends_with(package, STR(".")))
    package.size++;
  PRINT(g->out, "from %1 import %2 as %3\n", package, last, name);
}

Str python_import_call(FileGeneration *g, const PythonModule *module) {
  return FILL(g->scratch, "_importlib.import_module(%1, __package__)",
              quoted_python_text(g->scratch, module->name));
}

void python_add_reexported(Arena *arena, FileList *files) {
  IntMap listed = {0};
  for (size_t i = 0; i < files->count; i++)
    int_map_add(arena, &listed, (uintptr_t)files->items[i], files->items[i]);

  // The list grows while it is read.
  for (size_t i = 0; i < files->count; i++) {
    const File *file = files->items[i];
    FOR_EACH(const Import, import, file->imports, file->import_count)
      if (import->kind == IMPORT_PUBLIC &&
          !int_map_add(arena, &listed, (uintptr_t)import->file, import->file))
        VECTOR_PUSH(arena, files, import->file);
  }
}

void python_add_init_files(FileGeneration *g) {
  if (!generation_has(g, PARAMETER_INIT_FILES))
    return;
  Str content = STR("# Generated by cproto, which never replaces this file.\n");

  // With absolute imports the output folder is on the module path, and is no package itself.
  if (generation_has(g, PARAMETER_RELATIVE_IMPORTS))
    generation_add_filler(g, STR("__init__.py"), content);

  // `google` and many packages in it are namespaces that libraries share, the runtime among them.
  Str path = python_module(g, g->file)->path;
  if (str_starts_with(path, STR("google/")))
    return;
  for (Str folder = path_folder(path); folder.size; folder = path_folder(folder))
    generation_add_filler(g, FILL(g->scratch, "%1/__init__.py", folder), content);
}
