// The first pass: copies the syntax tree into the model's arrays, and spells out what the source
// only implies: map entries, the messages of groups, and the oneofs of proto3 `optional` fields.
//
//   message Order {                     message Order
//     map<string, Item> items = 1;        fields    items (repeated ItemsEntry), note
//     optional string note = 2;           messages  ItemsEntry { key = 1, value = 2 }, implied
//   }                                     oneofs    one for note, implied
//
// Each body is walked twice: once to count what it declares, so that its arrays are allocated at
// their final size and pointers into them stay valid, and once to fill them. No name is looked up
// yet. The later passes loop over two flat lists made here: `elements`, in source order, and
// `owners`, the elements that have options.
#include "base/hash.h"
#include "base/sort.h"
#include "schema/linking/linking.h"

static const FieldExtras NO_EXTRAS;
static const Reserved NOTHING_RESERVED;

// How many of each thing a body declares.
typedef struct Tally {
  uint32_t messages, enums, extensions, fields, oneofs, services;
  uint32_t extension_ranges, reserved_ranges, reserved_names, enum_values, methods;
} Tally;

// The file or message that is being filled. Its counts grow as its arrays fill.
typedef struct Scope {
  const Element *parent;
  Members *members;
  Message *message;
  Reserved *reserved;
  int32_t largest_number; // What `max` means.
  unsigned depth;
} Scope;

static void lower_message(Linker *l, Scope *outer, const Decl *decl);

static uint32_t count_ranges(const AstRanges *statement) {
  uint32_t count = 0;
  FOR_EACH_LINKED(const AstRange, range, statement->ranges)
    count++;
  return count;
}

static void tally_body(const Linker *l, const Decl *owner, Tally *tally) {
  FOR_EACH_LINKED(const Decl, decl, owner->children) {
    if (decl->kind == DECL_FIELD) {
      const AstField *field = as_ast_field(decl);
      bool is_extension = owner->kind == DECL_EXTEND;
      if (is_extension)
        tally->extensions++;
      else
        tally->fields++;
      if (field->map || field->group)
        tally->messages++;
      if (field->proto3_optional && !is_extension && !link_is_from_descriptor(l))
        tally->oneofs++;
    } else if (decl->kind == DECL_ONEOF || decl->kind == DECL_EXTEND) {
      if (decl->kind == DECL_ONEOF)
        tally->oneofs++;
      tally_body(l, decl, tally);
    } else if (decl->kind == DECL_EXTENSIONS) {
      tally->extension_ranges += count_ranges(as_ast_ranges(decl));
    } else if (decl->kind == DECL_RESERVED) {
      tally->reserved_ranges += count_ranges(as_ast_ranges(decl));
      FOR_EACH_LINKED(const AstName, name, as_ast_ranges(decl)->names)
        tally->reserved_names++;
    } else if (decl->kind == DECL_MESSAGE) {
      tally->messages++;
    } else if (decl->kind == DECL_ENUM_VALUE) {
      tally->enum_values++;
    } else if (decl->kind == DECL_ENUM) {
      tally->enums++;
    } else if (decl->kind == DECL_METHOD) {
      tally->methods++;
    } else if (decl->kind == DECL_SERVICE) {
      tally->services++;
    }
  }
}

static void *new_array(Linker *l, size_t item_size, uint32_t count) {
  return count ? arena_zeroed(l->arena, item_size * count) : NULL;
}

static void start_element(Linker *l, Element *element, ElementKind kind, const Element *parent,
                          const Decl *decl, Str name) {
  element->hash = hash_str(name);
  element->name = intern(&l->interner, name, element->hash);
  element->parent = parent;
  element->file = l->file;
  element->decl = decl;
  element->name_offset = decl->name.span.start;
  element->features = l->default_features;
  element->kind = kind;
  element->visibility = decl->visibility;
  VECTOR_PUSH(l->scratch, &l->elements, element);
}

static void add_owner(Linker *l, Element *element, const Element *original) {
  VECTOR_PUSH(l->scratch, &l->owners, (OptionsOwner){.element = element, .original = original});
}

static bool has_options_message(const Decl *decl) {
  FOR_EACH_LINKED(const AstOption, option, decl->options)
    if (option->role == ROLE_OPTION)
      return true;
  return decl->encoded_options || (decl->kind == DECL_METHOD && decl->body_start);
}

