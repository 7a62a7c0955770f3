// The resolved model: packages, files and their elements. schema/ builds it; after that nothing
// changes it, and any thread may read it.
//
// Every structure starts with an Element, so an `Element *` of the right kind can be cast to it.
#pragma once

#include "base/bitset.h"
#include "base/trie.h"
#include "base/vector.h"
#include "model/features.h"
#include "syntax/ast.h"

typedef struct Element Element;
typedef struct File File;
typedef struct Message Message;
typedef struct Field Field;
typedef struct Enum Enum;

typedef enum SMALL_ENUM ElementKind {
  KIND_PACKAGE,
  // From here on, numbered as FieldOptions.OptionTargetType.
  KIND_FILE,
  KIND_EXTENSION_RANGE,
  KIND_MESSAGE,
  KIND_FIELD, // Extensions too.
  KIND_ONEOF,
  KIND_ENUM,
  KIND_ENUM_VALUE,
  KIND_SERVICE,
  KIND_METHOD,
  KIND_COUNT,
} ElementKind;

// An element's options message, encoded. See options.h.
typedef struct Options Options;

struct Element {
  Str name; // Followed by a NUL. A file's is its import name; an extension range has none.
  // What it is declared in. That is the package for a file and for all that is at its top level,
  // the message for a member of a oneof, and the enum for a value. The root package has none.
  const Element *parent;
  const File *file;       // NULL for a package.
  const Options *options; // NULL if it has no options message.
  // Valid only while `file->syntax` is. A map's entry and its fields have the map field's; the
  // oneof of a proto3 `optional` field has that field's.
  const Decl *decl;
  uint32_t hash;        // Of the name.
  uint32_t name_offset; // In the source, or NO_OFFSET.
  Features features;    // Resolved. proto2 and proto3 elements have their equivalents.
  ElementKind kind;
  Visibility visibility; // As written.
  bool is_implied;       // It has no declaration of its own in the source.
  bool has_bad_options;  // So checks that depend on them would only repeat that error.
};

typedef struct Package {
  Element base;
  Str full_name;
  uint32_t id;  // Unique among packages and files; it varies from run to run.
  Trie members; // Name to Binding: subpackages, and the top-level symbols of all files.
} Package;

typedef struct Range {
  int32_t first, last; // Inclusive.
  Span span;
} Range;

typedef struct RangeList {
  Range *items;         // In source order.
  const Range **sorted; // By `first`.
  uint32_t count;
} RangeList;

typedef struct Reserved {
  RangeList ranges;
  Word *names;
  uint32_t name_count;
} Reserved;

typedef struct Oneof {
  Element base;
  Field *fields; // A run of the message's fields.
  uint32_t field_count;
  bool is_synthetic; // It stands for a proto3 `optional`.
} Oneof;

// What few fields have.
typedef struct FieldExtras {
  const Message *extendee;
  Span number_span;  // Of an extension, whose clashes are found after the syntax tree is gone.
  Str default_value; // As `default_value` spells it; the data is NULL if there is none.
  Str json_name;     // As written; likewise.
} FieldExtras;

struct Field {
  Element base;
  union {
    const Element *named_type; // NULL for a scalar.
    const Message *message_type;
    const Enum *enum_type;
  };
  const Oneof *oneof;        // Synthetic ones too.
  const FieldExtras *extras; // Never NULL.
  int32_t number;
  // As a descriptor has them: in editions, TYPE_MESSAGE and LABEL_OPTIONAL whatever the features.
  FieldType type;
  Label label;
  bool is_extension : 1;
  bool proto3_optional : 1;
  // What syntax, options and features add up to.
  bool is_required : 1;
  bool has_presence : 1;
  bool is_packed : 1;
  bool is_delimited : 1;
  bool verifies_utf8 : 1;
  bool rejects_unknown_enum : 1; // The enum is closed, or (pb.cpp).legacy_closed_enum is set.
  bool has_source_retention : 1;
  bool has_usage_rules : 1; // `targets` or `feature_support`.
};

// Extensions, and the ranges that admit them.
typedef struct Extensibility {
  RangeList ranges;
  Element *range_elements; // Their options, in the order of `ranges.items`.
  Trie extensions;         // Number to Binding, from all files.
} Extensibility;

// The definitions in a file or in a message, each kind in source order.
typedef struct Members {
  Message *messages; // Map entries and groups too.
  Enum *enums;
  Field *extensions; // Declared here, whatever they extend.
  uint32_t message_count, enum_count, extension_count;
} Members;

struct Message {
  Element base;
  Members members;
  Field *fields;
  const void **fields_by_number; // NULL if `fields` is in that order already.
  Oneof *oneofs;                 // The synthetic ones come last.
  const Reserved *reserved;      // Never NULL.
  Extensibility *extensibility;  // NULL if it has no extension ranges.
  uint32_t field_count, oneof_count;
  bool is_map_entry, is_message_set, has_required_fields;
};

typedef struct EnumValue {
  Element base;
  int32_t number;
} EnumValue;

struct Enum {
  Element base;
  EnumValue *values;
  const void **values_by_number; // NULL if `values` is in that order already.
  const Reserved *reserved;      // Never NULL.
  uint32_t value_count;
};

typedef struct Method {
  Element base;
  const Message *request, *response;
  bool streams_request, streams_response;
} Method;

