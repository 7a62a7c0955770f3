// Takes typed values out of a YAML map, as a schema would.
//
// A key that is missing or has no value gives the zero of its type. So does a value of the wrong
// type, which is also reported; the caller looks at the count of errors when it is done.
#pragma once

#include "project/config.h"
#include "project/yaml.h"

typedef struct YamlFields {
  Reporter *reporter;
  const YamlNode *map; // Never NULL, but may be empty.
} YamlFields;

// `what` names the node in an error, with any quotes.
YamlFields yaml_fields_of(Reporter *reporter, const YamlNode *node, const char *what);

// Reports each key that is not among `known`, which spaces separate.
void yaml_check_keys(YamlFields fields, const char *known);

YamlFields yaml_get_map(YamlFields fields, const char *key);
const YamlNode *yaml_get_list(YamlFields fields, const char *key);
Word yaml_get_word(YamlFields fields, const char *key);
WordList yaml_get_words(YamlFields fields, const char *key);
bool yaml_get_bool(YamlFields fields, const char *key);

// Whether it is null, false, or empty.
bool yaml_is_zero(const YamlNode *node);

// A scalar as a Word. `key` is the one that it is a value of.
Word yaml_word_of(Reporter *reporter, const YamlNode *node, const char *key);

// The scalars of a list, likewise.
WordList yaml_words_of(Reporter *reporter, const YamlNode *node, const char *key);
