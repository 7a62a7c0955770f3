// A custom option is an extension of one of the options messages of descriptor.proto.
#include "breaking/custom_option.h"

#include "base/suggest.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

// The kind of element that an extension is an option of; KIND_PACKAGE, which has none, otherwise.
static ElementKind target_kind(const Field *extension) {
  const Element *extendee = &field_owner(extension)->base;
  if (!str_is(extendee->file->package->full_name, "google.protobuf"))
    return KIND_PACKAGE;
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++)
    if (str_equal(extendee->name, OPTIONS_LAYOUTS[kind].message_name))
      return kind;
  return KIND_PACKAGE;
}

static const Field *find_option(const Schema *schema, Str name) {
  const Element *found = schema_find(schema, name);
  if (!found || !element_is_extension(found) || target_kind(as_field(found)) == KIND_PACKAGE)
    return NULL;
  return as_field(found);
}

CustomOption custom_option_find(const Schema *before, const Schema *after, Str name) {
  if (str_starts_with(name, STR("(")) && str_ends_with(name, STR(")")))
    name = str_drop(str_take(name, name.size - 1), 1);
  name = str_without(name, STR("."));
  return (CustomOption){name, find_option(before, name), find_option(after, name)};
}

bool custom_option_is_for(const CustomOption *option, ElementKind kind) {
  return (!option->before || target_kind(option->before) == kind) &&
         (!option->after || target_kind(option->after) == kind);
}

const char *custom_option_suggest(Arena *arena, const Schema *schema, Str name) {
  Suggestion suggestion = {.typed = name};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count) {
    FOR_EACH(const Field *const, extension, (*file)->all_extensions.items,
             (*file)->all_extensions.count) {
      if (target_kind(*extension) == KIND_PACKAGE)
        continue;
      Str full_name = str_from(element_full_name(arena, &(*extension)->base));
      if (str_equal((*extension)->base.name, name)) // Its package was left out.
        return suggest_phrase(arena, &(Suggestion){.best = full_name});
      suggest_offer(&suggestion, full_name);
    }
  }
  return suggest_phrase(arena, &suggestion);
}
