// The class of a message: a property and accessors for each field.
//
// The C extension traps reading, writing, isset() and unset() of the properties, so accessors use
// nothing else. Setters leave their parameter untyped and call the runtime's checks, because the
// class of lists has had two names, and only the checks are in every release.
#include "languages/php/message.h"

#include "base/escape.h"
#include "base/number.h"
#include "languages/php/class_file.h"
#include "languages/php/names.h"
#include "model/element.h"
#include "model/lookup.h"

// No `use` statement can shorten this, since the message might be called GPBUtil too.
#define RUNTIME "\\Google\\Protobuf\\Internal\\"

typedef struct PhpType {
  Str doc, zero;
  const char *check; // A call of GPBUtil that checks and converts $var. %1 is the class.
} PhpType;

#define INT32_TYPE                                                                                 \
  { STR_INIT("int"), STR_INIT("0"), "checkInt32($var)" }
#define UINT32_TYPE                                                                                \
  { STR_INIT("int"), STR_INIT("0"), "checkUint32($var)" }
#define INT64_TYPE                                                                                 \
  { STR_INIT("int|string"), STR_INIT("0"), "checkInt64($var)" }
#define UINT64_TYPE                                                                                \
  { STR_INIT("int|string"), STR_INIT("0"), "checkUint64($var)" }

static const PhpType TYPES[TYPE_COUNT] = {
    [TYPE_INT32] = INT32_TYPE,
    [TYPE_SINT32] = INT32_TYPE,
    [TYPE_SFIXED32] = INT32_TYPE,
    [TYPE_UINT32] = UINT32_TYPE,
    [TYPE_FIXED32] = UINT32_TYPE,
    [TYPE_INT64] = INT64_TYPE,
    [TYPE_SINT64] = INT64_TYPE,
    [TYPE_SFIXED64] = INT64_TYPE,
    [TYPE_UINT64] = UINT64_TYPE,
    [TYPE_FIXED64] = UINT64_TYPE,
    [TYPE_DOUBLE] = {STR_INIT("float"), STR_INIT("0.0"), "checkDouble($var)"},
    [TYPE_FLOAT] = {STR_INIT("float"), STR_INIT("0.0"), "checkFloat($var)"},
    [TYPE_BOOL] = {STR_INIT("bool"), STR_INIT("false"), "checkBool($var)"},
    [TYPE_STRING] = {STR_INIT("string"), STR_INIT("''"), "checkString($var, true)"},
    [TYPE_BYTES] = {STR_INIT("string"), STR_INIT("''"), "checkString($var, false)"},
    [TYPE_ENUM] = {STR_INIT("int"), STR_INIT("0"), "checkEnum($var, \\%1::class)"},
    [TYPE_MESSAGE] = {STR_INIT(""), STR_INIT("null"), "checkMessage($var, \\%1::class)"},
};

// The parts of a field that its accessors share.
typedef struct Accessors {
  FileGeneration *g;
  const Field *field;
  const Field *value; // The field itself, or its map's value.
  Str name, camel_name, number;
  Str value_class; // Of a message or an enum.
  Str value_doc;   // The type of one value, for doc blocks.
  bool is_deprecated;
} Accessors;

// ---- Defaults ----

// The runtime holds unsigned numbers as signed ones of the same size, and a 32-bit PHP holds
// 64-bit numbers as strings.
static Str long_default(Arena *arena, Str text) {
  uint64_t magnitude = 0;
  number_parse_integer(str_without(text, STR("-")), &magnitude);
  int64_t number = (int64_t)(text.data[0] == '-' ? 0 - magnitude : magnitude);
  Str digits = decimal(arena, number);
  if (number >= INT32_MIN && number <= INT32_MAX)
    return digits;
  return FILL(arena, "(\\PHP_INT_SIZE < 8 ? '%1' : %2)", digits,
              number == INT64_MIN ? STR("\\PHP_INT_MIN") : digits);
}

static Str default_value(Arena *arena, const Field *field) {
  Str text = field->extras->default_value;
  if (!text.data && field->type == TYPE_ENUM)
    return decimal(arena, field->enum_type->values[0].number);
  if (!text.data)
    return TYPES[field->type].zero;

  Buffer bytes = {.arena = arena};
  switch (field->type) {
  case TYPE_STRING:
    return quoted_bytes(arena, text);
  case TYPE_BYTES:
    escape_decode(&bytes, text);
    return quoted_bytes(arena, buffer_view(&bytes));
  case TYPE_ENUM:
    return decimal(arena, enum_value_named(field->enum_type, text)->number);
  case TYPE_DOUBLE:
  case TYPE_FLOAT:
    if (str_ends_with(text, STR("nan")))
      return STR("\\NAN");
    if (str_ends_with(text, STR("inf")))
      return text.data[0] == '-' ? STR("-\\INF") : STR("\\INF");
    return text;
  case TYPE_INT64:
  case TYPE_SINT64:
  case TYPE_SFIXED64:
  case TYPE_UINT64:
  case TYPE_FIXED64:
    return long_default(arena, text);
  default:
    return text;
  }
}

