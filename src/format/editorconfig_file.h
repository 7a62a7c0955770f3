// One .editorconfig file: the lines that bear on indentation, each with the section that it is in.
#pragma once

#include "source/source.h"

typedef enum EditorKey {
  KEY_INDENT_STYLE,
  KEY_INDENT_SIZE,
  KEY_TAB_WIDTH,
  EDITOR_KEY_COUNT
} EditorKey;

typedef struct EditorSetting {
  Source *source;
  Str pattern; // The section's name.
  EditorKey key;
  Span value;
  bool has_had_warning;
} EditorSetting;

typedef struct EditorFile {
  bool is_root;
  VECTOR(EditorSetting) settings;
} EditorFile;

// It cannot fail: as in editors, a line that makes no sense is passed over.
EditorFile editor_file_read(Arena *arena, Source *source);

// Whether a section's name covers `path`, which is relative to the file's folder.
bool editor_pattern_matches(Arena *scratch, Str pattern, Str path);
