// The rule against unused imports. It is stricter than the compiler's warning, which follows protoc
// in sparing any import that has public imports, and descriptor.proto in a file that sets options.
#include "lint/checks.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "value/records.h"

typedef struct Usage {
  const Linter *linter;
  Bitset visible; // The ids of the files that it may take names from.
  Bitset used;
  FileList used_files; // The same files as `used`.
  RecordStack records;
} Usage;

// For each kind of element; NULL if descriptor.proto is not loaded, so that no option is custom.
const void *survey_options_messages(Arena *arena, const Schema *schema, uint32_t option) {
  (void)option;
  const Element **messages = ARENA_ARRAY(arena, const Element *, KIND_COUNT);
  for (size_t kind = KIND_FILE; kind < KIND_COUNT; kind++) {
    Str name =
        str_format(arena, "google.protobuf.%.*s", STR_ARG(OPTIONS_LAYOUTS[kind].message_name));
    const Element *found = schema_find(schema, name);
    messages[kind] = found && found->kind == KIND_MESSAGE ? found : NULL;
  }
  return (const void *)messages;
}

static void use(Usage *usage, const Element *element) {
  if (!element || bitset_has(&usage->used, element->file->id))
    return;
  bitset_add(usage->linter->scratch, &usage->used, element->file->id);
  VECTOR_PUSH(usage->linter->scratch, &usage->used_files, element->file);
}

static const Field *find_extension(const void *usage, const Message *message, uint32_t number) {
  return message_extension_numbered(message, number, &((const Usage *)usage)->visible);
}

// Two imports may claim one number, and the bytes do not say which was meant.
static void use_extension(Usage *usage, const Message *message, uint32_t number) {
  FOR_EACH_LINKED(const Binding, claim, message_extension_claims(message, number))
    use(usage, claim->element);
}

// The type that a google.protobuf.Any holds; NULL for any other message.
static const Message *type_in_any(const Usage *usage, const Message *message, Str bytes) {
  WireField url;
  if (!element_has_full_name(&message->base, STR("google.protobuf.Any")) ||
      !wire_find(bytes, ANY_TYPE_URL, WIRE_BYTES, &url))
    return NULL;
  Str name = str_after_last(url.bytes, '/');
  const Element *type = schema_find(usage->linter->schema, name);
  return type && type->kind == KIND_MESSAGE ? as_message(type) : NULL;
}

// An option's value names extensions, and the types inside an Any, at any depth.
static void use_value(Usage *usage, const Message *message, Str bytes, unsigned depth) {
  if (depth > 2 * DEEPEST_OPTION)
    return;
  const Message *held = type_in_any(usage, message, bytes);
  WireField value;
  if (held) {
    use(usage, &held->base);
    if (wire_find(bytes, ANY_VALUE, WIRE_BYTES, &value))
      use_value(usage, held, value.bytes, depth + 1);
    return;
  }
  size_t first = usage->records.list.count;
  records_read_raw(&usage->records, message, bytes);
  for (size_t i = first; i < usage->records.list.count; i++) {
    Record record = usage->records.list.items[i];
    if (record.field && record.field->is_extension)
      use_extension(usage, message, (uint32_t)record.field->number);
    if (record.field && field_holds_message(record.field))
      use_value(usage, record.field->message_type, record.wire.bytes, depth + 1);
  }
  usage->records.list.count = first;
}

static void use_names_in(void *context, const Element *element) {
  Usage *usage = context;
  if (element->kind == KIND_FIELD) {
    use(usage, as_field(element)->named_type);
    use(usage, &field_owner(as_field(element))->base);
  } else if (element->kind == KIND_METHOD) {
    use(usage, &as_method(element)->request->base);
    use(usage, &as_method(element)->response->base);
  }
  const Element *options = ((const Element *const *)usage->linter->facts)[element->kind];
  if (element->options && options)
    use_value(usage, as_message(options), options_retained(element), 0);
}

// The ids of the imports that are needed: for each file used, the first that provides it.
static Bitset needed_imports(Linter *l, const File *file) {
  Usage usage = {.linter = l};
  usage.records =
      (RecordStack){.arena = l->scratch, .find_extension = find_extension, .context = &usage};
  VECTOR(const File *) exporters = {0};
  Bitset direct = {0};
  bitset_add(l->scratch, &usage.visible, file->id);
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    bitset_add(l->scratch, &direct, import->file->id);
    bitset_add_all(l->scratch, &usage.visible, &import->file->reexports);
    if (import->file->reexports.word_count)
      VECTOR_PUSH(l->scratch, &exporters, import->file);
  }
  bitset_add_all(l->scratch, &usage.visible, &direct);
  file_visit(file, use_names_in, &usage);

  FOR_EACH(const File *const, used, usage.used_files.items, usage.used_files.count) {
    FOR_EACH(const File *const, exporter, exporters.items, exporters.count) {
      if (!bitset_has(&direct, (*used)->id) && bitset_has(&(*exporter)->reexports, (*used)->id)) {
        bitset_add(l->scratch, &usage.used, (*exporter)->id);
        break;
      }
    }
  }
  return usage.used;
}

void lint_unused_imports(Linter *l, const Element *element) {
  const File *file = element->file;
  if (!file->import_count)
    return;
  Bitset needed = needed_imports(l, file);
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (import->kind != IMPORT_PUBLIC && !bitset_has(&needed, import->file->id))
      lint_report(l, import->span, "nothing from \"%s\" is used; remove the import",
                  import->name.data)
          ->import = import;
}

void lint_remove_import(EditList *edits, const LintFinding *finding) {
  edits_delete_statement(edits, finding->import->span);
}
