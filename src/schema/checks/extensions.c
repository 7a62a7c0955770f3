// Extensions, and the declarations by which a message says who may extend it.
#include "base/ascii.h"
#include "schema/checks/checks.h"
#include "source/builtin.h"

enum {
  DECLARED_NUMBER = 1,
  DECLARED_NAME,
  DECLARED_TYPE,
  DECLARED_RESERVED = 5,
  DECLARED_REPEATED
};
enum { VERIFICATION_DECLARATION = 0 };

typedef struct Declaration {
  int32_t number;
  Str full_name, type; // The data is NULL if not given.
  bool is_reserved, is_repeated;
} Declaration;

static bool next_declaration(WireReader *options, Declaration *declaration) {
  WireField record;
  do {
    if (!wire_next(options, &record))
      return false;
  } while (record.number != OPTION_DECLARATION || record.type != WIRE_BYTES);

  *declaration = (Declaration){0};
  WireReader reader = {.rest = record.bytes};
  for (WireField part; wire_next(&reader, &part);) {
    if (part.number == DECLARED_NUMBER)
      declaration->number = (int32_t)part.value;
    else if (part.number == DECLARED_NAME)
      declaration->full_name = part.bytes;
    else if (part.number == DECLARED_TYPE)
      declaration->type = part.bytes;
    else if (part.number == DECLARED_RESERVED)
      declaration->is_reserved = part.value;
    else if (part.number == DECLARED_REPEATED)
      declaration->is_repeated = part.value;
  }
  return true;
}

static bool is_absolute_name(Str name) {
  for (size_t i = 1; i < name.size; i++) {
    bool is_single_dot = name.data[i] == '.' && name.data[i - 1] != '.';
    if (!is_single_dot && !ascii_is_word(name.data[i]))
      return false;
  }
  return str_starts_with(name, STR(".")) && !str_ends_with(name, STR("."));
}

static bool is_scalar_name(Str type) {
  return str_is(type, "enum") || (type_by_keyword(type) && !str_is(type, "group"));
}

static const char *declaration_fault(Linker *l, const Declaration *declaration, const Range *range,
                                     IntMap *numbers, StrMap *names) {
  if (declaration->number < range->first || declaration->number > range->last)
    return "is outside this range; declare it on the range that has it";
  if (int_map_add(l->scratch, numbers, (uint32_t)declaration->number, range))
    return "is declared twice; remove one";

  if (!declaration->full_name.data && !declaration->type.data && declaration->is_reserved)
    return NULL;
  if (!declaration->full_name.data || !declaration->type.data)
    return "needs both a full_name and a type, or else neither and \"reserved: true\"";

  if (!is_absolute_name(declaration->full_name))
    return "needs a full_name with a leading dot, such as \".shop.coupon\"";
  if (str_map_add(l->scratch, names, declaration->full_name, range))
    return "is declared with a full_name that another number has; change one";
  if (!is_scalar_name(declaration->type) && !is_absolute_name(declaration->type))
    return "needs a scalar type, or one with a leading dot, such as \".shop.Coupon\"";
  return NULL;
}

void check_declarations(Linker *l, const Message *message) {
  const Extensibility *extensibility = message->extensibility;
  StrMap names = {0};
  for (uint32_t i = 0; i < extensibility->ranges.count; i++) {
    const Range *range = &extensibility->ranges.items[i];
    const Element *element = &extensibility->range_elements[i];
    IntMap numbers = {0};
    WireReader options = {.rest = options_retained(element)};
    for (Declaration declaration; next_declaration(&options, &declaration);) {
      const char *fault = declaration_fault(l, &declaration, range, &numbers, &names);
      if (fault)
        report_error(l->reporter, range->span, "extension number %d %s", (int)declaration.number,
                     fault);
    }

    if (numbers.count && options_number(element, OPTION_VERIFICATION) != VERIFICATION_DECLARATION)
      link_option_error(l, element, "verification",
                        "a range with declarations cannot be UNVERIFIED; remove this");
  }
}

// The declarations of a range by number, read once for each file that extends it.
static const IntMap *declarations_of(Linker *l, const Element *range) {
  void **slot = int_map_slot(l->scratch, &l->declarations, (uintptr_t)range);
  if (!*slot) {
    IntMap *by_number = *slot = ARENA_NEW(l->scratch, IntMap);
    WireReader options = {.rest = options_retained(range)};
    for (Declaration read; next_declaration(&options, &read);) {
      Declaration *kept = ARENA_NEW(l->scratch, Declaration);
      *kept = read;
      int_map_add(l->scratch, by_number, (uint32_t)read.number, kept);
    }
  }
  return *slot;
}

