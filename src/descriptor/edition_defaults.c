// Compiling feature declarations into a FeatureSetDefaults: check them, collect the editions in
// which any of them changes, and write every feature's value in each of those.
#include "descriptor/edition_defaults.h"

#include "base/scan.h"
#include "base/sort.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "model/protoc_extensions.h"
#include "text/scalar.h"

enum { DEFAULTS_ENTRY = 1, DEFAULTS_MINIMUM = 4, DEFAULTS_MAXIMUM = 5 };
enum { ENTRY_EDITION = 3, ENTRY_OVERRIDABLE = 4, ENTRY_FIXED = 5 };

static const struct {
  const char *name;
  int32_t number;
} BOUNDS[] = {
    {"UNKNOWN", EDITION_UNKNOWN}, {"1_TEST_ONLY", 1},         {"2_TEST_ONLY", 2},
    {"LEGACY", EDITION_LEGACY},   {"PROTO2", EDITION_PROTO2}, {"PROTO3", EDITION_PROTO3},
    {"99997_TEST_ONLY", 99997},   {"99998_TEST_ONLY", 99998}, {"99999_TEST_ONLY", 99999},
    {"MAX", INT32_MAX},
};

bool edition_defaults_bound(Str name, Edition *edition) {
  for (size_t i = 0; i < COUNT_OF(BOUNDS); i++) {
    if (str_is(name, BOUNDS[i].name)) {
      *edition = (Edition)BOUNDS[i].number;
      return true;
    }
  }
  *edition = edition_by_name(name);
  return *edition >= EDITION_2023;
}

typedef struct Defaults {
  Buffer *out;
  Reporter *reporter;
  Edition maximum;
  const Message *feature_set;
  VECTOR(const Field *) extensions;
  VECTOR(Edition) editions; // With repeats.
} Defaults;

static bool refuse(const Defaults *d, const Element *element, const char *fault) {
  return report_failure(REPORTER_FOR(d->reporter, element->file->source),
                        element_name_span(element), "\"%s\" %s",
                        element_full_name(d->out->arena, element), fault);
}

// ---- Checking and collecting ----

static void note_edition(Defaults *d, Edition edition) {
  if (edition <= d->maximum || edition == EDITION_UNSTABLE)
    VECTOR_PUSH(d->out->arena, &d->editions, edition);
}

static bool take_defaults(Defaults *d, const Field *feature, const Lifetime *lifetime) {
  bool has_legacy = false;
  WireReader reader = {.rest = options_retained(&feature->base)};
  for (WireField entry; wire_next(&reader, &entry);) {
    if (entry.number != OPTION_EDITION_DEFAULTS)
      continue;

    WireField since = {0};
    wire_find(entry.bytes, DEFAULT_EDITION, WIRE_VARINT, &since);
    Edition edition = (Edition)since.value;
    if (edition < EDITION_LEGACY)
      return refuse(d, &feature->base,
                    "has a default for no edition, or one before EDITION_LEGACY");
    if (edition >= EDITION_2023 &&
        (edition < lifetime->introduced || (lifetime->removed && edition > lifetime->removed)))
      return refuse(d, &feature->base,
                    "has a default for an edition before it is introduced or after it is removed");

    has_legacy |= edition == EDITION_LEGACY;
    note_edition(d, edition);
  }
  return has_legacy ||
         refuse(d, &feature->base, "needs an entry for EDITION_LEGACY in its edition_defaults");
}

static bool take_feature(Defaults *d, const Field *feature) {
  const Element *element = &feature->base;
  WireField target;
  Lifetime lifetime = {0};
  options_lifetime(element, &lifetime);
  if (feature->is_required || field_is_repeated(feature) || feature->oneof ||
      (feature->type != TYPE_BOOL && feature->type != TYPE_ENUM))
    return refuse(d, element, "is a feature, so it must be an optional bool or enum, in no oneof");
  if (!options_find(element, OPTION_TARGETS, WIRE_VARINT, &target))
    return refuse(d, element, "is a feature, so it needs \"targets\" to say where it may be set");
  if (!lifetime.introduced)
    return refuse(d, element, "is a feature, so it needs feature_support.edition_introduced");
  if (lifetime.introduced < EDITION_LEGACY)
    return refuse(d, element, "is introduced before EDITION_LEGACY, which is the first edition");

  note_edition(d, lifetime.introduced);
  if (lifetime.removed)
    note_edition(d, lifetime.removed);
  return take_defaults(d, feature, &lifetime);
}

static bool take_features(Defaults *d, const Message *features) {
  bool all_taken = true;
  FOR_EACH(const Field, feature, features->fields, features->field_count)
    all_taken &= take_feature(d, feature);
  return all_taken;
}

static bool take_extension(Defaults *d, const Field *extension) {
  if (!field_holds_message(extension) || field_is_repeated(extension))
    return refuse(
        d, &extension->base,
        "extends FeatureSet, so it must be a single message whose fields are the features");

  const Message *features = extension->message_type;
  if (features->extensibility || features->members.extension_count)
    return refuse(d, &features->base,
                  "holds features, so it must have no extension ranges and declare no extensions");

  VECTOR_PUSH(d->out->arena, &d->extensions, extension);
  return take_features(d, features);
}

