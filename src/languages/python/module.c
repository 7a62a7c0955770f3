// NAME_pb2.py. The module imports those of its file's imports, hands the file's descriptor to the
// runtime, and has the runtime's builder make every class and constant. The builder exists from
// protobuf 3.20 on, and no version is checked, so one output serves them all.
//
// The builder puts the schema's names among the module's globals, where a message called `globals`
// or `_builder` would hide ours. So all that runs after it is in a function, on local names only.
#include "languages/python/imports.h"
#include "languages/python/pure_runtime.h"
#include "languages/python/python.h"
#include "model/descriptor_numbers.h"
#include "model/options.h"

// A runtime takes an edition that it has never heard of for proto2, in silence. One that has heard
// of it but cannot read it refuses by itself, except for the 4.x releases.
static void print_edition_guard(FileGeneration *g) {
  PRINT(g->out,
        "\n"
        "from google.protobuf import __version__ as _version\n"
        "from google.protobuf import descriptor_pb2 as _descriptor_pb2\n"
        "\n"
        "if _version.startswith((\"3.\", \"4.\")) or not hasattr(_descriptor_pb2, \"%1\"):\n"
        "    raise ImportError(\n"
        "        __name__ + \" uses edition %2, which protobuf \" + _version + \" cannot read; \"\n"
        "        \"install a newer protobuf package\"\n"
        "    )\n",
        edition_constant(g->scratch, g->file), str_from(edition_name(g->file->edition)));
}

static void print_reexport(FileGeneration *g, const PythonModule *module) {
  if (module->is_spellable)
    PRINT(g->out, "from %1 import *\n", module->name);
  else
    PRINT(g->out, "_globals.update(pair for pair in %1.__dict__.items() if pair[0][0] != \"_\")\n",
          python_import_call(g, module));
}

static void print_imports(FileGeneration *g) {
  const File *file = g->file;
  FileList needed = {0};
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (import->kind != IMPORT_OPTION)
      VECTOR_PUSH(g->scratch, &needed, import->file);
  python_add_reexported(g->scratch, &needed);
  if (needed.count)
    PRINT(g->out, "\n");

  bool has_importlib = false;
  for (size_t i = 0; i < needed.count; i++) {
    const PythonModule *module = python_module(g, needed.items[i]);
    if (module->is_spellable && is_identifier(module->alias)) {
      python_print_import(g, module, module->alias);
      continue;
    }
    if (!has_importlib)
      PRINT(g->out, "import importlib as _importlib\n");
    has_importlib = true;
    PRINT(g->out, "_globals[%1] = %2\n", quoted_python_text(g->scratch, module->alias),
          python_import_call(g, module));
  }

  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (import->kind == IMPORT_PUBLIC)
      print_reexport(g, python_module(g, import->file));
}

static void print_definitions(FileGeneration *g, Str descriptor) {
  // `__name__` is true wherever the module is placed, and pickle finds a class by it.
  PRINT(g->out, "\n"
                "\n"
                "def _define(file, module, names, builder, is_pure_python):\n"
                "    builder.BuildMessageAndEnumDescriptors(file, names)\n"
                "    builder.BuildTopDescriptorsAndMessages(file, module, names)\n");
  g->out->indent = 4;
  if (g->file->service_count && options_number(&g->file->base, OPTION_PY_GENERIC_SERVICES))
    PRINT(g->out, "builder.BuildServices(file, module, names)\n");
  PRINT(g->out, "if not is_pure_python:\n"
                "    return\n"
                "\n");
  python_print_pure_setup(g, descriptor);
  g->out->indent = 0;

  PRINT(g->out,
        "\n"
        "\n"
        "_define(DESCRIPTOR, __name__, _globals, _builder, not _descriptor._USE_C_DESCRIPTORS)\n");
}

void python_generate(FileGeneration *g) {
  Str descriptor = embedded_descriptor(g->scratch, g->file);
  buffer_reserve(&g->out->text, 2048 + descriptor.size * 4); // Enough for most files.

  // Plugins insert code at the two points, and that code may use any of these names.
  generation_print_heading(g);
  PRINT(g->out, "\n"
                "from google.protobuf import descriptor as _descriptor\n"
                "from google.protobuf import descriptor_pool as _descriptor_pool\n"
                "from google.protobuf import symbol_database as _symbol_database\n"
                "from google.protobuf.internal import builder as _builder\n"
                "# @@protoc_insertion_point(imports)\n"
                "\n"
                "_globals = globals()\n"
                "_sym_db = _symbol_database.Default()\n");
  if (g->file->edition >= EDITION_2023)
    print_edition_guard(g);
  print_imports(g);

  PRINT(g->out, "\n"
                "DESCRIPTOR = _descriptor_pool.Default().AddSerializedFile(\n"
                "    b");
  quote_bytes(&g->out->text, descriptor);
  PRINT(g->out, "\n)\n");
  print_definitions(g, descriptor);
  PRINT(g->out, "# @@protoc_insertion_point(module_scope)\n");

  generation_finish_output(g, FILL(g->scratch, "%1.py", python_module(g, g->file)->path));
  if (generation_has(g, PARAMETER_PYI_OUT))
    python_generate_stub(g); // This adds the __init__.py files too.
  else
    python_add_init_files(g);
}
