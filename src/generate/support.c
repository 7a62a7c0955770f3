// The checks of `supported_features` and of the range of editions.
#include "generate/support.h"

#include "model/element.h"

static void find_optional(void *context, const Element *element) {
  const Field **first = context;
  if (!*first && element->kind == KIND_FIELD && as_field(element)->proto3_optional &&
      !as_field(element)->is_extension)
    *first = as_field(element);
}

const Field *first_proto3_optional(const File *file) {
  const Field *first = NULL;
  if (file->edition == EDITION_PROTO3)
    file_visit(file, find_optional, (void *)&first);
  return first;
}

static bool check_optional(const Generator *generator, const File *file, Reporter *reporter) {
  const Field *field = first_proto3_optional(file);
  return !field ||
         report_failure(
             reporter, element_name_span(&field->base),
             "%s does not support \"optional\" in proto3, which field \"%s\" uses; update "
             "the plugin",
             generator->plugin, element_full_name(reporter->arena, &field->base));
}

static const char *edition_text(Arena *arena, int32_t edition) {
  const char *name = edition_name((Edition)edition);
  return name ? name : str_format(arena, "number %d", edition).data;
}

static bool check_edition(const Generator *generator, const Response *response, const File *file,
                          Reporter *reporter) {
  int32_t edition = (int32_t)file->edition;
  const char *name = edition_text(reporter->arena, edition);
  if (!response->supports_editions)
    return report_failure(
        reporter, NO_SPAN,
        "%s does not support editions, and this file is in edition %s; update the "
        "plugin",
        generator->plugin, name);
  if (edition < response->minimum_edition)
    return report_failure(
        reporter, NO_SPAN, "%s supports no edition before %s, and this file is in edition %s",
        generator->plugin, edition_text(reporter->arena, response->minimum_edition), name);
  if (edition > response->maximum_edition)
    return report_failure(reporter, NO_SPAN,
                          "%s supports no edition after %s, and this file is in edition %s; update "
                          "the plugin",
                          generator->plugin,
                          edition_text(reporter->arena, response->maximum_edition), name);
  return true;
}

bool support_check(const Generator *generator, const Response *response, FileList inputs,
                   bool allows_any_edition, Reporter *reporter) {
  bool is_supported = true;
  for (size_t i = 0; i < inputs.count && is_supported; i++) {
    const File *file = inputs.items[i];
    Reporter *in_file = REPORTER_FOR(reporter, file->source);
    if (file->edition < EDITION_2023)
      is_supported = response->supports_proto3_optional || check_optional(generator, file, in_file);
    else if (!allows_any_edition && !file_name_skips_edition_checks(file->base.name))
      is_supported = check_edition(generator, response, file, in_file);
  }
  return is_supported;
}
