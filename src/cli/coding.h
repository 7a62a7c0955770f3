// One message, from standard input to standard output: --encode, --decode and --decode_raw, and
// the steps that `cproto convert` shares with them.
#pragma once

#include "cli/workspace.h"
#include "wire/wire.h"

typedef enum CodingMode { CODING_ENCODE, CODING_DECODE, CODING_DECODE_RAW } CodingMode;

typedef struct CodingRequest {
  CodingMode mode;
  Str type_name;         // Not for CODING_DECODE_RAW.
  bool is_deterministic; // --deterministic_output
  bool searches_sets;    // There is --descriptor_set_in and no root, so all of the sets count.
} CodingRequest;

// The named inputs, if there are any, have been compiled.
bool coding_run(Workspace *w, const CodingRequest *request);

// Finds the message type, or reports why not and sets `w->status`. With `searches_sets`, it first
// compiles whatever files of the descriptor sets can matter to a message of that type.
const Message *coding_find_type(Workspace *w, Str name, bool searches_sets);

// Reads standard input, or reports to the console and returns NULL. Only text is converted from
// UTF-16.
Source *coding_read_input(Workspace *w, bool is_text);

// Checks the reporter's source as a binary message. If it is refused and looks like text, the error
// says so.
bool coding_check_binary(Workspace *w, const Message *message, WireRules rules, Reporter *reporter);

// Prints checked bytes in the text format.
bool coding_print_text(Workspace *w, const Message *message, Str bytes);
