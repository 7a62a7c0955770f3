// Rules on where an enum is declared, which depends on the messages that use it.
#include "base/map.h"
#include "lint/checks.h"
#include "model/element.h"

// The uses of one enum, in all the files that are loaded.
typedef struct Uses {
  const Element *user, *second_user; // Messages; or extensions, which are users in themselves.
  const Field *first_beside;         // Among the fields of the message that declares it.
} Uses;

typedef struct UseSurvey {
  Arena *arena;
  IntMap uses; // By the enum's address.
} UseSurvey;

// A use anywhere inside the message that declares the enum counts as that message's.
static const Element *user_of(const Field *field, const Enum *enumeration) {
  const Element *home = enumeration->base.parent;
  for (const Element *above = field->base.parent; above->kind == KIND_MESSAGE;
       above = above->parent)
    if (above == home)
      return home;
  return field->is_extension ? &field->base : field->base.parent;
}

static void note_use(void *context, const Element *element) {
  if (element->kind != KIND_FIELD || element->is_implied)
    return;
  const Field *field = as_field(element);
  const Field *typed = field_is_map(field) ? &field->message_type->fields[1] : field;
  if (typed->type != TYPE_ENUM)
    return;

  UseSurvey *survey = context;
  void **slot = int_map_slot(survey->arena, &survey->uses, (uintptr_t)typed->enum_type);
  if (!*slot)
    *slot = ARENA_NEW(survey->arena, Uses);
  Uses *uses = *slot;

  const Element *user = user_of(field, typed->enum_type);
  if (!uses->user)
    uses->user = user;
  else if (!uses->second_user && user != uses->user)
    uses->second_user = user;

  if (!uses->first_beside && !field->is_extension &&
      element->parent == typed->enum_type->base.parent)
    uses->first_beside = field;
}

const void *survey_enum_uses(const Linter *l) {
  UseSurvey *survey = ARENA_NEW(l->arena, UseSurvey);
  survey->arena = l->arena;
  FOR_EACH(const File *const, file, l->schema->files.items, l->schema->files.count)
    file_visit(*file, note_use, survey);
  return &survey->uses;
}

static Uses uses_of(const Linter *l, const Element *enumeration) {
  const Uses *uses = int_map_get(l->facts, (uintptr_t)enumeration);
  return uses ? *uses : (Uses){0};
}

void lint_enum_nested(Linter *l, const Element *element) {
  Uses uses = uses_of(l, element);
  if (uses.user && !uses.second_user && uses.user != element->parent &&
      uses.user->kind == KIND_MESSAGE && uses.user->file->package == element->file->package)
    lint_report_name(l, "is used only by \"%s\"; nest it there",
                     element_full_name(l->scratch, uses.user));
}

void lint_enum_shared(Linter *l, const Element *element) {
  Uses uses = uses_of(l, element);
  if (uses.second_user && element->parent->kind == KIND_MESSAGE)
    lint_report_name(
        l, "is used by \"%s\" too; declare it at package level",
        element_full_name(l->scratch, uses.user == element->parent ? uses.second_user : uses.user));
}

void lint_enum_before_use(Linter *l, const Element *element) {
  Uses uses = uses_of(l, element);
  const Field *field = uses.first_beside;
  if (!field || uses.second_user)
    return;

  // A oneof cannot hold enums, so all that it uses stand before it.
  const Oneof *oneof = field_real_oneof(field);
  const Decl *next = element->decl->next;
  while (next && (next->kind == DECL_EMPTY || (oneof && next->kind == DECL_ENUM)))
    next = next->next;

  const Element *user = oneof ? &oneof->base : &field->base;
  if (next != user->decl)
    lint_report_name(l, "is declared away from its first use; put it directly before %s \"%s\"",
                     element_noun(user), user->name.data);
}

void lint_enum_at_end(Linter *l, const Element *element) {
  const File *file = element->file;
  const Members *members = &file->members;
  const Element *lasts[] = {
      members->message_count ? &members->messages[members->message_count - 1].base : NULL,
      file->service_count ? &file->services[file->service_count - 1].base : NULL,
  };
  const Element *last = element;
  FOR_EACH(const Element *const, each, lasts, COUNT_OF(lasts))
    if (*each && (*each)->name_offset > last->name_offset)
      last = *each;

  if (element->parent->kind == KIND_PACKAGE && last != element)
    lint_report_name(l, "is not at the bottom of the file; move it below %s \"%s\"",
                     element_noun(last), last->name.data);
}
