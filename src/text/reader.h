// The one reader of the text format: option literals, --encode and configuration files.
#pragma once

#include "syntax/lexer.h"
#include "value/builder.h"

enum { DEEPEST_TEXT = 10000 };

// Looks up the name of an extension or of an Any's type, written inside a message of type `within`.
// A type's name is a full one.
typedef const Element *TextLookup(void *context, const Message *within, Str name, bool is_type);

// Is told of each value once it has been read, so of a message after its fields. A message's
// `value` is empty, and a string's bytes last only for the call.
typedef void TextObserver(void *context, const Field *field, const WireField *value, Span span);

// Reports that such a name was not found.
typedef void TextUnknown(void *context, const Message *within, Word name, bool is_type);

// Is told what a name stands for: a field, an extension, an enum value, or a message type where an
// Any or a group goes by it. The span leaves out any brackets, and the host of a type URL.
typedef void TextReference(void *context, const Element *element, Span span);

typedef struct OpenMessage OpenMessage;

// Start `lexer` and set the three members after it; the rest may start as zero.
//
// In DIALECT_LITERAL a missing required field is an error, and messages nest DEEPEST_OPTION deep.
// In DIALECT_TEXT it is a warning, as is a deprecated field, and they nest DEEPEST_TEXT deep.
typedef struct TextReader {
  Lexer lexer;
  Builder *builder;
  TextLookup *lookup;
  void *context;
  TextObserver *observe; // May be NULL.
  void *observer;
  TextUnknown *report_unknown;  // May be set, by a caller that can say more than the reader.
  TextReference *add_reference; // May be NULL.
  bool checks_escapes; // Refuses a \u or \U that names no character, which protoc lets pass.

  // Where the reader is, and so after an error where that was.
  const Message *message; // The innermost open one.
  const Field *field;     // Of that message, whose value is being read; or NULL.
  uint32_t step_start;    // Of the field, or of the closing bracket.

  VECTOR(OpenMessage) open; // All but the outermost.
  Buffer spill;             // For text that is not as the source has it.
  Buffer skipped_closers;
  bool warned_of_required;
} TextReader;

// Reads the fields of one message, to the end of the lexer's range, and stops at the first error.
// The bytes stay valid until the builder is next used.
bool text_read(TextReader *r, const Message *message, Str *bytes);
