// Tables of type keywords and editions.
#include "syntax/language.h"

#include "base/ascii.h"

const Str TYPE_NAMES[TYPE_COUNT] = {
    [TYPE_UNRESOLVED] = STR_INIT("?"),      [TYPE_DOUBLE] = STR_INIT("double"),
    [TYPE_FLOAT] = STR_INIT("float"),       [TYPE_INT64] = STR_INIT("int64"),
    [TYPE_UINT64] = STR_INIT("uint64"),     [TYPE_INT32] = STR_INIT("int32"),
    [TYPE_FIXED64] = STR_INIT("fixed64"),   [TYPE_FIXED32] = STR_INIT("fixed32"),
    [TYPE_BOOL] = STR_INIT("bool"),         [TYPE_STRING] = STR_INIT("string"),
    [TYPE_GROUP] = STR_INIT("group"),       [TYPE_MESSAGE] = STR_INIT("message"),
    [TYPE_BYTES] = STR_INIT("bytes"),       [TYPE_UINT32] = STR_INIT("uint32"),
    [TYPE_ENUM] = STR_INIT("enum"),         [TYPE_SFIXED32] = STR_INIT("sfixed32"),
    [TYPE_SFIXED64] = STR_INIT("sfixed64"), [TYPE_SINT32] = STR_INIT("sint32"),
    [TYPE_SINT64] = STR_INIT("sint64"),
};

// The commonest come first.
static const FieldType KEYWORD_TYPES[] = {
    TYPE_STRING, TYPE_INT32,  TYPE_BOOL,     TYPE_INT64,    TYPE_DOUBLE,  TYPE_FLOAT,
    TYPE_BYTES,  TYPE_UINT32, TYPE_UINT64,   TYPE_FIXED32,  TYPE_FIXED64, TYPE_SINT32,
    TYPE_SINT64, TYPE_GROUP,  TYPE_SFIXED32, TYPE_SFIXED64,
};

static const struct {
  Edition edition;
  const char *name;
} EDITIONS[] = {
    {EDITION_LEGACY, "LEGACY"},     {EDITION_PROTO2, "proto2"}, {EDITION_PROTO3, "proto3"},
    {EDITION_2023, "2023"},         {EDITION_2024, "2024"},     {EDITION_2026, "2026"},
    {EDITION_UNSTABLE, "UNSTABLE"},
};

FieldType type_by_keyword(Str word) {
  if (!word.size || !ascii_is_lower(word.data[0]))
    return TYPE_UNRESOLVED;

  FOR_EACH(const FieldType, type, KEYWORD_TYPES, COUNT_OF(KEYWORD_TYPES))
    if (TYPE_NAMES[*type].data[0] == word.data[0] && str_equal(TYPE_NAMES[*type], word))
      return *type;
  return TYPE_UNRESOLVED;
}

Edition edition_by_name(Str name) {
  for (size_t i = 0; i < COUNT_OF(EDITIONS); i++)
    if (EDITIONS[i].edition >= EDITION_2023 && str_is(name, EDITIONS[i].name))
      return EDITIONS[i].edition;
  return EDITION_UNKNOWN;
}

const char *edition_name(Edition edition) {
  for (size_t i = 0; i < COUNT_OF(EDITIONS); i++)
    if (EDITIONS[i].edition == edition)
      return EDITIONS[i].name;
  return NULL;
}

bool file_name_skips_edition_checks(Str name) {
  static const char *const PREFIXES[] = {"google/protobuf/", "com/google/protobuf/", "upb/",
                                         "conformance/test_protos/",
                                         "test_messages_edition_unstable"};
  for (size_t i = 0; i < COUNT_OF(PREFIXES); i++)
    if (str_starts_with(name, str_from(PREFIXES[i])))
      return true;
  return false;
}

bool is_identifier(Str text) {
  for (size_t i = 0; i < text.size; i++)
    if (!ascii_is_word(text.data[i]))
      return false;
  return text.size && ascii_starts_word(text.data[0]);
}

bool is_dotted_name(Str text) {
  for (Str part; str_split(&text, '.', &part);)
    if (!is_identifier(part))
      return false;
  return true;
}
