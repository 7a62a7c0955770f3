// Reads a FileDescriptorProto into the syntax tree that the parser would have made of its source,
// so that files from a descriptor set pass through the same linker and checks.
//
//   field { name: "id" number: 1 type: TYPE_INT64 oneof_index: 0 }
//
// becomes the AstField of `int64 id = 1;`. The tree differs from a parsed one in that it has no
// spans, its options stay encoded, a field names its oneof by index, and map entries and synthetic
// oneofs are already spelled out. What a descriptor can say but source cannot is refused here.
//
// Each descriptor is scanned once for its singular fields (`Fields`), and again for each repeated
// field that it has (`read_each`). `tail` points at the link where the next declaration goes.
#include "descriptor/read.h"

#include "base/ascii.h"
#include "descriptor/read_options.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/options.h"

typedef struct Reader {
  Arena *arena;
  Reporter *reporter;
  AstFile *file;
  unsigned depth;
} Reader;

// The singular fields of one descriptor, by number.
typedef struct Fields {
  Str all;
  uint32_t has_text, has_number; // A bit for each number. The arrays are unset elsewhere.
  Str texts[FIELD_PROTO3_OPTIONAL + 1];
  int32_t numbers[FIELD_PROTO3_OPTIONAL + 1];
} Fields;

typedef void ItemReader(Reader *r, Decl ***tail, const Fields *item);

static void read_message(Reader *r, Decl ***tail, const Fields *fields);

// The index has checked that the bytes are well formed.
static void read_fields(Str bytes, Fields *fields) {
  fields->all = bytes;
  fields->has_text = fields->has_number = 0;

  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number >= COUNT_OF(fields->texts))
      continue;

    if (field.type == WIRE_BYTES) {
      fields->texts[field.number] = field.bytes;
      fields->has_text |= UINT32_C(1) << field.number;
    } else if (field.type == WIRE_VARINT) {
      fields->numbers[field.number] = (int32_t)field.value;
      fields->has_number |= UINT32_C(1) << field.number;
    }
  }
}

// The data is NULL if it is absent.
static Str text_of(const Fields *fields, uint32_t number) {
  return fields->has_text >> number & 1 ? fields->texts[number] : (Str){0};
}

static bool has_number(const Fields *fields, uint32_t number) {
  return fields->has_number >> number & 1;
}

static int32_t number_of(const Fields *fields, uint32_t number) {
  return has_number(fields, number) ? fields->numbers[number] : 0;
}

static bool next_item(WireReader *reader, uint32_t number, Str *item) {
  for (WireField field; wire_next(reader, &field);) {
    if (field.number == number && field.type == WIRE_BYTES) {
      *item = field.bytes;
      return true;
    }
  }
  return false;
}

static void read_each(Reader *r, Decl ***tail, const Fields *owner, uint32_t number,
                      ItemReader *read) {
  WireReader reader = {.rest = owner->all};
  for (Str bytes; text_of(owner, number).data && next_item(&reader, number, &bytes);) {
    Fields item;
    read_fields(bytes, &item);
    read(r, tail, &item);
  }
}

static Word word_of(Str text) {
  return (Word){text, NO_SPAN};
}

static void *add_decl(Reader *r, Decl ***tail, DeclKind kind, size_t size, Str name) {
  Decl *decl = arena_zeroed(r->arena, size);
  *decl = (Decl){.kind = kind, .span = NO_SPAN, .name = word_of(name)};
  **tail = decl;
  *tail = &decl->next;
  return decl;
}

// Unlike in source, a name may start with a digit, as the entry of a map called `_1` does.
static void check_name(Reader *r, Str name, const char *noun) {
  // Counted without a branch, since underscores are unpredictable.
  size_t valid_count = 0;
  FOR_EACH(const char, c, name.data, name.size)
    valid_count += (size_t)(ascii_is_letter(*c) + ascii_is_digit(*c) + (*c == '_'));
  if (!name.size || valid_count < name.size)
    report_error(r->reporter, NO_SPAN, "\"%.*s\" is not a valid %s name", STR_ARG(name), noun);
}

static void read_options(Reader *r, Decl *decl, const Fields *fields, ElementKind kind) {
  uint32_t number = OPTIONS_LAYOUTS[kind].number;
  if (!text_of(fields, number).data)
    return;

  Buffer merged = {.arena = r->arena};
  WireReader reader = {.rest = fields->all};
  for (Str part; next_item(&reader, number, &part);)
    buffer_append(&merged, part);

  descriptor_read_options(r->arena, r->reporter, buffer_finish(&merged), decl);
  r->file->has_options = true;
}

