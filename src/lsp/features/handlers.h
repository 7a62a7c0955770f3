// The functions behind the server's table of methods, by the file that holds them.
#pragma once

#include "lsp/features/request.h"

// navigation.c
RequestHandler lsp_definition, lsp_references, lsp_highlights;

// hover.c
RequestHandler lsp_hover;

// symbols.c
RequestHandler lsp_document_symbols, lsp_workspace_symbols;

// rename.c
RequestHandler lsp_prepare_rename, lsp_rename;

// quick_fixes.c
RequestHandler lsp_quick_fixes;

// formatting.c
RequestHandler lsp_formatting;
