// Finding things in the model, by name and by number. No dotted name is ever built for it: a
// symbol is a name in a scope.
#pragma once

#include "model/model.h"

// One of the elements that claim a name in a package, or a number in an extendee. Files are linked
// in any order, so clashing claims are kept side by side and judged at the end.
typedef struct Binding Binding;
struct Binding {
  const Element *element;
  const Binding *next;
};

static inline const Binding *bindings_at(const TrieNode *node) {
  return node ? atomic_load_explicit(&node->value, memory_order_acquire) : NULL;
}

// Adds a claim, and returns whether there was another. Any thread may call this.
bool bindings_add(Arena *arena, TrieNode *node, const Element *element);

// Adds a symbol unless its scope has that name already; then returns the holder.
const Element *symbols_add(SymbolTable *table, const Element *element);

// The file's own symbol of that name in `scope`. `hash` is hash_str(name).
const Element *symbols_find(const File *file, const Element *scope, Str name, uint32_t hash);

// What the file itself declares under that name, outside any message.
const Element *file_find_top_level(const File *file, Str name);

// What a message or a service declares under that name.
const Element *element_find_member(const Element *scope, Str name);

// By full name, without a leading dot, among all loaded files. A package is found too.
const Element *schema_find(const Schema *schema, Str full_name);

const Import *file_find_import(const File *file, Str name);

// These do not find extensions.
const Field *message_field_named(const Message *message, Str name);
const Field *message_field_numbered(const Message *message, uint32_t number);

// Records an extension with its extendee, which must have extension ranges.
void message_add_extension(Arena *arena, const Field *extension);
const Binding *message_extension_claims(const Message *message, uint32_t number);

// Among the files whose ids are in `visible`; or if that is NULL, the first of all that are loaded.
const Field *message_extension_numbered(const Message *message, uint32_t number,
                                        const Bitset *visible);

const EnumValue *enum_value_named(const Enum *enumeration, Str name);

// The first of any aliases.
const EnumValue *enum_value_numbered(const Enum *enumeration, int32_t number);

const Range *ranges_find(const RangeList *ranges, int32_t number);
const Word *reserved_find_name(const Reserved *reserved, Str name);

// The first number past the highest field that a new field may take, since a gap may be a field
// that was deleted. Above LARGEST_FIELD_NUMBER if there is none.
int64_t message_free_number(const Message *message);
