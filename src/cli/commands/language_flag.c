// --languages.
#include "cli/commands/language_flag.h"

#include "migrate/catalog.h"

bool flag_take_languages(const FlagUse *use) {
  const char *names[LANGUAGE_COUNT - LANGUAGE_CPP];
  for (size_t i = 0; i < COUNT_OF(names); i++)
    names[i] = LANGUAGES[LANGUAGE_CPP + i].name;
  FlagUse one = *use;
  for (Str rest = use->value, name; str_split(&rest, ',', &name);) {
    size_t choice;
    one.value = str_copy(use->reporter->arena, name);
    if (!flag_choose(&one, names, COUNT_OF(names), &choice))
      return false;
    ((bool *)use->target)[LANGUAGE_CPP + choice] = true;
  }
  return true;
}