static void *add_element(Reader *r, Decl ***tail, DeclKind decl_kind, size_t size,
                         const Fields *fields, ElementKind kind) {
  Decl *decl = add_decl(r, tail, decl_kind, size, text_of(fields, DESCRIPTOR_NAME));
  check_name(r, decl->name.text, KIND_NOUNS[kind]);
  read_options(r, decl, fields, kind);
  return decl;
}

static Visibility visibility_of(int32_t number) {
  return number == VISIBILITY_LOCAL || number == VISIBILITY_EXPORT ? (Visibility)number
                                                                   : VISIBILITY_UNSET;
}

static AstOption *pseudo_option(Reader *r, OptionRole role, Str text) {
  if (!text.data)
    return NULL;
  AstOption *option = ARENA_NEW(r->arena, AstOption);
  *option = (AstOption){
      .name_span = NO_SPAN,
      .span = NO_SPAN,
      .role = role,
      .value = {.text = text, .span = NO_SPAN, .token_start = NO_OFFSET, .kind = VALUE_STRING}};
  return option;
}

static const char *field_fault(const Reader *r, const AstField *field, const Fields *fields,
                               bool is_extension) {
  FieldType type = field->type.type;
  bool needs_name = !type || type == TYPE_GROUP || type == TYPE_MESSAGE || type == TYPE_ENUM;
  if (needs_name ? !field->type.name.text.size : field->type.name.text.data != NULL)
    return needs_name ? "has no type_name" : "has a scalar type and a type_name";
  if (is_extension != (text_of(fields, FIELD_EXTENDEE).data != NULL))
    return is_extension ? "has no extendee" : "has an extendee, but is not an extension";
  if (has_number(fields, FIELD_ONEOF_INDEX) &&
      (is_extension || field->oneof_index < 0 || field->label > LABEL_OPTIONAL))
    return "cannot be in the oneof that it names";
  if (field->proto3_optional &&
      (r->file->edition != EDITION_PROTO3 || (!is_extension && field->oneof_index < 0)))
    return "is proto3_optional, which needs proto3 and a oneof of its own";
  if (r->file->edition >= EDITION_2023 && (field->label == LABEL_REQUIRED || type == TYPE_GROUP))
    return "is required or a group, which editions express with features";
  return NULL;
}

static void read_any_field(Reader *r, Decl ***tail, const Fields *fields, bool is_extension) {
  AstField *field = add_element(r, tail, DECL_FIELD, sizeof *field, fields, KIND_FIELD);
  int32_t label = number_of(fields, FIELD_LABEL);
  int32_t type = number_of(fields, FIELD_TYPE);
  field->label = label > 0 && label <= LABEL_REPEATED ? (Label)label : LABEL_NONE;
  field->type.type = type > 0 && type < TYPE_COUNT ? (FieldType)type : TYPE_UNRESOLVED;
  field->type.name = word_of(text_of(fields, FIELD_TYPE_NAME));
  field->number = number_of(fields, FIELD_NUMBER);
  field->label_span = field->number_span = NO_SPAN;

  field->oneof_index =
      has_number(fields, FIELD_ONEOF_INDEX) ? number_of(fields, FIELD_ONEOF_INDEX) : -1;
  field->proto3_optional = number_of(fields, FIELD_PROTO3_OPTIONAL);
  field->default_value = pseudo_option(r, ROLE_DEFAULT, text_of(fields, FIELD_DEFAULT));
  field->json_name = pseudo_option(r, ROLE_JSON_NAME, text_of(fields, FIELD_JSON_NAME));
  const char *fault = field_fault(r, field, fields, is_extension);
  if (fault)
    report_error(r->reporter, NO_SPAN, "field \"%.*s\" %s", STR_ARG(field->decl.name.text), fault);
}

static void read_field(Reader *r, Decl ***tail, const Fields *fields) {
  read_any_field(r, tail, fields, false);
}

static void read_extension(Reader *r, Decl ***tail, const Fields *fields) {
  Decl *block = add_decl(r, tail, DECL_EXTEND, sizeof *block, text_of(fields, FIELD_EXTENDEE));
  Decl **inside = &block->children;
  read_any_field(r, &inside, fields, true);
}

static void read_oneof(Reader *r, Decl ***tail, const Fields *fields) {
  add_element(r, tail, DECL_ONEOF, sizeof(Decl), fields, KIND_ONEOF);
}

static Decl *add_range(Reader *r, Decl ***tail, DeclKind kind, const Fields *fields,
                       bool is_exclusive) {
  AstRanges *statement = add_decl(r, tail, kind, sizeof *statement, STR(""));
  int32_t end = number_of(fields, RANGE_END);
  statement->ranges = ARENA_NEW(r->arena, AstRange);
  *statement->ranges = (AstRange){.first = number_of(fields, RANGE_START),
                                  .last = end - (is_exclusive && end > INT32_MIN),
                                  .span = NO_SPAN};
  return &statement->decl;
}

