// Proves that an edited file means what the original did.
//
// The two have the same elements in the same order, so they are walked side by side. Each trait of
// an element, such as a field's presence, is written out as bytes that must be equal for both. A
// trait is an outcome and not a spelling: `required` and `field_presence = LEGACY_REQUIRED` give
// the same bytes. A difference refuses the file. If it concerns only the generated code of a
// language that the user has not named, it is noted for a warning instead.
#include "migrate/proof.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "migrate/layout.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/generated.h"
#include "model/options.h"

typedef struct TraitReader {
  const Goal *goal;
  const Element *element;
  const Field *field; // The same, if it is a field.
  Buffer *out;
} TraitReader;

static void put_number(const TraitReader *p, uint64_t number) {
  wire_put_varint(p->out, number);
}

static void put_text(const TraitReader *p, Str text) {
  put_number(p, text.data ? text.size + 1 : 0);
  buffer_append(p->out, text);
}

static void put_name(const TraitReader *p, const Element *element) {
  if (element)
    element_append_full_name(p->out, element);
  buffer_push(p->out, ' ');
}

static void put_ranges(const TraitReader *p, const RangeList *ranges) {
  put_number(p, ranges->count);
  FOR_EACH(const Range, range, ranges->items, ranges->count) {
    put_number(p, (uint32_t)range->first);
    put_number(p, (uint32_t)range->last);
  }
}

static uint64_t language_feature(const TraitReader *p, Language language, uint32_t number) {
  return catalog_resolve(&p->goal->catalog, p->element, language, number);
}

static void put_identity(const TraitReader *p) {
  put_number(p, p->element->kind);
  put_name(p, p->element);
  put_name(p, p->element->parent);
}

// Those of the files of features are the migration's own business.
static void put_imports(const TraitReader *p) {
  const File *file = p->element->file;
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    bool is_for_features = false;
    for (Language language = LANGUAGE_CPP; language < LANGUAGE_COUNT; language++)
      is_for_features |= str_is(import->name, LANGUAGES[language].file);
    if (is_for_features && import->kind != IMPORT_PUBLIC)
      continue;
    put_text(p, import->name);
    put_number(p, import->kind);
  }
}

// Features that no other trait covers.
static void put_custom_features(const TraitReader *p, Str features) {
  WireReader reader = {.rest = features};
  for (WireField set; wire_next(&reader, &set);)
    if (set.number > FEATURE_LAST && !language_numbered(set.number))
      wire_write_field(p->out, &set);
}

// Those that a migration adds or removes are judged by their outcome, in other traits.
static void put_options(const TraitReader *p) {
  ElementKind kind = p->element->kind;
  WireReader reader = {.rest = options_retained(p->element)};
  for (WireField option; wire_next(&reader, &option);) {
    if (option.number == OPTIONS_LAYOUTS[kind].features_number)
      put_custom_features(p, option.bytes);
    else if (!option_is_removed(kind, option.number, option.value, p->goal->edition) &&
             !(kind == KIND_FILE && option.number == OPTION_JAVA_OUTER_CLASSNAME))
      wire_write_field(p->out, &option);
  }
}

static void put_visibility(const TraitReader *p) {
  put_number(p, element_is_named_type(p->element) && element_is_exported(p->element));
}

static void put_reserved(const TraitReader *p) {
  const Reserved *reserved = element_reserved(p->element);
  put_ranges(p, &reserved->ranges);
  FOR_EACH(const Word, name, reserved->names, reserved->name_count)
    put_text(p, name->text);
}

static void put_extension_ranges(const TraitReader *p) {
  const Extensibility *extensibility = as_message(p->element)->extensibility;
  if (extensibility)
    put_ranges(p, &extensibility->ranges);
}

static void put_openness(const TraitReader *p) {
  put_number(p, enum_is_closed(as_enum(p->element)));
}

static void put_element_number(const TraitReader *p) {
  put_number(p, (uint32_t)(p->field ? p->field->number : as_enum_value(p->element)->number));
}

static void put_signature(const TraitReader *p) {
  const Method *method = as_method(p->element);
  put_name(p, &method->request->base);
  put_name(p, &method->response->base);
  put_number(p, method->streams_request);
  put_number(p, method->streams_response);
}

static void put_type(const TraitReader *p) {
  put_number(p, field_holds_message(p->field) ? TYPE_MESSAGE : p->field->type);
  put_number(p, field_is_repeated(p->field));
  put_name(p, p->field->named_type);
}

static void put_owner(const TraitReader *p) {
  put_name(p, p->field->is_extension ? &field_owner(p->field)->base : NULL);
  put_name(p, (const Element *)field_real_oneof(p->field));
}

