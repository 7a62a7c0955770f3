// What the stubs of messages and of services share: naming types, and importing what that needs.
//
// A stub's body is printed first. Finishing it puts the imports that it used in front.
#pragma once

#include "languages/common/generation.h"

// Start one as `StubFile stub = {.g = g};`.
typedef struct StubFile {
  FileGeneration *g;
  const File *declared; // The file whose types the stub itself declares, if any.
  FileList imported;
  VECTOR(const Element *) hidden; // Top-level types that are hidden in some class which uses them.
  IntMap listed;                  // The members of those two.
} StubFile;

// Whether a stub can have this name. Keywords are out, and so are the stub's own private names.
// Checkers take what is left out for Any, or do not know it; getattr() still reaches it.
bool stub_can_declare(Str name);

// Whether every message class has an attribute of this name.
bool is_message_attribute(Str name);

// How to write a message or an enum inside the class of `scope`, which may be NULL.
Str stub_type_name(StubFile *stub, const Element *type, const Element *scope);

// `preamble` has the imports of libraries.
void stub_finish(StubFile *stub, Str preamble, Str name);
