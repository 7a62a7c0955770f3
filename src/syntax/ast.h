// The syntax tree: a file's statements in source order, with the byte offsets of all their parts.
//
// A descriptor set is read into the same tree, with NO_SPAN for every place. Its maps, groups and
// proto3 `optional` oneofs are already spelled out, as the members marked "from a descriptor" say.
#pragma once

#include "source/source.h"
#include "syntax/language.h"

// A name without any space around its dots, or a decoded string.
typedef struct Word {
  Str text;
  Span span;
} Word;

typedef enum SMALL_ENUM ValueKind {
  VALUE_WORD,
  VALUE_INTEGER,
  VALUE_FLOAT,
  VALUE_STRING,
  VALUE_LITERAL, // `{ ... }`, which can be read only once its type is known.
} ValueKind;

typedef struct AstValue {
  Str text; // The token without its sign, the decoded strings, or a literal with its braces.
  Span span;
  uint32_t token_start; // Past the sign.
  ValueKind kind;
  bool is_negative;
} AstValue;

typedef struct AstOptionPart AstOptionPart;
struct AstOptionPart {
  AstOptionPart *next;
  Word name; // The span includes any parentheses.
  bool is_extension;
};

// `default` and `json_name` are written like options, but belong to the field itself.
typedef enum SMALL_ENUM OptionRole { ROLE_OPTION, ROLE_DEFAULT, ROLE_JSON_NAME } OptionRole;

typedef struct AstOption AstOption;
struct AstOption {
  AstOption *next;
  AstOptionPart *parts;
  Span name_span;
  Span span; // From the name through the value.
  AstValue value;
  // Set by the resolver: the field number of each part, then an index if the last is repeated.
  const uint32_t *path;
  uint32_t path_size;
  OptionRole role;
};

typedef enum SMALL_ENUM DeclKind {
  DECL_FILE,
  DECL_EMPTY,  // A lone `;`.
  DECL_HOLE,   // A statement that could not be read. It has only a span.
  DECL_SYNTAX, // Or `edition`; the name is the string.
  DECL_PACKAGE,
  DECL_IMPORT, // An AstImport; the name is the path.
  DECL_OPTION, // `options` is this one option, as it stands in the parent's list.
  DECL_MESSAGE,
  DECL_FIELD, // An AstField.
  DECL_ONEOF,
  DECL_EXTEND,     // The name is the extendee.
  DECL_EXTENSIONS, // An AstRanges.
  DECL_RESERVED,   // An AstRanges.
  DECL_ENUM,
  DECL_ENUM_VALUE, // An AstEnumValue.
  DECL_SERVICE,
  DECL_METHOD, // An AstMethod.
} DeclKind;

// A statement. The kinds with more to say are structures that start with one of these.
typedef struct Decl Decl;
struct Decl {
  DeclKind kind;
  Visibility visibility;
  uint32_t gap;        // Where the previous token ends, and so where this one's comments start.
  uint32_t body_start; // Just past the `{`; 0 if there is no body.
  Span span;           // Through the `;` or `}`, but without `export` or `local`.
  Span brackets;       // Of `[ ... ]`; its end is 0 if there are none.
  Word name;
  Decl *next;
  Decl *children;
  AstOption *options;         // From the brackets, or from the `option` statements of the body.
  const Str *encoded_options; // From a descriptor: its options message, if it has one.
};

typedef struct AstImport {
  Decl decl;
  ImportKind kind;
  Span kind_span;
} AstImport;

typedef struct AstType {
  FieldType type; // TYPE_UNRESOLVED for a name, unless a descriptor says what kind it is.
  Word name;      // Its text is empty for a scalar.
} AstType;

typedef struct AstMap {
  AstType key, value;
} AstMap;

typedef struct AstField {
  Decl decl; // A group's field has the group's name in lower case.
  Label label;
  bool proto3_optional;
  int32_t number;
  int32_t oneof_index; // From a descriptor; otherwise, and for none, -1.
  Span label_span, number_span;
  AstType type; // For a map, the span covers `map<...>`; for a group, the keyword.
  AstMap *map;
  Decl *group; // The group's message.
  // Entries of `decl.options`. From a descriptor, both are strings, whatever the field's type.
  AstOption *default_value, *json_name;
} AstField;

typedef struct AstRange AstRange;
struct AstRange {
  AstRange *next;
  int32_t first, last; // Inclusive. With `to max`, `last` is not set.
  bool to_max;
  Span span, first_span, last_span;
};

typedef struct AstName AstName;
struct AstName {
  AstName *next;
  Word word;
};

// `extensions` has ranges; `reserved` has ranges or names.
typedef struct AstRanges {
  Decl decl;
  AstRange *ranges;
  AstName *names;
} AstRanges;

typedef struct AstEnumValue {
  Decl decl;
  int32_t number;
  Span number_span;
} AstEnumValue;

typedef struct AstMethodType {
  Word name;
  bool is_stream;
  Span stream_span;
} AstMethodType;

typedef struct AstMethod {
  Decl decl;
  AstMethodType request, response;
} AstMethod;

// What the syntax errors of a file may have hidden. See holes.h.
typedef struct Holes {
  Str words;              // Of the holes that may declare something, with spaces between.
  bool may_hide_any_name; // One may be an import, or a definition whose name is missing.
  bool may_hide_extensions;
  bool is_misread; // Even the rest of the tree may not be what was meant.
} Holes;

typedef struct AstFile {
  Decl decl; // Its span runs from the first token to the last.
  Edition edition;
  const Decl *syntax, *package; // NULL if not stated.
  const Holes *holes;           // NULL if every statement was read.
  Str source_info;  // From a descriptor: its SourceCodeInfo. The data is NULL if there is none.
  bool has_options; // On any element.
} AstFile;

static inline const AstImport *as_ast_import(const Decl *decl) {
  return (const AstImport *)decl;
}
static inline const AstField *as_ast_field(const Decl *decl) {
  return (const AstField *)decl;
}
static inline const AstRanges *as_ast_ranges(const Decl *decl) {
  return (const AstRanges *)decl;
}
static inline const AstMethod *as_ast_method(const Decl *decl) {
  return (const AstMethod *)decl;
}

static inline const AstEnumValue *as_ast_enum_value(const Decl *decl) {
  return (const AstEnumValue *)decl;
}

// Whether the option's name starts with this word, not in parentheses.
static inline bool ast_option_starts_with(const AstOption *option, const char *word) {
  return !option->parts->is_extension && str_is(option->parts->name.text, word);
}

// The first option of a declaration whose name starts so, or NULL.
static inline const AstOption *ast_find_option(const Decl *decl, const char *word) {
  FOR_EACH_LINKED(const AstOption, option, decl->options)
    if (ast_option_starts_with(option, word))
      return option;
  return NULL;
}
