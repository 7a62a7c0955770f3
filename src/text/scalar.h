// Scalar values of the text format.
#pragma once

#include "model/model.h"
#include "syntax/lexer.h"

// Reads a number, a bool or an enum value as the wire carries it.
bool text_read_number(Lexer *lexer, const Field *field, uint64_t *wire);