// An element with a declaration of its own.
static void declare(Linker *l, Element *element, ElementKind kind, const Element *parent,
                    const Decl *decl) {
  start_element(l, element, kind, parent, decl, decl->name.text);
  if (has_options_message(decl))
    add_owner(l, element, NULL);
}

// An element that the field `cause` brings with it.
static void imply(Linker *l, Element *element, ElementKind kind, const Element *parent,
                  const Field *cause, Str name) {
  start_element(l, element, kind, parent, cause->base.decl, name);
  element->is_implied = true;
}

static int compare_ranges(const void *a, const void *b) {
  return COMPARE((*(const Range *const *)a)->first, (*(const Range *const *)b)->first);
}

static void start_ranges(Linker *l, RangeList *list, uint32_t count) {
  list->items = new_array(l, sizeof(Range), count);
  list->sorted = (const Range **)new_array(l, sizeof(const Range *), count);
}

static void add_range(RangeList *list, const AstRange *range, int32_t largest) {
  Range *item = &list->items[list->count];
  *item = (Range){range->first, range->to_max ? largest : range->last, range->span};
  list->sorted[list->count++] = item;
}

static Reserved *new_reserved(Linker *l, const Tally *tally) {
  if (!tally->reserved_ranges && !tally->reserved_names)
    return NULL;

  Reserved *reserved = ARENA_NEW(l->arena, Reserved);
  start_ranges(l, &reserved->ranges, tally->reserved_ranges);
  reserved->names = new_array(l, sizeof(Word), tally->reserved_names);
  return reserved;
}

static void lower_reserved(Linker *l, Reserved *reserved, const Decl *decl, int32_t largest) {
  FOR_EACH_LINKED(const AstRange, range, as_ast_ranges(decl)->ranges)
    add_range(&reserved->ranges, range, largest);
  FOR_EACH_LINKED(const AstName, name, as_ast_ranges(decl)->names)
    reserved->names[reserved->name_count++] =
        (Word){str_copy(l->arena, name->word.text), name->word.span};
}

static const Reserved *finish_reserved(Linker *l, Reserved *reserved) {
  if (!reserved)
    return &NOTHING_RESERVED;
  SORT(l->scratch, reserved->ranges.sorted, reserved->ranges.count, compare_ranges);
  return reserved;
}

static void lower_extension_ranges(Linker *l, Scope *scope, const Decl *decl) {
  Extensibility *extensibility = scope->message->extensibility;
  const Element *original = NULL;
  FOR_EACH_LINKED(const AstRange, range, as_ast_ranges(decl)->ranges) {
    Element *element = &extensibility->range_elements[extensibility->ranges.count];
    add_range(&extensibility->ranges, range, scope->largest_number);
    start_element(l, element, KIND_EXTENSION_RANGE, scope->parent, decl, STR(""));
    element->name_offset = range->span.start;

    if (has_options_message(decl))
      add_owner(l, element, original);
    if (!original)
      original = element;
  }
}

static int compare_values(const void *a, const void *b) {
  return COMPARE(as_enum_value(*(const void *const *)a)->number,
                 as_enum_value(*(const void *const *)b)->number);
}

// Pointers to the items in sorted order; NULL if they are in that order already, as most are.
static const void **sorted_index(Linker *l, const void *items, uint32_t count, size_t item_size,
                                 Comparison *compare) {
  bool is_sorted = true;
  for (size_t i = 1; is_sorted && i < count; i++) {
    const void *pair[] = {(const char *)items + (i - 1) * item_size,
                          (const char *)items + i * item_size};
    is_sorted = compare(&pair[0], &pair[1]) <= 0;
  }

  if (is_sorted)
    return NULL;

  const void **index = ARENA_ARRAY(l->arena, const void *, count);
  for (size_t i = 0; i < count; i++)
    index[i] = (const char *)items + i * item_size;
  SORT(l->scratch, index, count, compare);
  return index;
}

static void lower_enum(Linker *l, Scope *scope, const Decl *decl) {
  Enum *enumeration = &scope->members->enums[scope->members->enum_count++];
  declare(l, &enumeration->base, KIND_ENUM, scope->parent, decl);

  Tally tally = {0};
  tally_body(l, decl, &tally);
  enumeration->values = new_array(l, sizeof(EnumValue), tally.enum_values);
  Reserved *reserved = new_reserved(l, &tally);

  FOR_EACH_LINKED(const Decl, child, decl->children) {
    if (child->kind == DECL_ENUM_VALUE) {
      EnumValue *value = &enumeration->values[enumeration->value_count++];
      declare(l, &value->base, KIND_ENUM_VALUE, &enumeration->base, child);
      value->number = as_ast_enum_value(child)->number;
    } else if (child->kind == DECL_RESERVED) {
      lower_reserved(l, reserved, child, INT32_MAX);
    }
  }

  enumeration->reserved = finish_reserved(l, reserved);
  enumeration->values_by_number = sorted_index(l, enumeration->values, enumeration->value_count,
                                               sizeof(EnumValue), compare_values);
}