// A map's key and value are always written, and a missing one reads as zero.
static void put_presence(const TraitReader *p) {
  put_number(p, p->field->is_required);
  put_number(p, p->field->has_presence || element_is_map_part(p->element));
}

static void put_encoding(const TraitReader *p) {
  put_number(p, p->field->is_packed);
  put_number(p, p->field->is_delimited);
}

static void put_utf8(const TraitReader *p) {
  put_number(p, p->field->verifies_utf8);
}

static void put_default(const TraitReader *p) {
  put_text(p, p->field->extras->default_value);
}

static void put_json_name(const TraitReader *p) {
  put_text(p, p->field->extras->json_name);
}

static void put_text_name(const TraitReader *p) {
  put_number(p, field_is_group_like(p->field));
}

static void put_cpp_closedness(const TraitReader *p) {
  if (field_open_enum(p->field))
    put_number(p, language_feature(p, LANGUAGE_CPP, CPP_LEGACY_CLOSED_ENUM));
}

static void put_cpp_string_type(const TraitReader *p) {
  if (field_holds_text(p->field) && !element_is_map_part(p->element))
    buffer_append_text(p->out, cpp_string_type(p->element));
}

static void put_cpp_enum_names(const TraitReader *p) {
  put_number(p, language_feature(p, LANGUAGE_CPP, CPP_ENUM_NAME_USES_STRING_VIEW));
}

static void put_java_closedness(const TraitReader *p) {
  if (field_open_enum(p->field))
    put_number(p, language_feature(p, LANGUAGE_JAVA, JAVA_LEGACY_CLOSED_ENUM));
}

static void put_java_utf8(const TraitReader *p) {
  put_number(p, p->field->type == TYPE_STRING && java_verifies_utf8(p->field));
}

static void put_java_outer_class(const TraitReader *p) {
  put_text(p, java_outer_class(p->out->arena, p->element->file));
}

static void put_java_nesting(const TraitReader *p) {
  put_number(p, element_is_top_level_definition(p->element) && java_nests(p->element));
}

static void put_go_unmarshal(const TraitReader *p) {
  put_number(p, language_feature(p, LANGUAGE_GO, GO_LEGACY_UNMARSHAL_JSON_ENUM));
}

static void put_go_api(const TraitReader *p) {
  if (element_is_named_type(p->element))
    put_number(p, MAX(language_feature(p, LANGUAGE_GO, GO_API_LEVEL), GO_API_OPEN));
}

enum {
  ON_FILE = 1 << KIND_FILE,
  ON_MESSAGE = 1 << KIND_MESSAGE,
  ON_FIELD = 1 << KIND_FIELD,
  ON_ENUM = 1 << KIND_ENUM,
  ON_VALUE = 1 << KIND_ENUM_VALUE,
  ON_SERVICE = 1 << KIND_SERVICE,
  ON_METHOD = 1 << KIND_METHOD,
  ON_ALL = (1 << KIND_COUNT) - 1,
};

typedef struct Trait {
  const char *what;
  void (*put)(const TraitReader *p);
  unsigned kinds;
  Language language;
} Trait;

// The identity comes first: the others count on two elements of one kind.
static const Trait TRAITS[] = {
    {"name or place", put_identity, ON_ALL, LANGUAGE_NONE},
    {"imports", put_imports, ON_FILE, LANGUAGE_NONE},
    {"options", put_options, ON_ALL, LANGUAGE_NONE},
    {"visibility", put_visibility, ON_MESSAGE | ON_ENUM, LANGUAGE_NONE},
    {"reservations", put_reserved, ON_MESSAGE | ON_ENUM, LANGUAGE_NONE},
    {"extension ranges", put_extension_ranges, ON_MESSAGE, LANGUAGE_NONE},
    {"openness", put_openness, ON_ENUM, LANGUAGE_NONE},
    {"number", put_element_number, ON_FIELD | ON_VALUE, LANGUAGE_NONE},
    {"signature", put_signature, ON_METHOD, LANGUAGE_NONE},
    {"type", put_type, ON_FIELD, LANGUAGE_NONE},
    {"oneof or extendee", put_owner, ON_FIELD, LANGUAGE_NONE},
    {"presence", put_presence, ON_FIELD, LANGUAGE_NONE},
    {"encoding", put_encoding, ON_FIELD, LANGUAGE_NONE},
    {"UTF-8 check", put_utf8, ON_FIELD, LANGUAGE_NONE},
    {"default", put_default, ON_FIELD, LANGUAGE_NONE},
    {"JSON name", put_json_name, ON_FIELD, LANGUAGE_NONE},
    {"name in text format", put_text_name, ON_FIELD, LANGUAGE_NONE},
    {"handling of unknown values", put_cpp_closedness, ON_FIELD, LANGUAGE_CPP},
    {"string type", put_cpp_string_type, ON_FIELD, LANGUAGE_CPP},
    {"type of value names", put_cpp_enum_names, ON_ENUM, LANGUAGE_CPP},
    {"handling of unknown values", put_java_closedness, ON_FIELD, LANGUAGE_JAVA},
    {"UTF-8 check", put_java_utf8, ON_FIELD, LANGUAGE_JAVA},
    {"outer class", put_java_outer_class, ON_FILE, LANGUAGE_JAVA},
    {"nesting", put_java_nesting, ON_MESSAGE | ON_ENUM | ON_SERVICE, LANGUAGE_JAVA},
    {"UnmarshalJSON method", put_go_unmarshal, ON_ENUM, LANGUAGE_GO},
    {"API level", put_go_api, ON_MESSAGE, LANGUAGE_GO},
};

