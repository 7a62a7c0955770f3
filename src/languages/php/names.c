// PHP's names.
#include "languages/php/names.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "model/descriptor_numbers.h"

// What a file's options and package add up to.
typedef struct FileNames {
  Str space; // Empty, or with a backslash at the end.
  Str class_prefix;
  Str metadata_class; // Empty until it is asked for.
} FileNames;

// ---- Reserved words ----

static const char *const KEYWORDS[] = {
    "ABSTRACT",  "AND",        "ARRAY",   "AS",         "BREAK",    "CALLABLE",     "CASE",
    "CATCH",     "CLASS",      "CLONE",   "CONST",      "CONTINUE", "DECLARE",      "DEFAULT",
    "DIE",       "DO",         "ECHO",    "ELSE",       "ELSEIF",   "EMPTY",        "ENDDECLARE",
    "ENDFOR",    "ENDFOREACH", "ENDIF",   "ENDSWITCH",  "ENDWHILE", "EVAL",         "EXIT",
    "EXTENDS",   "FINAL",      "FINALLY", "FN",         "FOR",      "FOREACH",      "FUNCTION",
    "GLOBAL",    "GOTO",       "IF",      "IMPLEMENTS", "INCLUDE",  "INCLUDE_ONCE", "INSTANCEOF",
    "INSTEADOF", "INTERFACE",  "ISSET",   "LIST",       "MATCH",    "NAMESPACE",    "NEW",
    "OR",        "PRINT",      "PRIVATE", "PROTECTED",  "PUBLIC",   "REQUIRE",      "REQUIRE_ONCE",
    "RETURN",    "STATIC",     "SWITCH",  "THROW",      "TRAIT",    "TRY",          "UNSET",
    "USE",       "VAR",        "WHILE",   "XOR",        "YIELD"};

// No class may have these names either, but a constant may.
static const char *const TYPE_WORDS[] = {"BOOL",     "FALSE", "FLOAT",  "INT",    "ITERABLE",
                                         "MIXED",    "NEVER", "NULL",   "OBJECT", "PARENT",
                                         "READONLY", "SELF",  "STRING", "TRUE",   "VOID"};

enum { LONGEST_RESERVED_WORD = sizeof "INCLUDE_ONCE" - 1 };

static bool is_among_ignoring_case(Str name, const char *const *words, size_t count) {
  if (name.size > LONGEST_RESERVED_WORD)
    return false;
  char raised[LONGEST_RESERVED_WORD];
  for (size_t i = 0; i < name.size; i++)
    raised[i] = ascii_upper(name.data[i]);
  return is_among_sorted((Str){raised, name.size}, words, count);
}

static bool is_keyword(Str name) {
  return is_among_ignoring_case(name, KEYWORDS, COUNT_OF(KEYWORDS));
}

// What goes before `name` to make it fit for a class or a namespace.
static Str reserved_prefix(const File *file, Str name) {
  bool is_unfit = !name.size || ascii_is_digit(name.data[0]) || is_keyword(name) ||
                  is_among_ignoring_case(name, TYPE_WORDS, COUNT_OF(TYPE_WORDS));
  if (!is_unfit)
    return STR("");
  return str_is(file->package->full_name, "google.protobuf") ? STR("GPB") : STR("PB");
}

Str php_constant(Arena *arena, const EnumValue *value) {
  Str name = value->base.name;
  return is_keyword(name) ? FILL(arena, "PB%1", name) : name;
}

Str php_camel_case(Arena *arena, Str name) {
  char *result = arena_alloc(arena, name.size + 1);
  size_t size = 0;
  bool starts_word = true;
  for (size_t i = 0; i < name.size; i++) {
    char c = name.data[i];
    if (ascii_is_letter(c) && starts_word)
      result[size++] = ascii_upper(c);
    else if (ascii_is_letter(c) || ascii_is_digit(c))
      result[size++] = c;
    starts_word = !ascii_is_letter(c);
  }
  return (Str){result, size};
}