static void lower_map_entry(Linker *l, Scope *scope, Field *field) {
  static const Str PART_NAMES[] = {STR_INIT("key"), STR_INIT("value")};
  Message *entry = &scope->members->messages[scope->members->message_count++];
  l->bytes.size = 0;
  name_append_map_entry(&l->bytes, field->base.name);
  imply(l, &entry->base, KIND_MESSAGE, scope->parent, field, buffer_view(&l->bytes));
  if (scope->depth == DEEPEST_MESSAGE)
    report_error(l->reporter, field->base.decl->name.span,
                 "this map is nested too deeply; its entry counts as a message, and the limit is "
                 "%d levels",
                 DEEPEST_MESSAGE);

  entry->reserved = &NOTHING_RESERVED;
  entry->is_map_entry = true;
  entry->field_count = COUNT_OF(PART_NAMES);
  entry->fields = new_array(l, sizeof(Field), entry->field_count);
  add_owner(l, &entry->base, &field->base);

  for (uint32_t i = 0; i < entry->field_count; i++) {
    Field *part = &entry->fields[i];
    imply(l, &part->base, KIND_FIELD, &entry->base, field, PART_NAMES[i]);
    part->extras = &NO_EXTRAS;
    part->number = (int32_t)i + 1;
    part->label = LABEL_OPTIONAL;
    if (ast_find_option(field->base.decl, "features"))
      add_owner(l, &part->base, &field->base);
  }

  field->label = LABEL_REPEATED;
  field->type = TYPE_MESSAGE;
  field->message_type = entry;
}

static void join_oneof(Oneof *oneof, Field *field) {
  field->oneof = oneof;
  if (!oneof->field_count)
    oneof->fields = field;
  oneof->field_count++;
  oneof->is_synthetic = field->proto3_optional;
}

// `holder` is the oneof or the extend block that it stands in, or the message.
static void lower_field(Linker *l, Scope *scope, const Decl *holder, const AstField *syntax) {
  Message *message = scope->message;
  bool is_extension = holder->kind == DECL_EXTEND;
  Field *field = is_extension ? &scope->members->extensions[scope->members->extension_count++]
                              : &message->fields[message->field_count++];
  declare(l, &field->base, KIND_FIELD, scope->parent, &syntax->decl);
  field->extras = &NO_EXTRAS;
  field->number = syntax->number;
  field->label = syntax->label ? syntax->label : LABEL_OPTIONAL;
  field->is_extension = is_extension;
  field->proto3_optional = syntax->proto3_optional;

  if (is_extension) {
    VECTOR_PUSH(l->arena, &l->file->all_extensions, field);
    VECTOR_PUSH(l->arena, &l->extend_blocks, holder);
  } else if (holder->kind == DECL_ONEOF) {
    join_oneof(&message->oneofs[message->oneof_count - 1], field);
  } else if (syntax->oneof_index >= 0) {
    join_oneof(&message->oneofs[syntax->oneof_index], field);
  }

  if (syntax->map)
    lower_map_entry(l, scope, field);
  else if (syntax->group)
    lower_message(l, scope, syntax->group);
}

static void lower_service(Linker *l, const Decl *decl) {
  Service *service = &l->file->services[l->file->service_count++];
  declare(l, &service->base, KIND_SERVICE, &l->file->package->base, decl);

  Tally tally = {0};
  tally_body(l, decl, &tally);
  service->methods = new_array(l, sizeof(Method), tally.methods);

  FOR_EACH_LINKED(const Decl, child, decl->children) {
    if (child->kind != DECL_METHOD)
      continue;
    Method *method = &service->methods[service->method_count++];
    declare(l, &method->base, KIND_METHOD, &service->base, child);
    method->streams_request = as_ast_method(child)->request.is_stream;
    method->streams_response = as_ast_method(child)->response.is_stream;
  }
}

