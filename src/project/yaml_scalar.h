// The three ways to write a scalar. Private to the YAML reader.
//
// Each reader starts at the first character, leaves the cursor after the last, and appends the
// value to `out`. Those that can fail return false after reporting why.
#pragma once

#include "base/buffer.h"
#include "project/yaml_cursor.h"

// Whether a scalar without quotes can start here. `is_in_flow`: it is inside [ ] or { }.
bool scalar_starts_plain(const Cursor *c, bool is_in_flow);

// Moves over as much of a plain scalar as is on this line.
void scalar_skip_plain_line(Cursor *c, bool is_in_flow);

// It goes on over the lines that are indented by `indent` or more.
void scalar_read_plain(Cursor *c, bool is_in_flow, uint32_t indent, Buffer *out);

bool scalar_read_quoted(Cursor *c, Buffer *out);

// The lines after a "|" or ">", which must be indented by `indent` or more.
bool scalar_read_block(Cursor *c, uint32_t indent, Buffer *out);
