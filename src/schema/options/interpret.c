// Turns each element's option statements into the encoded options that the model keeps.
//
//   repeated int32 sizes = 1 [(rule).most = 9, packed = true];
//
// takes three passes over the elements that have options, which lower.c has listed:
//
//   interpret_standard_options   encodes `packed`
//   interpret_custom_options     appends `(rule) { most: 9 }`, giving the retained form
//   finish_options               derives the normal form, and checks targets and lifetimes
//
// The standard ones come first, as in protoc, since features and `packed` decide how the values of
// custom ones are encoded. statement.c handles one statement, and forms.c explains the two forms.
#include "schema/options/interpret.h"

#include "schema/checks/checks.h"
#include "schema/linking/linking.h"
#include "schema/options/forms.h"
#include "schema/options/statement.h"

static FormWriter form_writer(Linker *l, ElementKind kind) {
  if (!l->standard_messages[kind])
    l->standard_messages[kind] = options_message_in(l->standard, kind);
  const Message *standard = l->standard_messages[kind];
  const Message *own = l->job->is_standard ? NULL : l->shared->own_options[kind];
  return (FormWriter){.records = &l->records,
                      .scratch = l->scratch,
                      .out = &l->more_bytes,
                      .message = own ? own : standard,
                      .standard = standard,
                      .visible = &l->visible.for_options};
}

// The normal form starts out as the same bytes.
static void set_options(Linker *l, Element *element, Str retained) {
  Options *options = arena_alloc(l->arena, sizeof *options + retained.size);
  if (retained.size)
    memcpy(options->retained, retained.data, retained.size);
  options->normal = options->retained;
  options->normal_size = options->retained_size = (uint32_t)retained.size;
  element->options = options;
}

// Brings what depends on an element's options up to date.
static void apply_options(Element *element) {
  if (element->kind == KIND_FIELD)
    derive_field_traits((Field *)element);
  else if (element->kind == KIND_MESSAGE)
    ((Message *)element)->is_message_set = options_number(element, OPTION_MESSAGE_SET);
}

// Stores the records in `l->bytes`.
static void store_records(Linker *l, Element *element, const FormWriter *writer, bool needs_order) {
  Str bytes = buffer_view(&l->bytes);
  writer->out->size = 0;
  if (needs_order && form_write_retained(writer, bytes)) {
    bytes = buffer_view(writer->out);
  } else if (needs_order) {
    report_error(l->reporter, element_name_span(element),
                 "an option of %s \"%s\" has the number of a built-in option, but not its form; "
                 "number custom options from 1000",
                 element_noun(element), link_name(l, element));
    element->has_bad_options = true;
    bytes.size = 0;
  }

  set_options(l, element, bytes);
  if (needs_order)
    apply_options(element);
}

// Interprets the statements that start with a custom option, or the others. Returns the least
// number that one of them sets, or UINT32_MAX.
static uint32_t interpret_statements(Linker *l, OptionsOwner *owner, const Message *message,
                                     bool custom) {
  Element *element = owner->element;
  OptionBatch batch = {.element = element, .message = message, .records = &l->bytes};
  uint32_t least = UINT32_MAX;

  FOR_EACH_LINKED(AstOption, option, element->decl->options) {
    if (option->role != ROLE_OPTION || option->parts->is_extension != custom)
      continue;
    bitset_add(l->arena, &l->visible.used, message->base.file->id);
    if (interpret_statement(l, &batch, option))
      least = MIN(least, option->path[0]);
    else
      element->has_bad_options = true;
  }

  owner->is_plain =
      batch.is_plain && !element->decl->options->next && !element->decl->encoded_options;
  return least;
}

// A map's entry says that it is one, and its key and value take the features of the map's field.
static void copy_options(Linker *l, Element *element, const Element *original) {
  l->bytes.size = 0;
  if (element->kind == KIND_EXTENSION_RANGE)
    buffer_append(&l->bytes, options_retained(original));
  else if (element->kind == KIND_MESSAGE)
    wire_write_varint(&l->bytes, OPTION_MAP_ENTRY, true);
  else
    wire_write_bytes(&l->bytes, OPTIONS_LAYOUTS[KIND_FIELD].features_number,
                     options_features(original));

  set_options(l, element, buffer_view(&l->bytes));
  element->has_bad_options = original->has_bad_options;
}

void interpret_standard_options(Linker *l) {
  FOR_EACH(OptionsOwner, owner, l->owners.items, l->owners.count) {
    Element *element = owner->element;
    const Decl *decl = element->decl;
    if (owner->original) {
      copy_options(l, element, owner->original);
    } else if (!decl->options && !decl->encoded_options) {
      set_options(l, element, STR(""));
    } else if (decl->encoded_options || !decl->options->parts->is_extension ||
               decl->options->next) {
      FormWriter writer = form_writer(l, element->kind);
      l->bytes.size = 0;
      if (decl->encoded_options)
        buffer_append(&l->bytes, *decl->encoded_options);

      if (interpret_statements(l, owner, writer.message, false) < UINT32_MAX ||
          decl->encoded_options)
        store_records(l, element, &writer, true);
      if (element->kind == KIND_MESSAGE && decl->encoded_options)
        ((Message *)element)->is_map_entry = options_number(element, OPTION_MAP_ENTRY);
    }
  }
}

void interpret_custom_options(Linker *l) {
  FOR_EACH(OptionsOwner, owner, l->owners.items, l->owners.count) {
    Element *element = owner->element;
    if (owner->original && element->kind == KIND_EXTENSION_RANGE)
      copy_options(l, element, owner->original);
    if (owner->original || !element->decl->options)
      continue;

    FormWriter writer = form_writer(l, element->kind);
    l->bytes.size = 0;
    buffer_append(&l->bytes, options_retained(element));

    uint32_t least = interpret_statements(l, owner, writer.message, true);
    if (least < UINT32_MAX)
      store_records(l, element, &writer,
                    least <= OPTION_UNINTERPRETED || writer.message != writer.standard);
  }
}

void finish_options(Linker *l) {
  FOR_EACH(const OptionsOwner, owner, l->owners.items, l->owners.count) {
    Element *element = owner->element;
    if (owner->is_plain || !options_retained(element).size ||
        (element->is_implied && element->kind == KIND_MESSAGE))
      continue;

    FormWriter writer = form_writer(l, element->kind);
    OptionUse use = {.linker = l, .element = element};
    writer.inspect = owner->original || element->has_bad_options ? NULL : check_option_use;
    writer.context = &use;
    form_set_normal(&writer, l->arena, element);
    // Spelled as a custom option, `map_entry` holds only for other files.
    if (element->kind == KIND_MESSAGE)
      ((Message *)element)->is_map_entry = options_number(element, OPTION_MAP_ENTRY);
  }
}
