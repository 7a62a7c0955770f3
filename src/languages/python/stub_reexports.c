// A module re-exports its public imports with `import *`. A stub lists the names instead, so that
// each is declared once.
#include "languages/python/stub_reexports.h"

#include "languages/python/imports.h"
#include "languages/python/stub_file.h"
#include "model/lookup.h"

typedef struct Reexports {
  FileGeneration *g;
  const PythonModule *module;
  StrMap names; // Files in different packages may have names in common.
} Reexports;

static void print_reexport(Reexports *reexports, Str name) {
  FileGeneration *g = reexports->g;
  if (stub_can_declare(name) && !file_find_top_level(g->file, name) &&
      !str_map_add(g->scratch, &reexports->names, name, reexports))
    PRINT(g->out, "from %1 import %2 as %2\n", reexports->module->name, name);
}

static void print_reexports_of(Reexports *reexports, const Members *members) {
  Arena *arena = reexports->g->scratch;
  FOR_EACH(const Message, message, members->messages, members->message_count)
    print_reexport(reexports, message->base.name);
  FOR_EACH(const Enum, enumeration, members->enums, members->enum_count) {
    print_reexport(reexports, enumeration->base.name);
    FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count)
      print_reexport(reexports, value->base.name);
  }
  FOR_EACH(const Field, extension, members->extensions, members->extension_count) {
    print_reexport(reexports, extension->base.name);
    print_reexport(reexports,
                   FILL(arena, "%1_FIELD_NUMBER", upper_case(arena, extension->base.name)));
  }
}

void stub_print_reexports(FileGeneration *g) {
  // Of two star imports the later one wins, so that comes first here.
  FileList files = {0};
  for (uint32_t i = g->file->import_count; i-- > 0;)
    if (g->file->imports[i].kind == IMPORT_PUBLIC)
      VECTOR_PUSH(g->scratch, &files, g->file->imports[i].file);
  python_add_reexported(g->scratch, &files);

  Reexports reexports = {.g = g};
  for (size_t i = 0; i < files.count; i++) {
    reexports.module = python_module(g, files.items[i]);
    if (reexports.module->is_spellable)
      print_reexports_of(&reexports, &files.items[i]->members);
  }
}
