// The third pass: finds the types of fields, the extendees of extensions, and methods' messages.
// The rules by which a name is found are in schema/lookup/scope.c.
#include "schema/linking/linking.h"

// Returns a message, or with `is_field_type` an enum too; or reports why not.
static const Element *resolve_name(Linker *l, const Element *user, Word name, bool is_field_type) {
  const Element *found = link_find(l, user->parent, name, is_field_type);
  if (!found) {
    link_report_unknown(l, user->parent, name, is_field_type ? WANTED_TYPE : WANTED_MESSAGE);
    return NULL;
  }

  if (found->kind != KIND_MESSAGE && !(is_field_type && found->kind == KIND_ENUM)) {
    const Element *type = link_peek(l, user->parent, name.text, true);
    bool is_hidden = type && type->kind == KIND_MESSAGE;
    Diagnostic *error = report_error(
        l->reporter, name.span, "\"%.*s\" names %s \"%s\", not a message%s%s", STR_ARG(name.text),
        element_noun(found), link_name(l, found), is_field_type ? " or an enum" : "",
        is_hidden ? str_format(l->scratch, "; write \".%s\"", link_name(l, type)).data : "");
    if (found != user)
      link_note(l, error, found, "it is defined here");
    return NULL;
  }

  if (found->file != l->file && !element_is_exported(found)) {
    Diagnostic *error =
        report_error(l->reporter, name.span,
                     "%s \"%s\" is local to \"%s\"; mark it \"export\" there to use it here",
                     element_noun(found), link_name(l, found), found->file->base.name.data);
    link_note(l, error, found,
              found->visibility ? "it is marked \"local\" here"
                                : "its file's default_symbol_visibility makes it local");
  }
  return found;
}

static void resolve_field_type(Linker *l, Field *field, const AstType *type) {
  if (!type->name.text.size) {
    if (type->type != TYPE_GROUP)
      field->type = type->type;
    else
      report_error(l->reporter, type->name.span, "a map cannot hold a group; use a message type");
    return;
  }

  const Element *found = resolve_name(l, &field->base, type->name, true);
  if (!found)
    return;

  FieldType natural = found->kind == KIND_ENUM ? TYPE_ENUM : TYPE_MESSAGE;
  if (type->type && (type->type == TYPE_ENUM) != (natural == TYPE_ENUM)) {
    report_error(l->reporter, type->name.span, "field \"%s\" has type %s, but \"%s\" is not one",
                 link_name(l, &field->base), TYPE_NAMES[type->type].data, link_name(l, found));
    return;
  }

  field->named_type = found;
  field->type = type->type ? type->type : natural;
}

// The fields of one block share its name, and so its error.
static const Message *resolve_extendee(Linker *l, const Field *field, size_t index) {
  const Decl *block = l->extend_blocks.items[index];
  if (index && l->extend_blocks.items[index - 1] == block)
    return field_owner(l->file->all_extensions.items[index - 1]);
  return as_message(resolve_name(l, &field->base, block->name, false));
}

static void resolve_field(Linker *l, Field *field, size_t *extension_index) {
  const AstField *syntax = field_syntax(field);
  if (field->base.is_implied) {
    resolve_field_type(l, field,
                       field->number == MAP_KEY ? &syntax->map->key : &syntax->map->value);
  } else {
    // In source order, since a forgotten import is reported at its first use only.
    const Message *extendee =
        field->is_extension ? resolve_extendee(l, field, (*extension_index)++) : NULL;
    if (!syntax->map)
      resolve_field_type(l, field, &syntax->type);
    if (field->is_extension || syntax->default_value || syntax->json_name) {
      FieldExtras *extras = ARENA_NEW(l->arena, FieldExtras);
      extras->number_span = syntax->number_span;
      extras->extendee = extendee;
      if (syntax->json_name)
        extras->json_name = str_copy(l->arena, syntax->json_name->value.text);
      if (syntax->default_value && field->type)
        resolve_default(l, field, extras);
      field->extras = extras;
    }
  }

  derive_field_traits(field);
}

void resolve_types(Linker *l) {
  size_t extension_index = 0;
  FOR_EACH(Element *const, each, l->elements.items, l->elements.count) {
    Element *element = *each;
    if (element->kind == KIND_FIELD) {
      resolve_field(l, (Field *)element, &extension_index);
    } else if (element->kind == KIND_METHOD) {
      Method *method = (Method *)element;
      const AstMethod *syntax = as_ast_method(element->decl);
      method->request = as_message(resolve_name(l, element, syntax->request.name, false));
      bool repeats_error =
          !method->request && str_equal(syntax->request.name.text, syntax->response.name.text);
      if (!repeats_error)
        method->response = as_message(resolve_name(l, element, syntax->response.name, false));
    }
  }

  FOR_EACH(const Field *const, extension, l->file->all_extensions.items,
           l->file->all_extensions.count)
    if (field_owner(*extension) && field_owner(*extension)->extensibility)
      message_add_extension(l->arena, *extension);
}
