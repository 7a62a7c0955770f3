// NAME_pb.rbs, which declares what the runtime puts into the classes of NAME_pb.rb.
//
// A field takes more than it gives: an enum's value reads as a symbol, but may be written as a
// string too. So each field has a type for reading and one for writing.
#include "base/ascii.h"
#include "languages/ruby/names.h"
#include "languages/ruby/ruby.h"
#include "model/element.h"
#include "model/lookup.h"

// ---- Types ----

typedef enum Use { READING, WRITING } Use;

// Of one value of the field.
static Str value_type(FileGeneration *g, const Field *field, Use use) {
  switch (field->type) {
  case TYPE_DOUBLE:
  case TYPE_FLOAT:
    return use == READING ? STR("::Float") : STR("::Float | ::Integer");
  case TYPE_BOOL:
    return STR("bool");
  case TYPE_STRING:
    return use == READING ? STR("::String") : STR("::String | ::Symbol");
  case TYPE_BYTES:
    return STR("::String");
  case TYPE_ENUM:
    return FILL(g->scratch,
                use == READING ? "%1::names | ::Integer"
                               : "%1::names | %1::strings | ::Integer | ::Float",
                ruby_constant(g, field->named_type));
  case TYPE_GROUP:
  case TYPE_MESSAGE:
    break;
  default:
    return use == READING ? STR("::Integer") : STR("::Integer | ::Float");
  }

  Str constant = ruby_constant(g, field->named_type);
  if (use == WRITING && element_has_full_name(field->named_type, STR("google.protobuf.Timestamp")))
    return FILL(g->scratch, "%1 | ::Time", constant);
  if (use == WRITING && element_has_full_name(field->named_type, STR("google.protobuf.Duration")))
    return FILL(g->scratch, "%1 | ::int", constant);
  return constant;
}

static Str field_type(FileGeneration *g, const Field *field, Use use) {
  if (field_is_map(field)) {
    const Field *key = &field->message_type->fields[0], *value = key + 1;
    return FILL(g->scratch, "::Google::Protobuf::Map[%1, %2, %3, %4]", value_type(g, key, READING),
                value_type(g, value, READING), value_type(g, key, WRITING),
                value_type(g, value, WRITING));
  }
  if (field_is_repeated(field))
    return FILL(g->scratch, "::Google::Protobuf::RepeatedField[%1, %2]",
                value_type(g, field, READING), value_type(g, field, WRITING));

  bool admits_nil = field_holds_message(field) || (use == WRITING && field_real_oneof(field));
  Str type = value_type(g, field, use);
  return admits_nil ? FILL(g->scratch, "%1 | nil", type) : type;
}

// What the hash that a constructor takes may hold for the field.
static Str initial_type(FileGeneration *g, const Field *field) {
  if (field_is_map(field)) {
    const Field *key = &field->message_type->fields[0], *value = key + 1;
    return FILL(g->scratch, "::Hash[%1, %2]", value_type(g, key, WRITING),
                value_type(g, value, WRITING));
  }

  Str type = value_type(g, field, WRITING);
  if (field_is_repeated(field))
    return FILL(g->scratch, "::Array[%1]", type);
  if (field_holds_message(field))
    return FILL(g->scratch, "%1 | %1::init_map", ruby_constant(g, field->named_type));
  return type;
}

// ---- Messages ----

static void print_doc(FileGeneration *g, const Element *element) {
  print_hash_comment(g->out, comment_on(&g->comments, element));
  if (element_is_deprecated(element))
    PRINT(g->out, "# @deprecated\n");
}

// Starts the next line of a method's overloads.
static void print_overload_start(FileGeneration *g, bool is_first) {
  PRINT(g->out, is_first ? "    " : "  | ");
}

// A field called `size_const` takes that name from the helper of `size`.
static bool is_free_name(FileGeneration *g, const Field *field, const char *template) {
  return !message_field_named(field_owner(field), FILL(g->scratch, template, field->base.name));
}

