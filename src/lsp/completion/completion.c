// The proposals that need no search: keywords, numbers, fields and values.
#include "lsp/completion/completion.h"

#include "lsp/completion/names.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

// ---- Keywords ----

enum { FIELD_HOLDERS = IN_MESSAGE | IN_EXTEND };

typedef struct Keyword {
  const char *word;
  unsigned places;
  Edition first, last; // 0: no limit.
} Keyword;

static const Keyword KEYWORDS[] = {
    {.word = "syntax", IN_FILE},
    {.word = "edition", IN_FILE},
    {.word = "package", IN_FILE},
    {.word = "import", IN_FILE},
    {.word = "public", AFTER_IMPORT},
    {.word = "option", AFTER_IMPORT, .first = EDITION_2024},
    {.word = "optional", FIELD_HOLDERS, .last = EDITION_PROTO3},
    {.word = "repeated", FIELD_HOLDERS},
    {.word = "required", IN_MESSAGE, .last = EDITION_PROTO2},
    {.word = "group", AFTER_LABEL | IN_ONEOF, .last = EDITION_PROTO2},
    {.word = "map", IN_MESSAGE},
    {.word = "oneof", IN_MESSAGE},
    {.word = "message", IN_FILE | IN_MESSAGE | AFTER_VISIBILITY},
    {.word = "enum", IN_FILE | IN_MESSAGE | AFTER_VISIBILITY},
    {.word = "export", IN_FILE | IN_MESSAGE, .first = EDITION_2024},
    {.word = "local", IN_FILE | IN_MESSAGE, .first = EDITION_2024},
    {.word = "service", IN_FILE},
    {.word = "rpc", IN_SERVICE},
    {.word = "stream", BEFORE_METHOD_TYPE},
    {.word = "returns", AFTER_REQUEST},
    {.word = "option", IN_FILE | IN_MESSAGE | IN_ONEOF | IN_ENUM | IN_SERVICE | IN_METHOD},
    {.word = "reserved", IN_MESSAGE | IN_ENUM},
    {.word = "extend", IN_FILE | IN_MESSAGE},
    {.word = "extensions", IN_MESSAGE, .last = EDITION_PROTO2},
    {.word = "extensions", IN_MESSAGE, .first = EDITION_2023},
    {.word = "to", AFTER_RANGE_START},
    {.word = "max", AT_RANGE_END},
    {.word = "json_name", IN_FIELD_OPTIONS},
    {.word = "default", IN_FIELD_OPTIONS, .last = EDITION_PROTO2},
    {.word = "default", IN_FIELD_OPTIONS, .first = EDITION_2023},
    {.word = "true", AT_BOOLEAN},
    {.word = "false", AT_BOOLEAN},
};

static void propose_keywords(Proposals *proposals) {
  Edition edition = proposals->request->model->edition;
  FOR_EACH(const Keyword, keyword, KEYWORDS, COUNT_OF(KEYWORDS))
    if ((keyword->places & proposals->expectation->keywords) && edition >= keyword->first &&
        (!keyword->last || edition <= keyword->last))
      proposals_offer(proposals, PROPOSE_KEYWORD, str_from(keyword->word), NULL);
}

static void propose_scalars(Proposals *proposals, bool only_map_keys) {
  for (FieldType type = TYPE_DOUBLE; type < TYPE_COUNT; type++) {
    bool is_scalar = type != TYPE_GROUP && type != TYPE_MESSAGE && type != TYPE_ENUM;
    bool is_key = type != TYPE_DOUBLE && type != TYPE_FLOAT && type != TYPE_BYTES;
    if (is_scalar && (is_key || !only_map_keys))
      proposals_offer(proposals, PROPOSE_KEYWORD, TYPE_NAMES[type], NULL);
  }
}

static void propose_editions(Proposals *proposals, Edition first, Edition last) {
  const char *quote = proposals->expectation->is_in_string ? "" : "\"";
  for (Edition edition = last; edition >= first; edition--) {
    Str text = str_format(proposals->request->arena, "%s%s%s", quote, edition_name(edition), quote);
    proposals_offer(proposals, PROPOSE_VALUE, text, NULL);
  }
}

// ---- Numbers ----

// These give the first number past those in use, or -1.

static int64_t free_enum_number(const Enum *enumeration) {
  uint32_t count = enumeration->value_count;
  int64_t number = count ? (int64_t)enum_sorted_value(enumeration, count - 1)->number + 1 : 0;

  while (number <= INT32_MAX) {
    const Range *reserved = ranges_find(&enumeration->reserved->ranges, (int32_t)number);
    if (!reserved)
      return number;
    number = MAX(number, reserved->last) + 1;
  }
  return -1;
}

