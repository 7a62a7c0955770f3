// Features: each edition's defaults, inheritance, and what they add up to for a field.
#include "model/generated.h"
#include "schema/linking/linking.h"

// proto2 and proto3 are frozen, and descriptor.proto cannot be read without knowing the first.
static const struct {
  unsigned proto2, proto3;
} SYNTAX_FEATURES[FEATURE_LAST + 1] = {
    [FEATURE_FIELD_PRESENCE] = {PRESENCE_EXPLICIT, PRESENCE_IMPLICIT},
    [FEATURE_ENUM_TYPE] = {ENUM_TYPE_CLOSED, ENUM_TYPE_OPEN},
    [FEATURE_REPEATED_FIELD_ENCODING] = {REPEATED_EXPANDED, REPEATED_PACKED},
    [FEATURE_UTF8_VALIDATION] = {UTF8_NONE, UTF8_VERIFY},
    [FEATURE_MESSAGE_ENCODING] = {MESSAGE_LENGTH_PREFIXED, MESSAGE_LENGTH_PREFIXED},
    [FEATURE_JSON_FORMAT] = {JSON_FORMAT_LEGACY_BEST_EFFORT, JSON_FORMAT_ALLOW},
    [FEATURE_NAMING_STYLE] = {NAMING_STYLE_LEGACY, NAMING_STYLE_LEGACY},
    [FEATURE_DEFAULT_VISIBILITY] = {DEFAULT_EXPORT_ALL, DEFAULT_EXPORT_ALL},
    [FEATURE_PROTO_LIMITS] = {LIMITS_NONE, LIMITS_NONE},
};

static const Field *feature_field(const Linker *l, Feature feature) {
  const Element *feature_set = file_find_top_level(l->standard, STR("FeatureSet"));
  return message_field_numbered(as_message(feature_set), feature);
}

Features edition_features(const Linker *l) {
  Edition edition = l->file->edition;
  Features features = {0};
  for (Feature feature = 1; feature <= FEATURE_LAST; feature++) {
    uint64_t value = edition == EDITION_PROTO2 ? SYNTAX_FEATURES[feature].proto2
                                               : SYNTAX_FEATURES[feature].proto3;
    if (edition >= EDITION_2023)
      options_feature_default(feature_field(l, feature), edition, &value);
    features = features_with(features, feature, (unsigned)value);
  }

  // These have source retention, so a set does not say whether the file opted out of them.
  if (l->shared->trusts_sets && link_is_from_descriptor(l))
    for (Feature feature = FEATURE_NAMING_STYLE; feature <= FEATURE_PROTO_LIMITS; feature++)
      features = features_with(features, feature, SYNTAX_FEATURES[feature].proto2);
  return features;
}

static bool is_packed(const Field *field) {
  WireField packed;
  if (!field_is_packable(field))
    return false;
  if (options_find(&field->base, OPTION_PACKED, WIRE_VARINT, &packed))
    return packed.value;
  return features_get(field->base.features, FEATURE_REPEATED_FIELD_ENCODING) == REPEATED_PACKED;
}

static bool is_delimited(const Field *field) {
  if (field->type != TYPE_MESSAGE)
    return field->type == TYPE_GROUP;
  return features_get(field->base.features, FEATURE_MESSAGE_ENCODING) == MESSAGE_DELIMITED &&
         !field_is_map(field) &&
         (field->is_extension || !as_message(field->base.parent)->is_map_entry);
}

static bool rejects_unknown_enum(const Field *field) {
  uint64_t is_legacy_closed = 0;
  if (field->type != TYPE_ENUM)
    return false;

  if (field->base.file->edition >= EDITION_2023)
    options_find_feature(&field->base, FEATURES_CPP, CPP_LEGACY_CLOSED_ENUM, &is_legacy_closed);
  return is_legacy_closed || enum_is_closed(field->enum_type);
}

static void derive_option_traits(Field *field) {
  WireReader reader = {.rest = options_retained(&field->base)};
  for (WireField option; wire_next(&reader, &option) && option.number <= OPTION_FIELD_SUPPORT;) {
    if (option.number == OPTION_RETENTION)
      field->has_source_retention = option.value == RETENTION_SOURCE;
    field->has_usage_rules |=
        option.number == OPTION_TARGETS || option.number == OPTION_FIELD_SUPPORT;
  }
}

void derive_field_traits(Field *field) {
  Features features = field->base.features;
  unsigned presence = features_get(features, FEATURE_FIELD_PRESENCE);
  bool is_singular = !field_is_repeated(field);

  field->is_required =
      field->label == LABEL_REQUIRED || (is_singular && presence == PRESENCE_LEGACY_REQUIRED);
  field->has_presence = is_singular && (presence != PRESENCE_IMPLICIT || field->oneof ||
                                        field->is_extension || field_holds_message(field));
  field->is_packed = is_packed(field);
  field->is_delimited = is_delimited(field);
  field->verifies_utf8 =
      field->type == TYPE_STRING && features_get(features, FEATURE_UTF8_VALIDATION) == UTF8_VERIFY;
  field->rejects_unknown_enum = rejects_unknown_enum(field);

  if (field->is_required && !field->is_extension)
    ((Message *)field->base.parent)->has_required_fields = true;
  if (field->base.options)
    derive_option_traits(field);
}

static void apply_own_features(Linker *l, Element *element, Str written) {
  WireReader reader = {.rest = written};
  for (WireField setting; wire_next(&reader, &setting);) {
    if (setting.number > FEATURE_LAST || setting.type != WIRE_VARINT)
      continue;

    const Field *feature = feature_field(l, (Feature)setting.number);
    const EnumValue *value = enum_value_numbered(feature->enum_type, (int32_t)setting.value);
    if (value && value->number) {
      element->features =
          features_with(element->features, (Feature)setting.number, (unsigned)value->number);
    } else if (value && !element->is_implied) {
      link_option_error(l, element, feature->base.name.data,
                        "%s is only a placeholder; give feature \"%s\" a real value, such as %s",
                        value->base.name.data, feature->base.name.data, value[1].base.name.data);
      element->has_bad_options = true;
    }
  }
}

static void reject_features(Linker *l) {
  FOR_EACH(const OptionsOwner, owner, l->owners.items, l->owners.count) {
    Element *element = owner->element;
    if (owner->original || !options_features(element).data)
      continue;

    link_option_error(l, element, "features",
                      "%s has no features; remove this, or move the file to editions with "
                      "\"cproto migrate\"",
                      edition_name(l->file->edition));
    element->has_bad_options = true;
  }
}

void resolve_features(Linker *l) {
  if (l->file->edition < EDITION_2023) {
    reject_features(l);
    return;
  }

  FOR_EACH(Element *const, each, l->elements.items, l->elements.count) {
    const Element *parent = element_feature_parent(*each);
    if (parent)
      (*each)->features = parent->features;
    apply_own_features(l, *each, options_features(*each));
  }

  // A field's traits depend on its enum, which may come later in the file.
  FOR_EACH(Element *const, each, l->elements.items, l->elements.count)
    if ((*each)->kind == KIND_FIELD)
      derive_field_traits((Field *)*each);
}
