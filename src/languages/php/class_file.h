// What every PHP file has: one class, in a file that is named after it.
#pragma once

#include "languages/common/generation.h"

// Prints all that comes before the class's members, and indents for them. `element` lends its
// comment, and `base` may be empty.
void php_open_class(FileGeneration *g, Str class_name, const Element *element, Str base);

// Ends the class and its file.
void php_close_class(FileGeneration *g, Str class_name);

// A doc block with the element's comment, then `tags`, one a line. Nothing is
// printed if there is nothing to say.
void php_print_doc(FileGeneration *g, const Element *element, Str tags);
