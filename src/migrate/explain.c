// Lists the features of each element for `cproto features`, and where each value comes from.
#include "migrate/explain.h"

#include "base/escape.h"
#include "migrate/migration.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/options.h"

// A feature to show.
typedef struct Row {
  const Field *feature;
  uint32_t extension; // Of FeatureSet, or 0 for one of its own fields.
  Str name;
} Row;

typedef struct Explainer {
  Buffer *out;
  const ExplainRequest *request;
  VECTOR(Row) rows;
  IntMap seen_files, seen_extensions;
  int name_width;
} Explainer;

typedef struct Resolution {
  uint64_t value;
  const Element *setter; // NULL for the edition's default.
  const char *spelling;  // What sets it in proto2 or proto3.
} Resolution;

static void add_rows(Explainer *e, const Message *features, uint32_t extension, const char *name) {
  Arena *arena = e->out->arena;
  if (int_map_add(arena, &e->seen_extensions, extension, features))
    return;
  FOR_EACH(const Field, feature, features->fields, features->field_count) {
    Lifetime lifetime = {0};
    options_lifetime(&feature->base, &lifetime);
    bool is_released = lifetime.introduced <= MAX(EDITION_NEWEST, e->request->file->edition);
    if (!is_released || (feature->type != TYPE_ENUM && feature->type != TYPE_BOOL))
      continue;
    Row row = {feature, extension, feature->base.name};
    if (extension)
      row.name = str_format(arena, "(%s).%s", name, row.name.data);
    e->name_width = MAX(e->name_width, (int)row.name.size);
    VECTOR_PUSH(arena, &e->rows, row);
  }
}

// The features that the file can name: its own, its imports', and those behind public imports.
static void add_visible_rows(Explainer *e) {
  Arena *arena = e->out->arena;
  FileList files = {0};
  VECTOR_PUSH(arena, &files, e->request->file);
  for (size_t i = 0; i < files.count; i++) {
    const File *file = files.items[i];
    FOR_EACH(const Field *const, set, file->all_extensions.items, file->all_extensions.count)
      if (field_holds_features(*set))
        add_rows(e, (*set)->message_type, (uint32_t)(*set)->number,
                 element_full_name(arena, &(*set)->base));
    FOR_EACH(const Import, import, file->imports, file->import_count)
      if ((!i || import->kind == IMPORT_PUBLIC) &&
          !int_map_add(arena, &e->seen_files, (uintptr_t)import->file, import))
        VECTOR_PUSH(arena, &files, import->file);
  }
}

// proto2 and proto3 say some of the same things with labels, groups and an option.
static Resolution resolve_from_syntax(const Field *field, uint32_t feature) {
  const Element *self = &field->base;
  WireField packed;
  if (feature == FEATURE_FIELD_PRESENCE && field->is_required)
    return (Resolution){PRESENCE_LEGACY_REQUIRED, self, "required"};
  if (feature == FEATURE_FIELD_PRESENCE && field->proto3_optional)
    return (Resolution){PRESENCE_EXPLICIT, self, "optional"};
  if (feature == FEATURE_MESSAGE_ENCODING && field->is_delimited)
    return (Resolution){MESSAGE_DELIMITED, self, "group"};
  if (feature == FEATURE_REPEATED_FIELD_ENCODING &&
      options_find(self, OPTION_PACKED, WIRE_VARINT, &packed))
    return (Resolution){packed.value ? REPEATED_PACKED : REPEATED_EXPANDED, self, "packed"};
  return (Resolution){0};
}

static Resolution resolve(const Element *element, const Row *row) {
  Edition edition = element->file->edition;
  uint32_t number = (uint32_t)row->feature->number;
  Resolution found = {0};
  if (edition >= EDITION_2023)
    found.setter = options_find_feature(element, row->extension, number, &found.value);
  else if (!row->extension && element->kind == KIND_FIELD)
    found = resolve_from_syntax(as_field(element), number);
  if (!found.setter)
    options_feature_default(row->feature, edition, &found.value);
  return found;
}

static bool concerns(const Row *row, const Element *element) {
  return element->kind == KIND_FILE || options_allow_target(row->feature, element->kind) ||
         (!row->extension && row->feature->number == FEATURE_DEFAULT_VISIBILITY &&
          element_is_named_type(element));
}

static void append_element(Buffer *out, const Element *element) {
  buffer_format(out, "%s ", element_noun(element));
  if (element->kind == KIND_FILE)
    escape_append(out, element->name);
  else
    element_append_full_name(out, element);
  if (element->kind == KIND_EXTENSION_RANGE) {
    const Extensibility *all = as_message(element->parent)->extensibility;
    const Range *range = &all->ranges.items[element - all->range_elements];
    buffer_format(out, " %d to %d", (int)range->first, (int)range->last);
  }
}

static void append_origin(Buffer *out, const Element *element, Resolution found) {
  Edition edition = element->file->edition;
  if (!found.setter) {
    buffer_format(out, "%s %s", edition < EDITION_2023 ? "syntax" : "edition",
                  edition_name(edition));
  } else if (found.setter->kind == KIND_FILE) {
    buffer_append_text(out, "file");
  } else if (found.setter != element) {
    buffer_append_text(out, "parent ");
    append_element(out, found.setter);
  } else {
    buffer_append_text(out, "element");
    if (found.spelling)
      buffer_format(out, " (%s)", found.spelling);
  }
}

static void explain_element(Explainer *e, const Element *element) {
  enum { VALUE_WIDTH = 25 };
  append_element(e->out, element);
  buffer_push(e->out, '\n');
  FOR_EACH(const Row, row, e->rows.items, e->rows.count) {
    Resolution found = resolve(element, row);
    bool is_from_parent = found.setter && found.setter->kind != KIND_FILE;
    if (!e->request->shows_all && !is_from_parent && !concerns(row, element))
      continue;
    const char *value = feature_value_name(row->feature, found.value);
    buffer_format(e->out, "  %-*s  %-*s  ", e->name_width, row->name.data, VALUE_WIDTH,
                  value ? value : "unknown");
    append_origin(e->out, element, found);
    buffer_push(e->out, '\n');
  }
}

static void explain_declared_element(void *context, const Element *element) {
  if (!element->is_implied)
    explain_element(context, element);
}

void explain_features(Buffer *out, const ExplainRequest *request) {
  Explainer e = {.out = out, .request = request};
  for (Language language = LANGUAGE_NONE; language < LANGUAGE_COUNT; language++)
    if (!language || request->languages[language])
      add_rows(&e, request->catalog->features[language], LANGUAGES[language].extension,
               language ? str_format(out->arena, "pb.%s", LANGUAGES[language].name).data : NULL);
  add_visible_rows(&e);
  if (request->element)
    explain_element(&e, request->element);
  else
    file_visit(request->file, explain_declared_element, &e);
}
