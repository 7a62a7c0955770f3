// The way from the top of a message to a faulty value, such as `lines[2].totals["tax"]`.
//
// It is collected from the inside out as a failure returns, so good input pays nothing for it.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"

// Start one as `FieldPath p = {.arena = arena};`.
typedef struct FieldPath {
  Arena *arena;
  VECTOR(Str) steps; // The innermost first.
} FieldPath;

// These return false.
bool field_path_add_name(FieldPath *path, Str name) COLD;
bool field_path_add_field(FieldPath *path, const Field *field) COLD;
bool field_path_add_index(FieldPath *path, size_t index) COLD;
bool field_path_add_key(FieldPath *path, Str key) COLD;

// Puts "PATH: " before the message, unless the path is empty.
void field_path_label(const FieldPath *path, Diagnostic *diagnostic);

// The same for each error in the list that is at or after `offset`, or that has no place.
void field_path_label_errors(const FieldPath *path, DiagnosticList list, uint32_t offset);