static void print_field(FileGeneration *g, const Field *field, Str read, Str written) {
  Str name = field->base.name;
  PRINT(g->out, "\n");
  print_doc(g, &field->base);
  PRINT(g->out,
        "def %1: () -> (%2)\n"
        "def %1=: (%3 value) -> void\n",
        name, read, written);
  if (is_free_name(g, field, "clear_%1"))
    PRINT(g->out, "def clear_%1: () -> void\n", name);
  if (field->has_presence)
    PRINT(g->out, "def has_%1?: () -> bool\n", name);

  if (field->type == TYPE_ENUM && is_free_name(g, field, "%1_const"))
    PRINT(g->out, "def %1_const: () -> %2\n", name,
          field_is_repeated(field) ? STR("::Array[::Integer]") : STR("::Integer"));
  const Field *wrapped = field_wrapped_value(field);
  if (wrapped && is_free_name(g, field, "%1_as_value"))
    PRINT(g->out,
          "def %1_as_value: () -> (%2 | nil)\n"
          "def %1_as_value=: (%3 | nil value) -> void\n",
          name, value_type(g, wrapped, READING), value_type(g, wrapped, WRITING));
}

static void print_oneof(FileGeneration *g, const Oneof *oneof) {
  PRINT(g->out, "\n");
  print_hash_comment(g->out, comment_on(&g->comments, &oneof->base));
  PRINT(g->out, "def %1: () -> (", oneof->base.name);
  StrMap printed = {0};
  FOR_EACH(const Field, field, oneof->fields, oneof->field_count) {
    Str type = value_type(g, field, READING);
    if (!str_map_add(g->scratch, &printed, type, field))
      PRINT(g->out, "%1 | ", type);
  }
  PRINT(g->out,
        "nil)\n"
        "def has_%1?: () -> bool\n"
        "def clear_%1: () -> void\n",
        oneof->base.name);
}

static void print_constructor(FileGeneration *g, const Message *message) {
  // RBS 2 has no empty record.
  PRINT(g->out, message->field_count ? "\ntype init_map = {\n" : "\ntype init_map = untyped\n");
  FOR_EACH(const Field, field, message->fields, message->field_count)
    PRINT(g->out,
          "  :%1 => %2 | nil,\n"
          "  \"%1\" => %2 | nil,\n",
          field->base.name, initial_type(g, field));
  if (message->field_count)
    PRINT(g->out, "}\n");
  PRINT(g->out, "def initialize: (?init_map fields) -> void\n");
}

static void print_message(FileGeneration *g, const Message *message) {
  Str constant = ruby_constant(g, &message->base);
  PRINT(g->out, "\n");
  print_doc(g, &message->base);
  PRINT(g->out,
        "class %1 < ::Google::Protobuf::AbstractMessage\n"
        "  include ::Google::Protobuf::_MessageClass[%1]\n",
        constant);
  g->out->indent = 2;
  print_constructor(g, message);

  uint32_t count = message->field_count;
  Str *read = ARENA_ARRAY(g->scratch, Str, count + 1);
  Str *written = ARENA_ARRAY(g->scratch, Str, count + 1);
  for (uint32_t i = 0; i < count; i++) {
    read[i] = field_type(g, &message->fields[i], READING);
    written[i] = field_type(g, &message->fields[i], WRITING);
    print_field(g, &message->fields[i], read[i], written[i]);
  }
  FOR_EACH(const Oneof, oneof, message->oneofs, message->oneof_count)
    print_oneof(g, oneof);

  if (count)
    PRINT(g->out, "\ndef []:\n");
  for (uint32_t i = 0; i < count; i++) {
    print_overload_start(g, i == 0);
    PRINT(g->out, "(\"%1\" name) -> (%2)\n", message->fields[i].base.name, read[i]);
  }
  if (count)
    PRINT(g->out, "def []=:\n");
  for (uint32_t i = 0; i < count; i++) {
    print_overload_start(g, i == 0);
    PRINT(g->out, "(\"%1\" name, %2 value) -> void\n", message->fields[i].base.name, written[i]);
  }

  g->out->indent = 0;
  PRINT(g->out, "end\n");
}

// ---- Enums ----