static void lower_body(Linker *l, Scope *scope, const Decl *owner) {
  FOR_EACH_LINKED(const Decl, decl, owner->children) {
    switch (decl->kind) {
    case DECL_FIELD:
      lower_field(l, scope, owner, as_ast_field(decl));
      break;
    case DECL_MESSAGE:
      lower_message(l, scope, decl);
      break;
    case DECL_ENUM:
      lower_enum(l, scope, decl);
      break;
    case DECL_SERVICE:
      lower_service(l, decl);
      break;
    case DECL_ONEOF:
      declare(l, &scope->message->oneofs[scope->message->oneof_count++].base, KIND_ONEOF,
              scope->parent, decl);
      lower_body(l, scope, decl);
      break;
    case DECL_EXTEND:
      lower_body(l, scope, decl);
      break;
    case DECL_EXTENSIONS:
      lower_extension_ranges(l, scope, decl);
      break;
    case DECL_RESERVED:
      lower_reserved(l, scope->reserved, decl, scope->largest_number);
      break;
    default:
      break;
    }
  }
}

static void start_members(Linker *l, Members *members, const Tally *tally) {
  members->messages = new_array(l, sizeof(Message), tally->messages);
  members->enums = new_array(l, sizeof(Enum), tally->enums);
  members->extensions = new_array(l, sizeof(Field), tally->extensions);
}

static int compare_fields(const void *a, const void *b) {
  return COMPARE(as_field(*(const void *const *)a)->number,
                 as_field(*(const void *const *)b)->number);
}

// `max` has to be known before options are, so this one is read from the syntax.
static bool declares_message_set(const Decl *message) {
  const AstOption *option = ast_find_option(message, "message_set_wire_format");
  return option && option->value.kind == VALUE_WORD && str_is(option->value.text, "true");
}

static void lower_message(Linker *l, Scope *outer, const Decl *decl) {
  Message *message = &outer->members->messages[outer->members->message_count++];
  declare(l, &message->base, KIND_MESSAGE, outer->parent, decl);

  Tally tally = {0};
  tally_body(l, decl, &tally);
  start_members(l, &message->members, &tally);
  message->fields = new_array(l, sizeof(Field), tally.fields);
  message->oneofs = new_array(l, sizeof(Oneof), tally.oneofs);
  Extensibility *extensibility = NULL;
  if (tally.extension_ranges) {
    extensibility = message->extensibility = ARENA_NEW(l->arena, Extensibility);
    start_ranges(l, &extensibility->ranges, tally.extension_ranges);
    extensibility->range_elements = new_array(l, sizeof(Element), tally.extension_ranges);
  }

  Scope scope = {.parent = &message->base,
                 .members = &message->members,
                 .message = message,
                 .reserved = new_reserved(l, &tally),
                 .largest_number =
                     declares_message_set(decl) ? INT32_MAX - 1 : LARGEST_FIELD_NUMBER,
                 .depth = outer->depth + 1};
  lower_body(l, &scope, decl);

  // The synthetic oneofs get their names in declare.c, when all the others are known.
  for (Field *field = message->fields; message->oneof_count < tally.oneofs; field++) {
    if (field->proto3_optional) {
      Oneof *oneof = &message->oneofs[message->oneof_count++];
      imply(l, &oneof->base, KIND_ONEOF, &message->base, field, STR(""));
      join_oneof(oneof, field);
    }
  }

  message->reserved = finish_reserved(l, scope.reserved);
  if (extensibility)
    SORT(l->scratch, extensibility->ranges.sorted, extensibility->ranges.count, compare_ranges);
  message->fields_by_number =
      sorted_index(l, message->fields, message->field_count, sizeof(Field), compare_fields);
}

void lower_file(Linker *l) {
  File *file = l->file;
  const AstFile *ast = l->job->ast;
  start_element(l, &file->base, KIND_FILE, &file->package->base, &ast->decl, file->source->name);
  file->base.name_offset = ast->syntax ? ast->syntax->span.start : NO_OFFSET;
  if (has_options_message(&ast->decl))
    add_owner(l, &file->base, NULL);

  Tally tally = {0};
  tally_body(l, &ast->decl, &tally);
  start_members(l, &file->members, &tally);
  file->services = new_array(l, sizeof(Service), tally.services);

  lower_body(l, &(Scope){.parent = &file->package->base, .members = &file->members}, &ast->decl);
  file->element_count = (uint32_t)l->elements.count;
}
