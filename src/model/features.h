// The features that the front end itself acts on. Their defaults, targets and lifetimes are in
// descriptor.proto; a language's features are found with options.h.
#pragma once

#include <stdint.h>

// The field numbers of FeatureSet.
typedef enum Feature {
  FEATURE_FIELD_PRESENCE = 1,
  FEATURE_ENUM_TYPE,
  FEATURE_REPEATED_FIELD_ENCODING,
  FEATURE_UTF8_VALIDATION,
  FEATURE_MESSAGE_ENCODING,
  FEATURE_JSON_FORMAT,
  FEATURE_NAMING_STYLE,
  FEATURE_DEFAULT_VISIBILITY,
  FEATURE_PROTO_LIMITS,
  FEATURE_LAST = FEATURE_PROTO_LIMITS,
} Feature;

// 0 means not set.
enum { PRESENCE_EXPLICIT = 1, PRESENCE_IMPLICIT, PRESENCE_LEGACY_REQUIRED };
enum { ENUM_TYPE_OPEN = 1, ENUM_TYPE_CLOSED };
enum { REPEATED_PACKED = 1, REPEATED_EXPANDED };
enum { UTF8_VERIFY = 2, UTF8_NONE };
enum { MESSAGE_LENGTH_PREFIXED = 1, MESSAGE_DELIMITED };
enum { JSON_FORMAT_ALLOW = 1, JSON_FORMAT_LEGACY_BEST_EFFORT };
enum { NAMING_STYLE_2024 = 1, NAMING_STYLE_LEGACY, NAMING_STYLE_2026 };
enum { DEFAULT_EXPORT_ALL = 1, DEFAULT_EXPORT_TOP_LEVEL, DEFAULT_LOCAL_ALL, DEFAULT_STRICT };
enum { LIMITS_NONE = 1, LIMITS_2026 };

enum { FEATURE_BITS = 3, FEATURE_MASK = (1 << FEATURE_BITS) - 1 };

// A value for each feature, packed so that every element can carry its own.
typedef struct Features {
  uint32_t bits;
} Features;

_Static_assert(FEATURE_BITS *FEATURE_LAST <= 32, "Features needs more bits");

static inline unsigned features_get(Features features, Feature feature) {
  return features.bits >> FEATURE_BITS * (feature - 1) & FEATURE_MASK;
}

static inline Features features_with(Features features, Feature feature, unsigned value) {
  unsigned shift = FEATURE_BITS * (feature - 1);
  uint32_t others = features.bits & ~((uint32_t)FEATURE_MASK << shift);
  return (Features){others | (value & FEATURE_MASK) << shift};
}