typedef struct Prover {
  const Goal *goal;
  Migration *migration;
  Buffer before, after;
} Prover;

static Str read_trait(const Goal *goal, const Trait *trait, const Element *element, Buffer *out) {
  out->size = 0;
  trait->put(
      &(TraitReader){goal, element, element->kind == KIND_FIELD ? as_field(element) : NULL, out});
  return buffer_view(out);
}

static void compare_elements(Prover *p, const Element *before, const Element *after) {
  FOR_EACH(const Trait, trait, TRAITS, COUNT_OF(TRAITS)) {
    CodeChange *change = &p->migration->code_changes[trait->language];
    if (!(trait->kinds & 1U << before->kind) || change->element ||
        str_equal(read_trait(p->goal, trait, before, &p->before),
                  read_trait(p->goal, trait, after, &p->after)))
      continue;

    if (trait->language && !p->goal->pins[trait->language]) {
      *change = (CodeChange){before, trait->what};
      continue;
    }
    migration_refuse(p->migration, p->goal, element_name_span(before),
                     "the %s of %s \"%s\" would change%s%s", trait->what, element_noun(before),
                     element_full_name(p->before.arena, before), trait->language ? " in " : "",
                     trait->language ? LANGUAGES[trait->language].title : "");
    return;
  }
}

typedef struct ElementList {
  Arena *arena;
  VECTOR(const Element *) list;
} ElementList;

static void list_element(void *context, const Element *element) {
  ElementList *elements = context;
  if (element_survives(element))
    VECTOR_PUSH(elements->arena, &elements->list, element);
}

// Comments may move and be indented afresh, so this sum ignores their order and all white space.
static uint64_t byte_sum(Str comments) {
  uint64_t sum = 0;
  FOR_EACH(const char, c, comments.data, comments.size)
    sum += ascii_is_space(*c) ? 0 : (uint64_t)(uint8_t)*c * (uint8_t)*c;
  return sum;
}

static uint64_t comment_sum(Arena *scratch, Str text) {
  return byte_sum(
      layout_comments(scratch, text, (Span){utf8_mark_size(text), (uint32_t)text.size}));
}

static bool keeps_comments(Arena *scratch, const Migration *migration, const File *after) {
  uint64_t expected = comment_sum(scratch, migration->edits.text);
  FOR_EACH(const Str, comment, migration->added_comments.items, migration->added_comments.count)
    expected += byte_sum(*comment);
  return comment_sum(scratch, after->source->text) == expected;
}

void proof_compare(Arena *scratch, const Goal *goal, Migration *migration, const File *after) {
  Prover p = {goal, migration, {.arena = scratch}, {.arena = scratch}};
  ElementList old = {.arena = scratch};
  ElementList new = {.arena = scratch};
  file_visit(migration->file, list_element, &old);
  file_visit(after, list_element, &new);

  memset(migration->code_changes, 0, sizeof migration->code_changes);
  for (size_t i = 0; i < MIN(old.list.count, new.list.count); i++) {
    compare_elements(&p, old.list.items[i], new.list.items[i]);
    if (migration_is_refused(migration))
      return;
  }

  if (old.list.count != new.list.count)
    migration_refuse(migration, goal, NO_SPAN, "the number of its elements would change");
  else if (after->edition != goal->edition)
    migration_refuse(migration, goal, NO_SPAN, "its edition would be %s",
                     edition_name(after->edition));
  else if (!keeps_comments(scratch, migration, after))
    migration_refuse(migration, goal, NO_SPAN, "its comments would change");
}
