// What the linking of one file is given and gives back, and what it shares with that of others.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"

typedef struct Linker Linker;

// What all linkers of one compilation have in common. Start it with link_shared_init().
typedef struct LinkShared {
  Package *root;
  atomic_uint next_id;
  bool allows_unstable_edition, ignores_declarations, allows_unused_imports, trusts_sets,
      keeps_syntax, records_references;

  // The options messages of a descriptor.proto of the user's own. protoc applies them to every
  // file that it loads from then on, importer or not, so they are recorded only while files are
  // linked in protoc's order. Otherwise meeting one sets `needs_order`, and the run is void.
  const Message *own_options[KIND_COUNT];
  bool is_in_order;
  atomic_bool needs_order;

  atomic_bool has_clashes; // Some name in a package has two claims.
} LinkShared;

// What a name is expected to stand for.
typedef enum Wanted { WANTED_TYPE, WANTED_MESSAGE, WANTED_OPTION, WANTED_EXTENSION } Wanted;

extern const char *const WANTED_NOUNS[];

bool wanted_is_met_by(Wanted wanted, const Element *element);

static inline bool wanted_is_type(Wanted wanted) {
  return wanted == WANTED_TYPE || wanted == WANTED_MESSAGE;
}

// An error about a name, which a file that is not imported may turn out to define.
typedef struct UnknownName {
  Diagnostic *diagnostic;
  const Element *scope;
  Str name;
  Wanted wanted;
  bool has_suggestion; // A visible name is near to it.
} UnknownName;

typedef VECTOR(UnknownName) UnknownNames;

typedef struct LinkJob {
  AstFile *ast;
  Reporter *reporter;  // Its source is the file's.
  Arena *scratch;      // Needed only during the call.
  Arena *syntax_arena; // The one that holds `ast`.
  Import *imports;     // Kept by the file.
  uint32_t import_count;
  // The built-in descriptor.proto. NULL if this is it, or if link_needs_standard() is false.
  const File *standard;
  bool is_standard, is_input;
  bool lacks_import; // That has had its error, so unknown names need none.

  // Results.
  UnknownNames unknown_names;
  // The error that a descriptor.proto of the user's own is too old, or NULL. A run needs only one.
  Diagnostic *old_descriptor_error;
} LinkJob;