// ---- Options ----

static bool is_name(Str text) {
  for (size_t i = 0; i < text.size; i++)
    if ((uint8_t)text.data[i] < 0x80 && !ascii_is_word(text.data[i]))
      return false;
  return text.size && !ascii_is_digit(text.data[0]) && utf8_is_valid(text);
}

// The value goes into the code unquoted, and into the names of files.
static Str checked_namespace(FileGeneration *g, const File *file, const char *option, Str value) {
  Str trimmed = str_without(value, STR("\\"));
  if (str_ends_with(trimmed, STR("\\")))
    trimmed.size--;
  if (!trimmed.size)
    return trimmed;

  for (Str rest = trimmed, part; str_split(&rest, '\\', &part);) {
    if (!is_name(part)) {
      report_error(REPORTER_FOR(g->reporter, file->source), NO_SPAN,
                   "%s \"%.*s\" does not name a PHP namespace; write it like \"Shop\\\\V1\"",
                   option, STR_ARG(value));
      break;
    }
  }
  return FILL(g->scratch, "%1\\", trimmed);
}

static Str namespace_of_package(Arena *arena, const File *file) {
  Printer space = {.text.arena = arena};
  for (Str rest = file->package->full_name, part; rest.size && str_split(&rest, '.', &part);)
    PRINT(&space, "%1%2%3\\", reserved_prefix(file, part), upper_case(arena, str_take(part, 1)),
          str_drop(part, 1));
  return buffer_view(&space.text);
}

static FileNames *names_of(FileGeneration *g, const File *file) {
  FileNames *names = int_map_get(&g->file_names, (uintptr_t)file);
  if (names)
    return names;
  names = ARENA_NEW(g->scratch, FileNames);
  int_map_add(g->scratch, &g->file_names, (uintptr_t)file, names);

  Str option = file_text_option(file, OPTION_PHP_NAMESPACE);
  names->space = option.data ? checked_namespace(g, file, "php_namespace", option)
                             : namespace_of_package(g->scratch, file);

  names->class_prefix = file_text_option(file, OPTION_PHP_CLASS_PREFIX);
  if (names->class_prefix.size && !is_name(names->class_prefix))
    report_error(REPORTER_FOR(g->reporter, file->source), NO_SPAN,
                 "php_class_prefix \"%.*s\" cannot start the name of a PHP class; use letters, "
                 "then letters or digits",
                 STR_ARG(names->class_prefix));
  return names;
}

// ---- Classes ----

Str php_class(FileGeneration *g, const Element *definition) {
  const FileNames *names = names_of(g, definition->file);
  Str name = definition->name;
  Str prefix =
      names->class_prefix.size ? names->class_prefix : reserved_prefix(definition->file, name);
  if (definition->parent->kind == KIND_PACKAGE)
    return FILL(g->scratch, "%1%2%3", names->space, prefix, name);
  return FILL(g->scratch, "%1\\%2%3", php_class(g, definition->parent), prefix, name);
}

Str php_metadata_class(FileGeneration *g, const File *file) {
  FileNames *names = names_of(g, file);
  if (names->metadata_class.size)
    return names->metadata_class;

  Printer full_name = {.text.arena = g->scratch};
  Str path = file_stem(file);
  Str option = file_text_option(file, OPTION_PHP_METADATA_NAMESPACE);
  if (option.data) {
    PRINT(&full_name, "%1", checked_namespace(g, file, "php_metadata_namespace", option));
    path = str_after_last(path, '/');
  } else {
    PRINT(&full_name, "GPBMetadata\\");
  }

  for (Str part; str_split(&path, '/', &part);) {
    Str name = php_camel_case(g->scratch, part);
    PRINT(&full_name, path.data ? "%1%2\\" : "%1%2", reserved_prefix(file, name), name);
  }
  names->metadata_class = buffer_view(&full_name.text);
  return names->metadata_class;
}
