// The metadata class. Its initOnce() runs those of the file's imports, and then gives the runtime a
// FileDescriptorSet of the file. With `aggregate_metadata`, the set also holds the imports that are
// in the chosen packages, at any depth, so that one call loads them all.
#include "languages/php/metadata.h"

#include "base/sort.h"
#include "languages/php/class_file.h"
#include "languages/php/names.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/options.h"

// The runtime has descriptor.proto under other names, and loads it by itself.
static bool needs_loading(const Import *import) {
  return import->kind != IMPORT_OPTION && !str_is(import->name, "google/protobuf/descriptor.proto");
}

static bool is_embedded(const FileGeneration *g, const File *file) {
  const Parameters *parameters = g->parameters;
  FOR_EACH(const Str, prefix, parameters->aggregated_packages.items,
           parameters->aggregated_packages.count)
    if (str_starts_with(file->package->full_name, *prefix))
      return true;
  return file == g->file;
}

static int compare_ranks(const void *a, const void *b) {
  return COMPARE((*(const File *const *)a)->rank, (*(const File *const *)b)->rank);
}

// Prints a call for each import that is not embedded. Returns those that are, each after its
// imports.
static FileList print_imports(FileGeneration *g) {
  FileList embedded = {0};
  IntMap seen = {0};
  VECTOR_PUSH(g->scratch, &embedded, g->file);

  // The list grows while it is read.
  for (size_t i = 0; i < embedded.count; i++) {
    const File *file = embedded.items[i];
    FOR_EACH(const Import, import, file->imports, file->import_count) {
      if (!needs_loading(import) || int_map_add(g->scratch, &seen, (uintptr_t)import->file, import))
        continue;
      if (is_embedded(g, import->file))
        VECTOR_PUSH(g->scratch, &embedded, import->file);
      else
        PRINT(g->out, "    \\%1::initOnce();\n", php_metadata_class(g, import->file));
    }
  }

  SORT(g->scratch, embedded.items, embedded.count, compare_ranks);
  return embedded;
}

static void append_message_without_extensions(Buffer *set, Str message) {
  size_t start = wire_open(set, FILE_MESSAGE);
  WireReader reader = {.rest = message};
  for (WireField record; wire_next(&reader, &record);)
    if (record.number != MESSAGE_EXTENSION)
      wire_write_field(set, &record);
  wire_close(set, start);
}

// PHP has no extensions, and its C extension could not find what they extend.
static void append_file(Buffer *set, const File *file) {
  WireReader reader = {.rest = embedded_descriptor(set->arena, file)};
  size_t start = wire_open(set, SET_FILE);
  for (WireField record; wire_next(&reader, &record);) {
    if (record.number == FILE_MESSAGE)
      append_message_without_extensions(set, record.bytes);
    else if (record.number != FILE_EXTENSION && record.number != FILE_PUBLIC_DEPENDENCY &&
             record.number != FILE_WEAK_DEPENDENCY)
      wire_write_field(set, &record);
  }
  wire_close(set, start);
}

// The pure runtime cannot read the option that gives an enum value its own name in JSON.
static void list_json_name(void *printer, const Element *element) {
  Printer *list = printer;
  Str name =
      element->kind == KIND_ENUM_VALUE ? options_json_string(as_enum_value(element)) : (Str){0};
  if (!name.data)
    return;
  Arena *arena = list->text.arena;
  PRINT(list, "'%1.%2' => %3, ", str_from(element_full_name(arena, element->parent)), element->name,
        quoted_bytes(arena, name));
}

void php_generate_metadata(FileGeneration *g) {
  Str class_name = php_metadata_class(g, g->file);
  php_open_class(g, class_name, &g->file->base, STR(""));
  PRINT(g->out, "public static $is_initialized = false;\n"
                "\n"
                "public static function initOnce()\n"
                "{\n"
                "    if (static::$is_initialized) {\n"
                "        return;\n"
                "    }\n");
  FileList embedded = print_imports(g);

  Buffer set = {.arena = g->scratch};
  Printer json_names = {.text.arena = g->scratch};
  for (size_t i = 0; i < embedded.count; i++) {
    append_file(&set, embedded.items[i]);
    file_visit(embedded.items[i], list_json_name, &json_names);
  }

  PRINT(g->out, "    $pool = \\Google\\Protobuf\\Internal\\DescriptorPool::getGeneratedPool();\n"
                "    $pool->internalAddGeneratedFile(\n"
                "        ");
  quote_bytes(&g->out->text, buffer_view(&set));
  PRINT(g->out, json_names.text.size ? ",\n        true,\n        [%1]\n" : ",\n        true\n",
        buffer_view(&json_names.text));
  PRINT(g->out, "    );\n"
                "    static::$is_initialized = true;\n"
                "}\n");
  php_close_class(g, class_name);
}
