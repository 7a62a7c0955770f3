// A reader for the YAML that people write in configuration files.
//
// It takes one document of block and flow collections, plain, quoted and block scalars, comments,
// anchors, aliases and "<<" merges. It refuses tags, directives, and keys that are not scalars.
#pragma once

#include "diag/diagnostic.h"

enum {
  YAML_SIZE_LIMIT = 16 * 1024 * 1024,
  YAML_DEPTH_LIMIT = 64,
  YAML_NODE_LIMIT = 1000 * 1000, // With each alias counted as a copy of its anchor's value.
};

typedef enum YamlKind { YAML_NULL, YAML_SCALAR, YAML_LIST, YAML_MAP } YamlKind;

typedef struct YamlNode YamlNode;

typedef struct YamlItem {
  const YamlNode *key; // A scalar; NULL in a list.
  const YamlNode *value;
} YamlItem;

// An alias is the very node that its anchor names.
struct YamlNode {
  YamlKind kind;
  Span span;              // For a collection, of its first character.
  Str text;               // A scalar's value, followed by a NUL.
  bool is_plain;          // A scalar without quotes, which may stand for a number or a boolean.
  VECTOR(YamlItem) items; // No two keys of a map are equal.
  uint32_t height;        // The levels of collections in it, itself included.
};

// Reads `reporter->source` into the reporter's arena. Returns NULL after reporting the first fault.
const YamlNode *yaml_read(Reporter *reporter);

// NULL if the map has no such key.
const YamlNode *yaml_find(const YamlNode *map, Str key);
