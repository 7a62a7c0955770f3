// Reads a whole file in the text format: the input of --encode, or a configuration.
#pragma once

#include "text/reader.h"

typedef struct TextInput {
  const Schema *schema; // Has the extensions, and the types that an Any may hold.
  const Message *message;
  bool sorts_maps;
  bool names_paths;      // An error starts with the path of its field.
  TextObserver *observe; // May be NULL.
  void *observer;
  bool checks_escapes; // As in TextReader.
} TextInput;

// Encodes the text of `reporter->source`, skipping a byte order mark. The bytes are in the
// reporter's arena. Stops at the first error.
bool text_input_read(const TextInput *input, Reporter *reporter, Str *bytes);
