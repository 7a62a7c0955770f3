// The layout of each construct. Private to format/.
//
// Each function prints from the printer's cursor to the end of its construct. It returns false
// after reporting a syntax error in an option's value, where the parser only counts braces.
#pragma once

#include "format/gaps.h"

// layout_file.c
bool layout_file(Printer *p);

// layout_statement.c. `gap` is scratch space for the gaps of a body.
bool layout_statement(Printer *p, const Decl *decl, GapLayout *gap);

// layout_option.c
bool layout_option(Printer *p, const AstOption *option, Spacing spacing);
bool layout_brackets(Printer *p, const AstOption *options);