static bool take_all(Defaults *d, const Schema *schema) {
  bool all_taken = take_features(d, d->feature_set);
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    FOR_EACH(const Field *const, field, (*file)->all_extensions.items,
             (*file)->all_extensions.count)
      if (field_owner(*field) == d->feature_set)
        all_taken &= take_extension(d, *field);
  return all_taken;
}

// ---- Writing ----

static bool read_default(Arena *arena, const Field *feature, Edition edition, uint64_t *value) {
  Str text = scan_padded_copy(arena, options_feature_default_text(feature, edition));
  Reporter faults = {.arena = arena}; // Their places are in no file.
  Lexer lexer;
  lexer_start(&lexer, text.data, (Span){0, (uint32_t)text.size}, DIALECT_TEXT, &faults);
  return text_read_number(&lexer, feature, value) && lexer.token.kind == TOKEN_END;
}

static bool write_values(const Defaults *d, const Message *features, Edition edition, bool fixed) {
  for (uint32_t i = 0; i < features->field_count; i++) {
    const Field *feature = message_sorted_field(features, i);
    Lifetime lifetime = {0};
    options_lifetime(&feature->base, &lifetime);
    if (fixed !=
        (edition < lifetime.introduced || (lifetime.removed && edition >= lifetime.removed)))
      continue;

    uint64_t value;
    if (!read_default(d->out->arena, feature, edition, &value))
      return refuse(d, &feature->base,
                    "has an entry in edition_defaults that is no value of its type");
    if (value || feature->has_presence)
      wire_write_varint(d->out, (uint32_t)feature->number, value);
  }
  return true;
}

static bool write_feature_set(const Defaults *d, uint32_t number, Edition edition) {
  bool fixed = number == ENTRY_FIXED;
  size_t start = wire_open(d->out, number);
  if (!write_values(d, d->feature_set, edition, fixed))
    return false;

  FOR_EACH(const Field *const, item, d->extensions.items, d->extensions.count) {
    const Field *extension = *item;
    size_t inner = wire_open_message(d->out, (uint32_t)extension->number, extension->is_delimited);
    if (!write_values(d, extension->message_type, edition, fixed))
      return false;
    wire_close_message(d->out, (uint32_t)extension->number, extension->is_delimited, inner);
  }

  wire_close(d->out, start);
  return true;
}

static bool write_entry(const Defaults *d, Edition edition) {
  size_t start = wire_open(d->out, DEFAULTS_ENTRY);
  wire_write_varint(d->out, ENTRY_EDITION, edition);
  if (!write_feature_set(d, ENTRY_OVERRIDABLE, edition) ||
      !write_feature_set(d, ENTRY_FIXED, edition))
    return false;

  wire_close(d->out, start);
  return true;
}

// protoc writes the extensions that it was built with ahead of those that it has only read.
static int64_t extension_rank(const Field *extension) {
  int32_t number = extension->number;
  bool is_linked = protoc_has_extension(STR("FeatureSet"), (uint32_t)number);
  return is_linked ? number : (int64_t)number + INT32_MAX;
}

static int compare_extensions(const void *a, const void *b) {
  return COMPARE(extension_rank(*(const Field *const *)a),
                 extension_rank(*(const Field *const *)b));
}

static int compare_editions(const void *a, const void *b) {
  return COMPARE(*(const Edition *)a, *(const Edition *)b);
}

bool edition_defaults_write(Buffer *out, const Schema *schema, Edition minimum, Edition maximum,
                            Reporter *reporter) {
  const Element *feature_set = schema_find(schema, STR("google.protobuf.FeatureSet"));
  if (!feature_set || feature_set->kind != KIND_MESSAGE)
    return report_failure(reporter, NO_SPAN,
                          "--edition_defaults_out needs google.protobuf.FeatureSet; add "
                          "google/protobuf/descriptor.proto to the inputs");

  minimum = minimum ? minimum : EDITION_PROTO2;
  maximum = maximum ? maximum : EDITION_NEWEST;
  if (minimum < EDITION_LEGACY || minimum > maximum)
    return report_failure(reporter, NO_SPAN,
                          "--edition_defaults_minimum must be from LEGACY up to the maximum");

  Defaults d = {
      .out = out, .reporter = reporter, .maximum = maximum, .feature_set = as_message(feature_set)};
  if (!take_all(&d, schema))
    return false;

  SORT(out->arena, d.extensions.items, d.extensions.count, compare_extensions);
  SORT(out->arena, d.editions.items, d.editions.count, compare_editions);
  for (size_t i = 0; i < d.editions.count; i++)
    if ((!i || d.editions.items[i] != d.editions.items[i - 1]) &&
        !write_entry(&d, d.editions.items[i]))
      return false;

  wire_write_varint(out, DEFAULTS_MINIMUM, minimum);
  wire_write_varint(out, DEFAULTS_MAXIMUM, maximum);
  return true;
}
