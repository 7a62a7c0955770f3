// What JSON calls fields and enum values, and which messages have a form of their own.
#pragma once

#include "base/map.h"
#include "diag/diagnostic.h"
#include "model/model.h"

typedef enum JsonForm {
  JSON_FORM_OBJECT,
  JSON_FORM_ONLY_FIELD, // The wrappers, Struct and ListValue: the value of their one field.
  JSON_FORM_ANY,
  JSON_FORM_VALUE,
  JSON_FORM_TIMESTAMP,
  JSON_FORM_DURATION,
  JSON_FORM_FIELD_MASK,
} JsonForm;

// The indexes of the fields of google.protobuf.Value.
enum { DYNAMIC_NULL, DYNAMIC_NUMBER, DYNAMIC_STRING, DYNAMIC_BOOL, DYNAMIC_STRUCT, DYNAMIC_LIST };

typedef struct JsonMessage {
  JsonForm form;
  StrMap fields; // By each name that is read.
  Str *keys;     // For each field, the name that is written, in its quotes.
} JsonMessage;

// Tables that are built when a type is first met. Start with `arena` and `uses_original_names`.
typedef struct JsonNames {
  Arena *arena;
  bool uses_original_names;
  IntMap tables; // By the type's address.
} JsonNames;

JsonForm json_form_of(const Message *message);

const JsonMessage *json_names_of_message(JsonNames *names, const Message *message);

// By its name or by its JSON string.
const EnumValue *json_names_find_value(JsonNames *names, const Enum *enumeration, Str name);

bool json_is_null_enum(const Enum *enumeration);

// The message that an Any's URL names, or NULL.
const Message *json_find_any_type(const Schema *schema, Str url);

// Reports that there is no such message. Returns false.
bool json_report_any_type(Reporter *reporter, Span span, Str url);