static const char *mismatch_with_declaration(Linker *l, const Field *extension,
                                             const Declaration *declaration) {
  if (!declaration)
    return "is not declared; add a declaration to its range";
  if (declaration->is_reserved)
    return "is declared as reserved; choose another";

  Str name = str_format(l->scratch, ".%s", link_name(l, &extension->base));
  Str type = extension->named_type
                 ? str_format(l->scratch, ".%s", link_name(l, extension->named_type))
                 : TYPE_NAMES[extension->type];

  if (declaration->full_name.size && !str_equal(declaration->full_name, name))
    return str_format(l->scratch, "is declared for \"%.*s\", not \"%s\"",
                      STR_ARG(declaration->full_name), name.data)
        .data;
  if (declaration->type.size && extension->type && !str_equal(declaration->type, type))
    return str_format(l->scratch, "is declared with type \"%.*s\", not \"%s\"",
                      STR_ARG(declaration->type), type.data)
        .data;
  if (declaration->is_repeated != field_is_repeated(extension))
    return declaration->is_repeated ? "is declared as repeated; add \"repeated\""
                                    : "is not declared as repeated; remove \"repeated\"";
  return NULL;
}

static bool is_options_message(const Message *message) {
  if (message->base.parent->kind != KIND_PACKAGE)
    return false;
  Str package = as_package(message->base.parent)->full_name;
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++)
    if (str_equal(message->base.name, OPTIONS_LAYOUTS[kind].message_name))
      return str_is(package, "google.protobuf") || str_is(package, "proto2");
  return false;
}

static void check_against_declarations(Linker *l, const Field *extension, const Range *range) {
  const Message *extendee = field_owner(extension);
  const Extensibility *extensibility = extendee->extensibility;
  const Element *element = &extensibility->range_elements[range - extensibility->ranges.items];
  if (!element->options || l->shared->ignores_declarations || is_options_message(extendee) ||
      str_is(extendee->base.file->base.name, DESCRIPTOR_PROTO_NAME))
    return;

  const IntMap *declarations = declarations_of(l, element);
  WireField verification;
  if (!declarations->count &&
      !(options_find(element, OPTION_VERIFICATION, WIRE_VARINT, &verification) &&
        verification.value == VERIFICATION_DECLARATION))
    return;

  const char *fault = mismatch_with_declaration(
      l, extension, int_map_get(declarations, (uint32_t)extension->number));
  if (!fault)
    return;

  Diagnostic *error = report_error(l->reporter, field_syntax(extension)->number_span,
                                   "extension number %d of \"%s\" %s", (int)extension->number,
                                   link_name(l, &extendee->base), fault);
  link_note(l, error, element, "the declarations are here");
}

// Clashes with other files are only warnings, and are found in schema/cross_file.c.
static void check_number_is_unique(Linker *l, const Field *extension) {
  // The newest claim comes first, so this finds the one just before.
  const Binding *claim =
      message_extension_claims(field_owner(extension), (uint32_t)extension->number);
  while (claim->element != &extension->base)
    claim = claim->next;

  do
    claim = claim->next;
  while (claim && claim->element->file != l->file);
  if (!claim)
    return;

  Diagnostic *error =
      report_error(l->reporter, field_syntax(extension)->number_span,
                   "extension number %d of \"%s\" is used twice; choose another",
                   (int)extension->number, link_name(l, &field_owner(extension)->base));
  report_note(l->reporter, error, l->file->source,
              field_syntax(as_field(claim->element))->number_span, "\"%s\" has it already",
              claim->element->name.data);
}

static void check_number(Linker *l, const Field *extension) {
  const Message *extendee = field_owner(extension);
  const Extensibility *extensibility = extendee->extensibility;
  const Range *range =
      extensibility ? ranges_find(&extensibility->ranges, extension->number) : NULL;
  if (range) {
    check_number_is_unique(l, extension);
    check_against_declarations(l, extension, range);
  } else if (extension->number > 0) {
    Diagnostic *error = report_error(l->reporter, field_syntax(extension)->number_span,
                                     "\"%s\" has no extension range with the number %d",
                                     link_name(l, &extendee->base), (int)extension->number);
    if (extensibility)
      link_note(l, error, &extensibility->range_elements[0],
                "its ranges start here; use a number in one");
    else
      link_note(l, error, &extendee->base, "it needs an \"extensions\" statement to be extended");
  }
}

void check_extension(Linker *l, const Field *extension) {
  const Decl *block = l->extend_blocks.items[l->extensions_checked++];
  const Message *extendee = field_owner(extension);
  Span type = field_syntax(extension)->type.name.span;

  if (extension->is_required)
    report_error(l->reporter, type, "an extension cannot be required; make it optional");
  if (!extendee)
    return;

  check_number(l, extension);
  if (extendee->is_message_set && extension->type &&
      (extension->type != TYPE_MESSAGE || extension->is_delimited || field_is_repeated(extension)))
    report_error(l->reporter, type,
                 "an extension of a message set must be a single, length-prefixed message");

  // The rest is about the block as a whole, and is checked at its first field.
  if (block->children != extension->base.decl)
    return;
  if (l->file->edition == EDITION_PROTO3 && !is_options_message(extendee))
    report_error(l->reporter, block->name.span,
                 "proto3 can extend only the options messages; to extend \"%s\", use proto2 or "
                 "editions",
                 link_name(l, &extendee->base));
  if (l->file->is_lite && !extendee->base.file->is_lite)
    report_error(l->reporter, block->name.span,
                 "a file for the lite runtime cannot extend \"%s\", whose file is not; remove "
                 "optimize_for, or move this block",
                 link_name(l, &extendee->base));
}
