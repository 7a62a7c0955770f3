// What all elements have in common: names, places, and a walk over them.
#pragma once

#include "base/buffer.h"
#include "model/model.h"

// Where its name lives. That is its parent, except that an enum's values live beside the enum.
static inline const Element *element_scope(const Element *element) {
  return element->kind == KIND_ENUM_VALUE ? element->parent->parent : element->parent;
}

// Whom it inherits features from: its oneof, its parent, or its file. NULL for a file.
const Element *element_feature_parent(const Element *element);

// The dotted name, without a leading dot; a file's is its import name.
size_t element_full_name_size(const Element *element);
void element_store_full_name(const Element *element, char *start, size_t size);
void element_append_full_name(Buffer *out, const Element *element);
const char *element_full_name(Arena *arena, const Element *element);
bool element_has_full_name(const Element *element, Str name);

static inline bool message_is_any(const Message *message) {
  return element_has_full_name(&message->base, STR("google.protobuf.Any"));
}

// "message", "extension", "enum value" and so on.
const char *element_noun(const Element *element);
extern const char *const KIND_NOUNS[KIND_COUNT];

// Its name in the source, or NO_SPAN. This needs no syntax tree.
Span element_name_span(const Element *element);

// Appends its SourceCodeInfo path, as packed varints.
void element_append_path(Buffer *out, const Element *element);

// Whether other files may use this message or enum.
bool element_is_exported(const Element *element);

// Drops each `_` and raises the letter after it; with `raise_first`, the first letter too.
void name_append_camel_case(Buffer *out, Str name, bool raise_first);

// The name of the message that a map field of this name implies.
void name_append_map_entry(Buffer *out, Str field_name);

// The JSON name that is in force. A derived one is allocated from `arena`.
Str field_json_name(Arena *arena, const Field *field);

// Whether it is encoded and named like a proto2 group, so that text calls it by its type's name.
bool field_is_group_like(const Field *field);

// The string that a field holds: itself, or a map's key or value. NULL if there is none.
const Field *field_string_part(const Field *field);

typedef void ElementVisitor(void *context, const Element *element);

// Visits the file, then everything in it, implied elements too; each before what it holds.
void file_visit(const File *file, ElementVisitor *visit, void *context);
