// Reading an element's options, which the model keeps encoded.
//
// They have two encodings. The retained form, which --retain_options writes, has the standard
// options in number order and then a record for each custom statement. The normal form is merged,
// sorted, and rid of options with source retention.
#pragma once

#include "model/model.h"
#include "wire/wire.h"

struct Options {
  const char *normal; // NULL if stripping left nothing.
  uint32_t normal_size, retained_size;
  char retained[];
};

// Where each kind of element keeps its options.
typedef struct OptionsLayout {
  Str message_name;         // In package google.protobuf.
  uint32_t number;          // Of `options`, in the element's descriptor.
  uint32_t features_number; // Of `features`, in the options message.
} OptionsLayout;

extern const OptionsLayout OPTIONS_LAYOUTS[KIND_COUNT];

// That message in the built-in descriptor.proto.
const Message *options_message_in(const File *standard, ElementKind kind);

// The data of either is NULL if there is no options message.
static inline Str options_retained(const Element *element) {
  const Options *options = element->options;
  return options ? (Str){options->retained, options->retained_size} : (Str){0};
}

static inline Str options_normal(const Element *element) {
  const Options *options = element->options;
  return options ? (Str){options->normal, options->normal_size} : (Str){0};
}

// A standard option by number: see descriptor_numbers.h.
static inline bool options_find(const Element *element, uint32_t number, WireType type,
                                WireField *found) {
  return element->options && wire_find(options_retained(element), number, type, found);
}

// A bool or an enum; 0 if it is not set.
static inline uint64_t options_number(const Element *element, uint32_t number) {
  WireField found;
  return options_find(element, number, WIRE_VARINT, &found) ? found.value : 0;
}

// The FeatureSet written on the element itself; the data is NULL if there is none.
Str options_features(const Element *element);

// A feature written on the element itself. `language` is the number of an extension of FeatureSet,
// or 0 for one of FeatureSet's own fields.
bool options_own_feature(const Element *element, uint32_t language, uint32_t number,
                         uint64_t *value);

// The same with inheritance. Returns the element that sets it, or NULL if the default applies.
const Element *options_find_feature(const Element *element, uint32_t language, uint32_t number,
                                    uint64_t *value);

// The default of a bool or enum feature in an edition, from the field's `edition_defaults`.
bool options_feature_default(const Field *feature, Edition edition, uint64_t *value);
Str options_feature_default_text(const Field *feature, Edition edition);

// The `feature_support` of a field or an enum value. Editions that are not given are 0, and so is
// the data of a text.
typedef struct Lifetime {
  Edition introduced, deprecated, removed;
  Str deprecation_warning, removal_error;
} Lifetime;

// Lays what the element gives over `*lifetime`. Returns whether it has `feature_support`.
bool options_lifetime(const Element *element, Lifetime *lifetime);

// Whether the field's `targets` let it be set on this kind of element.
bool options_allow_target(const Field *option, ElementKind kind);

// The `(pb.enumvalue.json).string` of a value; the data is NULL if it has none.
Str options_json_string(const EnumValue *value);
