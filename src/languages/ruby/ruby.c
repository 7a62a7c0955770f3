// NAME_pb.rb. It hands the file's descriptor to the runtime, which makes the classes, and binds a
// constant to each. That works from google-protobuf 3.18 on.
#include "languages/ruby/ruby.h"

#include "languages/ruby/names.h"
#include "model/element.h"

static void print_edition_guard(FileGeneration *g) {
  PRINT(
      g->out,
      "\n"
      "require \"google/protobuf/descriptor_pb\"\n"
      "unless pool.lookup(\"google.protobuf.Edition\")&.lookup_name(:%1)\n"
      "  raise ::LoadError, \"#{__FILE__} uses edition %2, which this google-protobuf cannot read; "
      "\" \\\n"
      "                     \"install a newer gem\"\n"
      "end\n"
      "\n",
      edition_constant(g->scratch, g->file), str_from(edition_name(g->file->edition)));
}

static void print_constant(void *generation, const Element *element) {
  FileGeneration *g = generation;
  if (!element_has_class(element))
    return;
  PRINT(g->out, "%1 = pool.lookup(\"", ruby_constant(g, element));
  element_append_full_name(&g->out->text, element);
  PRINT(g->out, element->kind == KIND_ENUM ? "\").enummodule\n" : "\").msgclass\n");
}

void ruby_generate(FileGeneration *g) {
  const File *file = g->file;
  Str descriptor = embedded_descriptor(g->scratch, file);
  buffer_reserve(&g->out->text, 2048 + descriptor.size * 4); // Enough for most files.

  generation_print_heading(g);
  PRINT(g->out, "\nrequire \"google/protobuf\"\n");
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (import->kind != IMPORT_OPTION)
      ruby_print_require(g, import->file);

  PRINT(g->out, "\npool = ::Google::Protobuf::DescriptorPool.generated_pool\n");
  if (file->edition >= EDITION_2023)
    print_edition_guard(g);
  PRINT(g->out, "pool.add_serialized_file(\n  ");
  quote_bytes(&g->out->text, descriptor);
  PRINT(g->out, "\n)\n");

  ruby_print_modules(g);
  if (file->members.message_count || file->members.enum_count)
    PRINT(g->out, "\n");
  file_visit(file, print_constant, g);
  generation_finish_output(g, ruby_path(g, file, STR("_pb.rb")));
}
