// The definitions of the features: their names, values, targets and defaults.
#pragma once

#include "base/buffer.h"
#include "compile/compiler.h"

typedef enum Language {
  LANGUAGE_NONE, // Stands for the features that all languages share.
  LANGUAGE_CPP,
  LANGUAGE_JAVA,
  LANGUAGE_GO,
  LANGUAGE_COUNT,
} Language;

typedef struct LanguageInfo {
  const char *name;   // In --languages, and as an extension in package pb.
  const char *title;  // In a sentence.
  const char *file;   // Where its features are defined.
  uint32_t extension; // Its number in FeatureSet.
} LanguageInfo;

extern const LanguageInfo LANGUAGES[LANGUAGE_COUNT];

// The language whose features are under that number of FeatureSet, or LANGUAGE_NONE.
Language language_numbered(uint32_t extension);

typedef struct Catalog {
  const Message *features[LANGUAGE_COUNT];
} Catalog;

// Compiles the built-in definitions with a compiler that has no roots, and that must outlive them.
Catalog catalog_load(Compiler *compiler);

// The name of a value of an enum or bool feature; NULL if it has no such value.
const char *feature_value_name(const Field *feature, uint64_t value);

// Whether the field is an extension of FeatureSet that holds features.
bool field_holds_features(const Field *field);

// The value that an element has of a language's feature, by inheritance or by default.
uint64_t catalog_resolve(const Catalog *catalog, const Element *element, Language language,
                         uint32_t number);