// ---- Accessors ----

static Str type_constant(Arena *arena, const Field *field) {
  return FILL(arena, RUNTIME "GPBType::%1", upper_case(arena, TYPE_NAMES[field->type]));
}

// An expression that tells whether the field holds something.
static Str is_set(const Accessors *a) {
  Arena *arena = a->g->scratch;
  if (field_real_oneof(a->field))
    return FILL(arena, "$this->hasOneof(%1)", a->number);
  if (a->field->has_presence)
    return FILL(arena, "isset($this->%1)", a->name);
  if (field_is_repeated(a->field))
    return FILL(arena, "\\count($this->%1) !== 0", a->name);
  return FILL(arena, "$this->%1 !== %2", a->name, TYPES[a->field->type].zero);
}

// The runtime itself calls the accessors of every field, so most warn only under a `condition`.
static void print_deprecation(const Accessors *a, Str condition) {
#define WARN "@\\trigger_error('%1 is deprecated.', \\E_USER_DEPRECATED);\n"
  if (condition.size)
    PRINT(a->g->out, "    if (%2) {\n        " WARN "    }\n", a->name, condition);
  else
    PRINT(a->g->out, "    " WARN, a->name);
#undef WARN
}

static void open_method(const Accessors *a, Str tags, const char *signature) {
  PRINT(a->g->out, "\n");
  if (tags.size)
    php_print_doc(a->g, &a->field->base, tags);
  PRINT(a->g->out, signature, a->camel_name);
}

static Str read_type(const Accessors *a) {
  Arena *arena = a->g->scratch;
  if (field_is_map(a->field))
    return STR(RUNTIME "MapField");
  if (field_is_repeated(a->field))
    return FILL(arena, RUNTIME "RepeatedField|array<%1>", a->value_doc);
  return field_holds_message(a->field) ? FILL(arena, "%1|null", a->value_doc) : a->value_doc;
}

static void print_getter(const Accessors *a) {
  FileGeneration *g = a->g;
  open_method(a, FILL(g->scratch, "@return %1", read_type(a)), "public function get%1()\n{\n");
  if (a->is_deprecated)
    print_deprecation(a, is_set(a));

  if (field_real_oneof(a->field))
    PRINT(g->out, "    return $this->readOneof(%1);\n}\n", a->number);
  else if (a->field->has_presence && !field_holds_message(a->field))
    PRINT(g->out, "    return isset($this->%1) ? $this->%1 : %2;\n}\n", a->name,
          default_value(g->scratch, a->field));
  else
    PRINT(g->out, "    return $this->%1;\n}\n", a->name);
}

static void print_presence_methods(const Accessors *a) {
  open_method(a, STR(""), "public function has%1()\n{\n");
  if (a->is_deprecated)
    print_deprecation(a, is_set(a));
  PRINT(a->g->out, "    return %1;\n}\n", is_set(a));
  if (field_real_oneof(a->field))
    return;

  open_method(a, STR(""), "public function clear%1()\n{\n");
  if (a->is_deprecated)
    print_deprecation(a, STR(""));
  PRINT(a->g->out, "    unset($this->%1);\n}\n", a->name);
}

static void print_collection_check(const Accessors *a) {
  FileGeneration *g = a->g;
  if (field_is_map(a->field))
    PRINT(g->out, "    $var = " RUNTIME "GPBUtil::checkMapField($var, %1, ",
          type_constant(g->scratch, &a->field->message_type->fields[0]));
  else
    PRINT(g->out, "    $var = " RUNTIME "GPBUtil::checkRepeatedField($var, ");
  PRINT(g->out, a->value->named_type ? "%1, \\%2::class);\n" : "%1);\n",
        type_constant(g->scratch, a->value), a->value_class);
  if (a->is_deprecated)
    print_deprecation(a, STR("\\count($var) !== 0"));
}