static void read_extension_range(Reader *r, Decl ***tail, const Fields *fields) {
  read_options(r, add_range(r, tail, DECL_EXTENSIONS, fields, true), fields, KIND_EXTENSION_RANGE);
}

static void read_message_reservation(Reader *r, Decl ***tail, const Fields *fields) {
  add_range(r, tail, DECL_RESERVED, fields, true);
}

static void read_enum_reservation(Reader *r, Decl ***tail, const Fields *fields) {
  add_range(r, tail, DECL_RESERVED, fields, false);
}

static void read_reserved_names(Reader *r, Decl ***tail, const Fields *fields, uint32_t number) {
  WireReader reader = {.rest = fields->all};
  for (Str name; text_of(fields, number).data && next_item(&reader, number, &name);) {
    AstRanges *statement = add_decl(r, tail, DECL_RESERVED, sizeof *statement, STR(""));
    statement->names = ARENA_NEW(r->arena, AstName);
    statement->names->word = word_of(name);
  }
}

static void read_enum_value(Reader *r, Decl ***tail, const Fields *fields) {
  AstEnumValue *value =
      add_element(r, tail, DECL_ENUM_VALUE, sizeof *value, fields, KIND_ENUM_VALUE);
  value->number = number_of(fields, ENUM_VALUE_NUMBER);
  value->number_span = NO_SPAN;
}

static void read_enum(Reader *r, Decl ***tail, const Fields *fields) {
  Decl *decl = add_element(r, tail, DECL_ENUM, sizeof *decl, fields, KIND_ENUM);
  decl->visibility = visibility_of(number_of(fields, ENUM_VISIBILITY));
  Decl **inside = &decl->children;
  read_each(r, &inside, fields, ENUM_VALUE, read_enum_value);
  read_each(r, &inside, fields, ENUM_RESERVED_RANGE, read_enum_reservation);
  read_reserved_names(r, &inside, fields, ENUM_RESERVED_NAME);
}

// Source can only say oneofs whose fields stand together, with the synthetic ones last.
static void check_oneofs(Reader *r, const Decl *message) {
  typedef enum { EMPTY, REAL, SYNTHETIC } OneofUse;
  int32_t count = 0;
  FOR_EACH_LINKED(const Decl, decl, message->children)
    if (decl->kind == DECL_ONEOF)
      count++;
  OneofUse *uses = ARENA_ARRAY(r->arena, OneofUse, (size_t)count);

  bool is_valid = true;
  int32_t previous = -1;
  FOR_EACH_LINKED(const Decl, decl, message->children) {
    const AstField *field = decl->kind == DECL_FIELD ? as_ast_field(decl) : NULL;
    int32_t index = field ? field->oneof_index : -1;
    is_valid &= index < count;
    if (index >= 0 && index < count) {
      is_valid &=
          !uses[index] || (index == previous && uses[index] == REAL && !field->proto3_optional);
      uses[index] = field->proto3_optional ? SYNTHETIC : REAL;
    }
    previous = index;
  }

  for (int32_t i = 1; i < count; i++)
    is_valid &= uses[i - 1] != SYNTHETIC || uses[i] != REAL;
  if (!is_valid)
    report_error(r->reporter, NO_SPAN,
                 "the oneofs of message \"%.*s\" are malformed; each one's fields must stand "
                 "together, and those of proto3 optional fields must come last",
                 STR_ARG(message->name.text));
}

static void read_message(Reader *r, Decl ***tail, const Fields *fields) {
  Decl *decl = add_element(r, tail, DECL_MESSAGE, sizeof *decl, fields, KIND_MESSAGE);
  if (r->depth == DEEPEST_MESSAGE) {
    report_error(r->reporter, NO_SPAN, "messages are nested too deeply; the limit is %d levels",
                 DEEPEST_MESSAGE);
    return;
  }
  decl->visibility = visibility_of(number_of(fields, MESSAGE_VISIBILITY));
  Decl **inside = &decl->children;
  r->depth++;

  read_each(r, &inside, fields, MESSAGE_ONEOF, read_oneof);
  read_each(r, &inside, fields, MESSAGE_FIELD, read_field);
  check_oneofs(r, decl);
  read_each(r, &inside, fields, MESSAGE_NESTED, read_message);
  read_each(r, &inside, fields, MESSAGE_ENUM, read_enum);
  read_each(r, &inside, fields, MESSAGE_EXTENSION_RANGE, read_extension_range);
  read_each(r, &inside, fields, MESSAGE_EXTENSION, read_extension);
  read_each(r, &inside, fields, MESSAGE_RESERVED_RANGE, read_message_reservation);
  read_reserved_names(r, &inside, fields, MESSAGE_RESERVED_NAME);

  r->depth--;
}

