// Occurrences: the words of a file that name something, and what each names.
//
// The linker records whole names. Here they are cut into parts, so that each can be pointed at:
//
//   import "shop/order.proto";    shop.Order.Status status = 1;
//          ^ the file                  ^     ^      ^ the field, declared here
//                                      |     the enum
//                                      the message
#pragma once

#include "lsp/workspace/placement.h"
#include "model/model.h"

typedef struct Occurrence {
  Span span;
  const Element *element; // Never a package. A group's field and message are both the message.
  bool is_declaration;
} Occurrence;

typedef VECTOR(Occurrence) OccurrenceList;

// What tells an element from all others, in any compilation of the same texts.
typedef struct SymbolKey {
  SeenFile *file;
  Str name;
  uint32_t name_offset;
  ElementKind kind;
  bool is_group;
} SymbolKey;

SymbolKey symbol_key_of(Snapshot *snapshot, const Element *element);

// The one that holds the offset, or else ends there. Its element is NULL if there is none, or no
// model.
Occurrence occurrence_at(Arena *arena, const File *model, uint32_t offset);

// In source order.
OccurrenceList occurrences_of(Arena *arena, Snapshot *snapshot, const File *model, SymbolKey key);

// Whether the word stands somewhere, outside comments and strings, without being an occurrence.
bool occurrences_miss_word(Arena *arena, const File *model, Str word);

// The files of the workspace that have the symbol within reach of their imports, and that hold its
// name or `other_name`, which may be empty. Nothing else is worth compiling to find it.
SeenFileList occurrences_find_files(Snapshot *snapshot, const Placement *placement, SymbolKey key,
                                    Str other_name);

// A group's field is called so.
Str lower_case_name(Arena *arena, Str name);