static void print_setter(const Accessors *a) {
  FileGeneration *g = a->g;
  Str type = read_type(a);
  if (field_is_map(a->field))
    type = FILL(g->scratch, "%1|array<%2>", type, a->value_doc);
  open_method(a, FILL(g->scratch, "@param %1 $var\n@return $this", type),
              "public function set%1($var)\n{\n");

  if (field_is_repeated(a->field)) {
    print_collection_check(a);
  } else {
    if (a->is_deprecated)
      print_deprecation(a, STR(""));
    PRINT(g->out, "    " RUNTIME "GPBUtil::");
    PRINT(g->out, TYPES[a->field->type].check, a->value_class);
    PRINT(g->out, ";\n");
  }

  if (field_real_oneof(a->field))
    PRINT(g->out, "    $this->writeOneof(%1, $var);\n", a->number);
  else
    PRINT(g->out, "    $this->%1 = $var;\n", a->name);
  PRINT(g->out, "    return $this;\n}\n");
}

static void print_unwrapping_methods(const Accessors *a, const Field *wrapped) {
  FileGeneration *g = a->g;
  Str type = TYPES[wrapped->type].doc;
  open_method(a, FILL(g->scratch, "@return %1|null", type),
              "public function get%1Unwrapped()\n{\n");
  if (a->is_deprecated)
    print_deprecation(a, is_set(a));
  PRINT(g->out, "    return $this->readWrapperValue('%1');\n}\n", a->name);

  open_method(a, FILL(g->scratch, "@param %1|null $var\n@return $this", type),
              "public function set%1Unwrapped($var)\n{\n");
  PRINT(g->out,
        "    $this->writeWrapperValue('%1', $var);\n"
        "    return $this;\n"
        "}\n",
        a->name);
}

static void print_accessors(FileGeneration *g, const Field *field) {
  const Field *value = field_is_map(field) ? &field->message_type->fields[1] : field;
  Accessors a = {
      .g = g,
      .field = field,
      .value = value,
      .name = field->base.name,
      .camel_name = php_camel_case(g->scratch, field->base.name),
      .number = decimal(g->scratch, field->number),
      .value_class = value->named_type ? php_class(g, value->named_type) : STR(""),
      .value_doc = TYPES[value->type].doc,
      .is_deprecated = element_is_deprecated(&field->base),
  };
  if (field_holds_message(value))
    a.value_doc = FILL(g->scratch, "\\%1", a.value_class);

  print_getter(&a);
  print_setter(&a);
  if (field->has_presence)
    print_presence_methods(&a);
  const Field *wrapped = field_wrapped_value(field);
  if (wrapped)
    print_unwrapping_methods(&a, wrapped);
}

// ---- The class ----

static Str base_class(const Message *message) {
  if (message_is_any(message))
    return STR(RUNTIME "AnyBase");
  if (element_has_full_name(&message->base, STR("google.protobuf.Timestamp")))
    return STR(RUNTIME "TimestampBase");
  return STR(RUNTIME "Message");
}

static void print_properties(FileGeneration *g, const Message *message) {
  // The runtime fills in lists and maps.
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    if (field_real_oneof(field))
      continue;
    bool starts_null = field->has_presence || field_is_repeated(field);
    PRINT(g->out, starts_null ? "protected $%1;\n" : "protected $%1 = %2;\n", field->base.name,
          TYPES[field->type].zero);
  }
  FOR_EACH(const Oneof, oneof, message->oneofs, message->oneof_count)
    if (!oneof->is_synthetic)
      PRINT(g->out, "protected $%1;\n", oneof->base.name);
  if (message->field_count)
    PRINT(g->out, "\n");
}

void php_generate_message(FileGeneration *g, const Message *message) {
  Str class_name = php_class(g, &message->base);
  php_open_class(g, class_name, &message->base, base_class(message));
  print_properties(g, message);
  PRINT(g->out,
        "/**\n"
        " * @param array<string, mixed>|null $data Values by the names of their fields.\n"
        " */\n"
        "public function __construct($data = null)\n"
        "{\n"
        "    \\%1::initOnce();\n"
        "    parent::__construct($data);\n"
        "}\n",
        php_metadata_class(g, g->file));

  FOR_EACH(const Field, field, message->fields, message->field_count)
    print_accessors(g, field);
  FOR_EACH(const Oneof, oneof, message->oneofs, message->oneof_count) {
    if (oneof->is_synthetic)
      continue;
    PRINT(g->out, "\n");
    php_print_doc(g, &oneof->base, STR("@return string The name of the field that is set, or ''."));
    PRINT(g->out,
          "public function get%1()\n"
          "{\n"
          "    return $this->whichOneof('%2');\n"
          "}\n",
          php_camel_case(g->scratch, oneof->base.name), oneof->base.name);
  }
  php_close_class(g, class_name);
}
