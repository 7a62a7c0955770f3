// The list, as of protoc 36.2. Go's features are not in it.
#include "model/protoc_extensions.h"

#include "model/descriptor_numbers.h"

static const struct {
  const char *extendee;
  uint32_t number;
} EXTENSIONS[] = {
    {"FeatureSet", FEATURES_CPP},
    {"FeatureSet", FEATURES_JAVA},
    {"FeatureSet", FEATURES_CSHARP},
    {"FileOptions", OPTION_FILE_CPP},
    {"EnumValueOptions", OPTION_VALUE_JSON},
};

bool protoc_has_extension(Str extendee, uint32_t number) {
  for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++)
    if (number == EXTENSIONS[i].number && str_is(extendee, EXTENSIONS[i].extendee))
      return true;
  return false;
}