typedef struct Service {
  Element base;
  Method *methods;
  uint32_t method_count;
} Service;

typedef struct Import {
  Str name;
  const File *file; // NULL if it could not be loaded, which a descriptor's option import may do.
  Span span;        // Of the statement.
  ImportKind kind;
} Import;

// Every named element of a file, by scope and name. See lookup.h.
typedef struct SymbolTable {
  const Element **slots;
  uint32_t capacity;
} SymbolTable;

typedef VECTOR(const File *) FileList;

// A name in the source, and what it was found to stand for.
typedef struct Reference {
  Span span; // Of the whole dotted name, with any parentheses.
  const Element *element;
} Reference;

struct File {
  Element base;
  Source *source;
  // NULL unless the compilation keeps syntax trees. The source's text is kept along with it.
  const AstFile *syntax;
  // Along with that: the other files in which its names were found. One may be here many times.
  FileList providers;
  VECTOR(Reference) references; // In no order; empty unless the compilation records them.
  const Holes *holes;           // NULL unless it has syntax errors, and so lacks some declarations.
  const Package *package;
  Span package_span; // Of the statement, or NO_SPAN.
  Edition edition;
  Import *imports; // In source order, so option imports come last.
  Service *services;
  uint32_t import_count, service_count;
  Members members;
  SymbolTable symbols;
  VECTOR(const Field *) all_extensions; // At any depth.
  // An encoded SourceCodeInfo that covers the retained options. The data is NULL if there is none.
  Str source_info;
  VECTOR(Str) stripped_paths; // Packed paths of what the normal form of options leaves out.
  Bitset reexports;           // The ids of the files and packages behind its public imports.
  uint32_t id;                // As Package.id.
  uint32_t rank;              // Its place in Schema.files counted from 1, or 0 if it is not there.
  uint32_t element_count;
  bool is_input;
  bool has_unknown_options; // Some belong to extensions that it cannot see, as a descriptor's may.
  bool is_lite;             // It has optimize_for = LITE_RUNTIME.
  bool is_incomplete; // It may offer names that are not known, as when a public import is missing.
};

// The result of a compilation.
typedef struct Schema {
  Package *root;
  FileList files;  // All that were loaded, in protoc's order: each after its imports.
  FileList inputs; // In the order given, repeats included.
} Schema;

static inline const Package *as_package(const Element *e) {
  return (const Package *)e;
}
static inline const Message *as_message(const Element *e) {
  return (const Message *)e;
}
static inline const Field *as_field(const Element *e) {
  return (const Field *)e;
}
static inline const Oneof *as_oneof(const Element *e) {
  return (const Oneof *)e;
}
static inline const Enum *as_enum(const Element *e) {
  return (const Enum *)e;
}
static inline const EnumValue *as_enum_value(const Element *e) {
  return (const EnumValue *)e;
}
static inline const Service *as_service(const Element *e) {
  return (const Service *)e;
}
static inline const Method *as_method(const Element *e) {
  return (const Method *)e;
}

static inline bool field_is_repeated(const Field *field) {
  return field->label == LABEL_REPEATED;
}

static inline bool field_holds_message(const Field *field) {
  return field->type == TYPE_MESSAGE || field->type == TYPE_GROUP;
}

static inline bool field_holds_text(const Field *field) {
  return field->type == TYPE_STRING || field->type == TYPE_BYTES;
}

// Within its own file, any message may call itself an entry, so the shape is looked at too.
static inline bool field_is_map(const Field *field) {
  const Message *entry = field->type == TYPE_MESSAGE ? field->message_type : NULL;
  return entry && entry->is_map_entry && field_is_repeated(field) && entry->field_count == 2 &&
         entry->fields[0].number == 1 && entry->fields[1].number == 2;
}

// The message that it is a field of: for an extension, the extendee.
static inline const Message *field_owner(const Field *field) {
  return field->is_extension ? field->extras->extendee : as_message(field->base.parent);
}

// NULL for a synthetic oneof too.
static inline const Oneof *field_real_oneof(const Field *field) {
  return field->oneof && !field->oneof->is_synthetic ? field->oneof : NULL;
}

static inline bool enum_is_closed(const Enum *enumeration) {
  return features_get(enumeration->base.features, FEATURE_ENUM_TYPE) == ENUM_TYPE_CLOSED;
}

// Of a message or an enum.
static inline const Reserved *element_reserved(const Element *element) {
  return element->kind == KIND_ENUM ? as_enum(element)->reserved : as_message(element)->reserved;
}

static inline bool element_is_extension(const Element *element) {
  return element->kind == KIND_FIELD && as_field(element)->is_extension;
}

// Whether it is a message, an enum or a service that is not nested.
static inline bool element_is_top_level_definition(const Element *element) {
  return element->parent->kind == KIND_PACKAGE && element->kind != KIND_FILE &&
         element->kind != KIND_FIELD;
}

// The `index`th in order of number.
static inline const Field *message_sorted_field(const Message *message, uint32_t index) {
  return message->fields_by_number ? as_field(message->fields_by_number[index])
                                   : &message->fields[index];
}

static inline const EnumValue *enum_sorted_value(const Enum *enumeration, uint32_t index) {
  return enumeration->values_by_number ? as_enum_value(enumeration->values_by_number[index])
                                       : &enumeration->values[index];
}