// Declares the type `name` as one of `template` for each value. With `has_aliases` false, that is
// for each number.
static void print_value_union(FileGeneration *g, const Enum *enumeration, Str name,
                              const char *template, bool has_aliases) {
  PRINT(g->out, "type %1 =", name);
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    if (!has_aliases && enum_value_numbered(enumeration, value->number) != value)
      continue;
    PRINT(g->out, value == enumeration->values ? " " : " | ");
    PRINT(g->out, template, value->base.name, decimal(g->scratch, value->number));
  }
  PRINT(g->out, "\n");
}

static void print_enum_lookups(FileGeneration *g, const Enum *enumeration) {
  uint32_t count = enumeration->value_count;
  PRINT(g->out, "\ndef self.lookup:\n");
  for (uint32_t i = 0; i < count;) {
    int32_t number = enum_sorted_value(enumeration, i)->number;
    print_overload_start(g, i == 0);
    PRINT(g->out, "(%1 number) -> (:%2", decimal(g->scratch, number),
          enum_sorted_value(enumeration, i)->base.name);
    for (i++; i < count && enum_sorted_value(enumeration, i)->number == number; i++)
      PRINT(g->out, " | :%1", enum_sorted_value(enumeration, i)->base.name);
    PRINT(g->out, ")\n");
  }
  PRINT(g->out, "  | (::int number) -> names?\n"
                "  | ...\n"
                "def self.resolve:\n");

  FOR_EACH(const EnumValue, value, enumeration->values, count) {
    print_overload_start(g, value == enumeration->values);
    PRINT(g->out, "(:%1 name) -> %2\n", value->base.name, decimal(g->scratch, value->number));
  }
  PRINT(g->out, "  | (::Symbol name) -> numbers?\n"
                "  | ...\n");
}

static void print_enum(FileGeneration *g, const Enum *enumeration) {
  PRINT(g->out, "\n");
  print_doc(g, &enumeration->base);
  PRINT(g->out,
        "module %1\n"
        "  extend ::Google::Protobuf::_EnumModule\n"
        "\n",
        ruby_constant(g, &enumeration->base));
  g->out->indent = 2;

  // The runtime raises a small first letter, and makes no constant of a name that starts with `_`.
  StrMap constants = {0};
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    Str name = ruby_capitalised(g->scratch, value->base.name);
    if (!ascii_is_upper(name.data[0]) || str_map_add(g->scratch, &constants, name, value))
      continue;
    print_doc(g, &value->base);
    PRINT(g->out, "%1: %2\n", name, decimal(g->scratch, value->number));
  }

  PRINT(g->out, "\n");
  print_value_union(g, enumeration, STR("names"), ":%1", true);
  print_value_union(g, enumeration, STR("strings"), "\"%1\"", true);
  print_value_union(g, enumeration, STR("numbers"), "%2", false);
  print_enum_lookups(g, enumeration);
  g->out->indent = 0;
  PRINT(g->out, "end\n");
}

// ---- The file ----

static void print_definition(void *generation, const Element *element) {
  if (element->kind == KIND_ENUM)
    print_enum(generation, as_enum(element));
  else if (element_has_class(element))
    print_message(generation, as_message(element));
}

static void print_pool_lookup(void *generation, const Element *element) {
  FileGeneration *g = generation;
  if (!element_has_class(element))
    return;
  PRINT(g->out,
        "    (\"%1\" name) -> (::Google::Protobuf::%2Descriptor & "
        "::Google::Protobuf::_Specific%2Descriptor[singleton(%3)]) |\n",
        str_from(element_full_name(g->scratch, element)),
        element->kind == KIND_ENUM ? STR("Enum") : STR(""), ruby_constant(g, element));
}

void ruby_generate_signatures(FileGeneration *g) {
  const File *file = g->file;
  generation_print_heading(g);
  ruby_print_modules(g);
  file_visit(file, print_definition, g);

  PRINT(g->out, "\n"
                "module ::Google\n"
                "end\n"
                "module ::Google::Protobuf\n"
                "end\n"
                "class ::Google::Protobuf::DescriptorPool\n");
  if (file->members.message_count || file->members.enum_count) {
    PRINT(g->out, "  def lookup:\n");
    file_visit(file, print_pool_lookup, g);
    PRINT(g->out, "    ...\n");
  }
  PRINT(g->out, "end\n");
  generation_finish_output(g, ruby_path(g, file, STR("_pb.rbs")));
}
