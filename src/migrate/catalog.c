// The definitions of the features.
#include "migrate/catalog.h"

#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

const LanguageInfo LANGUAGES[LANGUAGE_COUNT] = {
    [LANGUAGE_NONE] = {.file = "google/protobuf/descriptor.proto"},
    [LANGUAGE_CPP] = {"cpp", "C++", "google/protobuf/cpp_features.proto", FEATURES_CPP},
    [LANGUAGE_JAVA] = {"java", "Java", "google/protobuf/java_features.proto", FEATURES_JAVA},
    [LANGUAGE_GO] = {"go", "Go", "google/protobuf/go_features.proto", FEATURES_GO},
};

static const Str FEATURE_SET = STR_INIT("google.protobuf.FeatureSet");

Language language_numbered(uint32_t extension) {
  for (Language language = LANGUAGE_CPP; language < LANGUAGE_COUNT; language++)
    if (LANGUAGES[language].extension == extension)
      return language;
  return LANGUAGE_NONE;
}

Catalog catalog_load(Compiler *compiler) {
  FOR_EACH(const LanguageInfo, language, LANGUAGES, LANGUAGE_COUNT)
    compiler_add_input(compiler, str_from(language->file), 0);
  compiler_run(compiler, 0);
  const Message *shared = as_message(schema_find(&compiler->schema, FEATURE_SET));
  Catalog catalog = {.features[LANGUAGE_NONE] = shared};
  for (Language language = LANGUAGE_CPP; language < LANGUAGE_COUNT; language++)
    catalog.features[language] =
        message_extension_numbered(shared, LANGUAGES[language].extension, NULL)->message_type;
  return catalog;
}

const char *feature_value_name(const Field *feature, uint64_t value) {
  if (feature->type != TYPE_ENUM)
    return value > 1 ? NULL : value ? "true" : "false";
  const EnumValue *named = enum_value_numbered(feature->enum_type, (int32_t)value);
  return named ? named->base.name.data : NULL;
}

bool field_holds_features(const Field *field) {
  return field->is_extension && field_holds_message(field) &&
         element_has_full_name(&field_owner(field)->base, FEATURE_SET);
}

uint64_t catalog_resolve(const Catalog *catalog, const Element *element, Language language,
                         uint32_t number) {
  Edition edition = element->file->edition;
  uint64_t value = 0;
  if (edition < EDITION_2023 ||
      !options_find_feature(element, LANGUAGES[language].extension, number, &value))
    options_feature_default(message_field_numbered(catalog->features[language], number), edition,
                            &value);
  return value;
}
