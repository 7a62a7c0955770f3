// The C back ends work everything out from the descriptor's bytes. The pure one has three gaps:
//
// - Up to 4.23, it neither parses nor sets an extension that was not registered with its class.
// - It parsed the options before this file's own extensions were known, so it must do that again.
// - CopyToProto() cuts a message, an enum or a service out of the bytes, and must be told where.
//
// The last two take offsets, so this walks the bytes and not the model:
//
//   scope1 = locate(file.message_types_by_name["Order"], 26, 113)
//   reread_options(scope1.fields_by_name["id"], 49, 51)
#include "languages/python/pure_runtime.h"

#include "base/number.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/options.h"

// A repeated field of a descriptor, and the attribute in which the runtime has its items.
typedef struct Collection {
  ElementKind kind;
  Str attribute;
} Collection;

enum { COLLECTION_NUMBER_LIMIT = MESSAGE_ONEOF + 1 };

static const Collection COLLECTIONS[KIND_COUNT][COLLECTION_NUMBER_LIMIT] = {
    [KIND_FILE][FILE_MESSAGE] = {KIND_MESSAGE, STR_INIT("message_types_by_name")},
    [KIND_FILE][FILE_ENUM] = {KIND_ENUM, STR_INIT("enum_types_by_name")},
    [KIND_FILE][FILE_SERVICE] = {KIND_SERVICE, STR_INIT("services_by_name")},
    [KIND_FILE][FILE_EXTENSION] = {KIND_FIELD, STR_INIT("extensions_by_name")},
    [KIND_MESSAGE][MESSAGE_FIELD] = {KIND_FIELD, STR_INIT("fields_by_name")},
    [KIND_MESSAGE][MESSAGE_NESTED] = {KIND_MESSAGE, STR_INIT("nested_types_by_name")},
    [KIND_MESSAGE][MESSAGE_ENUM] = {KIND_ENUM, STR_INIT("enum_types_by_name")},
    [KIND_MESSAGE][MESSAGE_EXTENSION] = {KIND_FIELD, STR_INIT("extensions_by_name")},
    [KIND_MESSAGE][MESSAGE_ONEOF] = {KIND_ONEOF, STR_INIT("oneofs_by_name")},
    [KIND_ENUM][ENUM_VALUE] = {KIND_ENUM_VALUE, STR_INIT("values_by_name")},
    [KIND_SERVICE][SERVICE_METHOD] = {KIND_METHOD, STR_INIT("methods_by_name")},
};

typedef struct Walk {
  FileGeneration *g;
  const char *origin; // Of the offsets.
} Walk;

// Ends a call with the offsets of `part`.
static void print_offsets(const Walk *walk, Str part) {
  Buffer *text = &walk->g->out->text;
  size_t start = (size_t)(part.data - walk->origin);
  buffer_append(text, STR(", "));
  number_append_unsigned(text, start);
  buffer_append(text, STR(", "));
  number_append_unsigned(text, start + part.size);
  buffer_append(text, STR(")\n"));
}

// A descriptor's name is its first record.
static Str name_in(Str descriptor) {
  WireField name = {0};
  wire_next(&(WireReader){.rest = descriptor}, &name);
  return name.bytes;
}

static bool has_location(ElementKind kind) {
  return kind == KIND_MESSAGE || kind == KIND_ENUM || kind == KIND_SERVICE;
}

// `variable` holds the runtime's object for `descriptor`, which is `depth` levels below the file.
static void walk_scope(const Walk *walk, Str descriptor, ElementKind kind, Str variable,
                       int depth) {
  Printer *out = walk->g->out;
  Str inner = {0};
  WireReader reader = {.rest = descriptor};
  for (WireField record; wire_next(&reader, &record);) {
    if (record.number == OPTIONS_LAYOUTS[kind].number && record.bytes.size) {
      PRINT(out, "reread_options(%1", variable);
      print_offsets(walk, record.bytes);
    }
    if (record.number >= COLLECTION_NUMBER_LIMIT || !COLLECTIONS[kind][record.number].kind)
      continue;

    const Collection *collection = &COLLECTIONS[kind][record.number];
    WireField options;
    if (has_location(collection->kind)) {
      if (!inner.data)
        inner = FILL(walk->g->scratch, "scope%1", decimal(walk->g->scratch, depth + 1));
      PRINT(out, "%1 = locate(%2.%3[\"%4\"]", inner, variable, collection->attribute,
            name_in(record.bytes));
      print_offsets(walk, record.bytes);
      walk_scope(walk, record.bytes, collection->kind, inner, depth + 1);
    } else if (wire_find(record.bytes, OPTIONS_LAYOUTS[collection->kind].number, WIRE_BYTES,
                         &options) &&
               options.bytes.size) {
      PRINT(out, "reread_options(%1.%2[\"%3\"]", variable, collection->attribute,
            name_in(record.bytes));
      print_offsets(walk, options.bytes);
    }
  }
}

static void print_registrations(FileGeneration *g) {
  const File *file = g->file;
  if (!file->all_extensions.count)
    return;

  // The method is missing from 5.26 to 6.31. A message may be called `hasattr`, so that is avoided.
  PRINT(g->out, "def register(name):\n"
                "    extension = file.pool.FindExtensionByName(name)\n"
                "    extended = extension.containing_type._concrete_class\n"
                "    if \"RegisterExtension\" in extended.__dict__:\n"
                "        extended.RegisterExtension(extension)\n"
                "\n");
  for (size_t i = 0; i < file->all_extensions.count; i++) {
    PRINT(g->out, "register(\"");
    element_append_full_name(&g->out->text, &file->all_extensions.items[i]->base);
    PRINT(g->out, "\")\n");
  }
}

void python_print_pure_setup(FileGeneration *g, Str descriptor) {
  // The parsed options are cached in `_options` up to 4.25, and in `_loaded_options` after it.
  PRINT(g->out, "def locate(item, start, end):\n"
                "    item._serialized_start, item._serialized_end = start, end\n"
                "    return item\n"
                "\n"
                "def reread_options(item, start, end):\n"
                "    item._serialized_options = file.serialized_pb[start:end]\n"
                "    item._options = item._loaded_options = None\n"
                "\n");
  print_registrations(g);
  walk_scope(&(Walk){g, descriptor.data}, descriptor, KIND_FILE, STR("file"), 0);
}