static void read_method(Reader *r, Decl ***tail, const Fields *fields) {
  AstMethod *method = add_element(r, tail, DECL_METHOD, sizeof *method, fields, KIND_METHOD);
  method->request = (AstMethodType){word_of(text_of(fields, METHOD_REQUEST)),
                                    number_of(fields, METHOD_STREAMS_REQUEST), NO_SPAN};
  method->response = (AstMethodType){word_of(text_of(fields, METHOD_RESPONSE)),
                                     number_of(fields, METHOD_STREAMS_RESPONSE), NO_SPAN};
}

static void read_service(Reader *r, Decl ***tail, const Fields *fields) {
  Decl *decl = add_element(r, tail, DECL_SERVICE, sizeof *decl, fields, KIND_SERVICE);
  Decl **inside = &decl->children;
  read_each(r, &inside, fields, SERVICE_METHOD, read_method);
}

typedef VECTOR(AstImport *) ImportList;

static void mark_import(Reader *r, const ImportList *imports, uint32_t number, uint64_t index) {
  if (imports->items && index < imports->count)
    imports->items[index]->kind = number == FILE_PUBLIC_DEPENDENCY ? IMPORT_PUBLIC : IMPORT_WEAK;
  else
    report_error(r->reporter, NO_SPAN,
                 "it marks an import that it does not have as public or weak");
}

static void read_imports(Reader *r, Decl ***tail, const Fields *fields) {
  ImportList imports = {0};
  WireReader reader = {.rest = fields->all};
  for (Str name; next_item(&reader, FILE_DEPENDENCY, &name);)
    VECTOR_PUSH(r->arena, &imports, add_decl(r, tail, DECL_IMPORT, sizeof(AstImport), name));

  reader.rest = fields->all;
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number == FILE_OPTION_DEPENDENCY && field.type == WIRE_BYTES) {
      AstImport *import = add_decl(r, tail, DECL_IMPORT, sizeof *import, field.bytes);
      import->kind = IMPORT_OPTION;
      if (r->file->edition < EDITION_2024)
        report_error(r->reporter, NO_SPAN,
                     "it has option imports, which need edition 2024 or later");
    } else if (field.number == FILE_PUBLIC_DEPENDENCY || field.number == FILE_WEAK_DEPENDENCY) {
      if (field.type == WIRE_VARINT)
        mark_import(r, &imports, field.number, field.value);
      while (field.type == WIRE_BYTES && wire_take_number(&field.bytes, WIRE_VARINT, &field.value))
        mark_import(r, &imports, field.number, field.value);
    }
  }
}

static void read_edition(Reader *r, const Fields *fields) {
  Str syntax = text_of(fields, FILE_SYNTAX);
  Edition edition = (Edition)number_of(fields, FILE_EDITION);
  r->file->edition = str_is(syntax, "proto3") ? EDITION_PROTO3 : EDITION_PROTO2;

  if (edition >= EDITION_PROTO2 && edition_name(edition))
    r->file->edition = edition;
  else if (edition || str_is(syntax, "editions"))
    report_error(r->reporter, NO_SPAN, "its edition, number %d, is unknown", (int)edition);
  else if (syntax.size && !str_is(syntax, "proto2") && !str_is(syntax, "proto3"))
    report_error(r->reporter, NO_SPAN, "its syntax, \"%.*s\", is unknown", STR_ARG(syntax));
}

AstFile *descriptor_read_file(Arena *arena, Str bytes, Reporter *reporter) {
  AstFile *file = ARENA_NEW(arena, AstFile);
  Reader *r = &(Reader){arena, reporter, file, 0};
  Fields fields;
  read_fields(bytes, &fields);
  file->decl.span = file->decl.name.span = NO_SPAN;
  read_edition(r, &fields);
  read_options(r, &file->decl, &fields, KIND_FILE);

  Decl **tail = &file->decl.children;
  Str package = text_of(&fields, FILE_PACKAGE);
  if (package.size) {
    file->package = add_decl(r, &tail, DECL_PACKAGE, sizeof(Decl), package);
    for (Str part; str_split(&package, '.', &part);)
      check_name(r, part, "package");
  }
  read_imports(r, &tail, &fields);
  read_each(r, &tail, &fields, FILE_MESSAGE, read_message);
  read_each(r, &tail, &fields, FILE_ENUM, read_enum);
  read_each(r, &tail, &fields, FILE_SERVICE, read_service);
  read_each(r, &tail, &fields, FILE_EXTENSION, read_extension);
  file->source_info = text_of(&fields, FILE_SOURCE_INFO);
  return reporter->error_count ? NULL : file;
}