// Other files have their own parts of the ranges, so it goes on from this file's extensions.
static int64_t free_extension_number(const File *model, const Message *extendee) {
  int64_t number = 1;
  FOR_EACH(const Field *const, own, model->all_extensions.items, model->all_extensions.count)
    if (field_owner(*own) == extendee)
      number = MAX(number, (int64_t)(*own)->number + 1);

  const RangeList *ranges = extendee->extensibility ? &extendee->extensibility->ranges : NULL;
  for (uint32_t i = 0; ranges && i < ranges->count; i++)
    for (number = MAX(number, ranges->sorted[i]->first); number <= ranges->sorted[i]->last;
         number++)
      if (!message_extension_claims(extendee, (uint32_t)number))
        return number;
  return -1;
}

static void propose_number(Proposals *proposals) {
  const Expectation *expectation = proposals->expectation;
  const Element *scope = expectation->scope;
  int64_t number = -1;
  if (expectation->message)
    number = free_extension_number(proposals->request->model, expectation->message);
  else if (scope->kind == KIND_ENUM)
    number = free_enum_number(as_enum(scope));
  else if (scope->kind == KIND_MESSAGE &&
           message_free_number(as_message(scope)) <= LARGEST_FIELD_NUMBER)
    number = message_free_number(as_message(scope));

  if (number >= 0)
    proposals_offer(proposals, PROPOSE_VALUE,
                    str_format(proposals->request->arena, "%d", (int)number), NULL);
}

// ---- Options ----

static bool is_available(const Proposals *proposals, const Element *element) {
  Edition edition = proposals->request->model->edition;
  Lifetime lifetime = {0};
  options_lifetime(element, &lifetime);
  return lifetime.introduced <= edition && (!lifetime.removed || edition < lifetime.removed);
}

// Some standard options are not for people to set, or not in this kind of file.
static bool is_barred(const Proposals *proposals, const Field *field) {
  Str name = field->base.name;
  if (!str_is(field->base.file->package->full_name, "google.protobuf"))
    return false;

  bool has_editions = proposals->request->model->edition >= EDITION_2023;
  return str_is(name, has_editions ? "packed" : "features") ||
         str_is(name, "uninterpreted_option") || str_is(name, "map_entry");
}

static void propose_fields(Proposals *proposals) {
  const Expectation *expectation = proposals->expectation;
  const Message *message = expectation->message;
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    if (is_barred(proposals, field) || !is_available(proposals, &field->base) ||
        !options_allow_target(field, expectation->target))
      continue;

    bool goes_by_type =
        expectation->is_in_literal && field->type == TYPE_GROUP && field->named_type;
    Str name = goes_by_type ? field->named_type->name : field->base.name;
    proposals_offer(proposals, PROPOSE_FIELD, name, &field->base);
  }

  if (message->extensibility)
    propose_declared_names(proposals);
}

static void propose_enum_values(Proposals *proposals) {
  const Enum *enumeration = proposals->expectation->enumeration;
  // A feature's zero stands for "not set", and may not be written.
  bool is_feature =
      element_has_full_name(enumeration->base.parent, STR("google.protobuf.FeatureSet"));

  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count)
    if (is_available(proposals, &value->base) && (value->number || !is_feature))
      proposals_offer(proposals, PROPOSE_ENUM_VALUE, value->base.name, &value->base);
}

static void propose_expected(Proposals *proposals) {
  switch (proposals->expectation->expected) {
  case EXPECTS_NO_NAME:
    break;
  case EXPECTS_TYPE:
    propose_scalars(proposals, false);
    propose_declared_names(proposals);
    break;
  case EXPECTS_MAP_KEY:
    propose_scalars(proposals, true);
    break;
  case EXPECTS_MESSAGE:
  case EXPECTS_EXTENSION:
    propose_declared_names(proposals);
    break;
  case EXPECTS_NUMBER:
    propose_number(proposals);
    break;
  case EXPECTS_IMPORT_PATH:
    propose_import_paths(proposals);
    break;
  case EXPECTS_SYNTAX:
    propose_editions(proposals, EDITION_PROTO2, EDITION_PROTO3);
    break;
  case EXPECTS_EDITION:
    propose_editions(proposals, EDITION_2023, EDITION_NEWEST);
    break;
  case EXPECTS_FIELD:
    propose_fields(proposals);
    break;
  case EXPECTS_ENUM_VALUE:
    propose_enum_values(proposals);
    break;
  }
}

void lsp_completion(Request *request) {
  if (!request->model)
    return;

  Expectation expectation = expectation_at(request->arena, &request->compilation->compiler->schema,
                                           request->model, request->offset);
  Proposals proposals = {.request = request,
                         .expectation = &expectation,
                         .typed = source_slice(&request->source, expectation.typed)};
  propose_keywords(&proposals);
  propose_expected(&proposals);
  proposals_put(&proposals);
}
