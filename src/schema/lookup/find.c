// Name lookup for the file that is being linked, with the records that tools ask for.
#include "schema/lookup/linker.h"

void link_add_reference(Linker *l, const Element *element, Span span) {
  if (l->shared->records_references && span.start != NO_OFFSET)
    VECTOR_PUSH(l->arena, &l->file->references, (Reference){span, element});
}

const Element *link_peek(Linker *l, const Element *scope, Str name, bool types_only) {
  return scope_find(&l->visible, scope, name, types_only).element;
}

static void add_provider(Linker *l, const File *file) {
  FileList *providers = &l->file->providers;
  if (!providers->count || providers->items[providers->count - 1] != file)
    VECTOR_PUSH(l->arena, providers, file);
}

const Element *link_find(Linker *l, const Element *scope, Word name, bool types_only) {
  const Element *found = link_peek(l, scope, name.text, types_only);
  if (!found)
    return NULL;

  link_add_reference(l, found, name.span);
  if (!found->file || found->file == l->file)
    return found;

  if (l->shared->keeps_syntax)
    add_provider(l, found->file);
  return found->file->holes ? NULL : found;
}
