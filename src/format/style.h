// The little that can be chosen about the layout.
#pragma once

enum { DEFAULT_INDENT_WIDTH = 2, WIDEST_INDENT = 16 };

typedef enum Indentation { INDENT_UNSET, INDENT_SPACES, INDENT_TABS } Indentation;

// A member that is zero is not set, and has its default: two spaces.
typedef struct FormatStyle {
  unsigned indent_width; // In spaces. With tabs, a level is one tab.
  Indentation indentation;
} FormatStyle;

// `first`, with what it leaves open taken from `fallback`. To ask for a width is to ask for spaces,
// unless `first` says otherwise.
static inline FormatStyle format_style_or(FormatStyle first, FormatStyle fallback) {
  if (!first.indentation)
    first.indentation = first.indent_width ? INDENT_SPACES : fallback.indentation;
  if (!first.indent_width)
    first.indent_width = fallback.indent_width;
  return first;
}
