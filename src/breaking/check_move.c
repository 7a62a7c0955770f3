// The rule for a definition that has moved to another file. Its name in the schema is the same, but
// the name of its generated code also depends on the options of the file that holds it:
//
//   lamp.proto:   option java_package = "com.a";  message Lamp {}
//   light.proto:  option java_package = "com.b";  message Lamp {}   // com.a.Lamp is gone.
#include "breaking/checks.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/generated.h"
#include "model/options.h"

typedef enum Fallback { NO_FALLBACK, THE_PACKAGE, THE_CAPITALIZED_PACKAGE } Fallback;

static const struct NamingOption {
  const char *name;
  uint32_t number;
  Fallback fallback;     // What generators use if it is not set.
  const char *separator; // Between the parts of a capitalized package.
} NAMING_OPTIONS[] = {
    {"java_package", OPTION_JAVA_PACKAGE, THE_PACKAGE, NULL},
    {"go_package", OPTION_GO_PACKAGE, NO_FALLBACK, NULL},
    {"csharp_namespace", OPTION_CSHARP_NAMESPACE, THE_CAPITALIZED_PACKAGE, "."},
    {"objc_class_prefix", OPTION_OBJC_CLASS_PREFIX, NO_FALLBACK, NULL},
    {"php_namespace", OPTION_PHP_NAMESPACE, THE_CAPITALIZED_PACKAGE, "\\"},
    {"php_class_prefix", OPTION_PHP_CLASS_PREFIX, NO_FALLBACK, NULL},
    {"ruby_package", OPTION_RUBY_PACKAGE, THE_CAPITALIZED_PACKAGE, "::"},
    {"swift_prefix", OPTION_SWIFT_PREFIX, NO_FALLBACK, NULL},
};

static bool sets_text_option(const File *file, uint32_t number) {
  return text_option(&file->base, number).data != NULL;
}

static Str value_in_force(Arena *arena, const File *file, const struct NamingOption *option) {
  if (sets_text_option(file, option->number) || option->fallback == NO_FALLBACK)
    return text_option(&file->base, option->number);
  if (option->fallback == THE_PACKAGE)
    return file->package->full_name;

  Buffer name = {.arena = arena};
  for (Str rest = file->package->full_name, part; str_split(&rest, '.', &part);) {
    if (name.size)
      buffer_append_text(&name, option->separator);
    name_append_camel_case(&name, part, true);
  }
  return buffer_view(&name);
}

static const char *compare_naming_options(Arena *arena, const File *before, const File *after) {
  FOR_EACH(const struct NamingOption, option, NAMING_OPTIONS, COUNT_OF(NAMING_OPTIONS)) {
    if (!sets_text_option(before, option->number) && !sets_text_option(after, option->number))
      continue;
    const char *what = str_format(arena, "its %s", option->name).data;
    const char *words = describe_new_text(arena, what, value_in_force(arena, before, option),
                                          value_in_force(arena, after, option));
    if (words)
      return words;
  }
  return NULL;
}

// By default Java nests every class in one that is named after the file. To count that for schemas
// that are not meant for Java would forbid every move, which is what the `file` level is for.
static bool has_java_options(const File *file) {
  WireField ignored;
  return sets_text_option(file, OPTION_JAVA_PACKAGE) ||
         sets_text_option(file, OPTION_JAVA_OUTER_CLASSNAME) ||
         options_find(&file->base, OPTION_JAVA_MULTIPLE_FILES, WIRE_VARINT, &ignored);
}

// Empty if its code is in a class of its own, as gRPC's stubs always are.
static Str enclosing_java_class(Arena *arena, const Element *definition) {
  const File *file = definition->file;
  if (definition->kind == KIND_SERVICE &&
      !options_number(&file->base, OPTION_JAVA_GENERIC_SERVICES))
    return STR("");
  if (definition->kind != KIND_FIELD && !java_nests(definition))
    return STR("");
  return java_outer_class(arena, file);
}

static const char *compare_java_class(Arena *arena, const Change *change) {
  if (!has_java_options(change->before->file) && !has_java_options(change->after->file))
    return NULL;
  return describe_new_text(arena, "its enclosing Java class",
                           enclosing_java_class(arena, change->before),
                           enclosing_java_class(arena, change->after));
}

const char *compare_generated_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (change->before->parent->kind != KIND_PACKAGE || change->after->parent->kind != KIND_PACKAGE)
    return NULL;
  const File *before = change->before->file;
  const File *after = change->after->file;
  if (str_equal(before->base.name, after->base.name))
    return NULL;

  const char *words = compare_naming_options(arena, before, after);
  if (!words)
    words = compare_java_class(arena, change);
  if (!words)
    return NULL;
  return str_format(arena, "moved to \"%s\", which %s", after->base.name.data, words).data;
}
