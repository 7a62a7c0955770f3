// The field numbers that messages have left, for --print_free_field_numbers.
#pragma once

#include "base/buffer.h"
#include "model/model.h"

// Appends a line for each message of the file, nested ones first.
void free_numbers_append(Buffer *out, const File *file);
