// Reads the version at the end of a package's name.
#include "model/stability.h"

#include "base/ascii.h"

static bool take_text(Str *rest, Str text) {
  bool is_there = str_starts_with(*rest, text);
  *rest = str_drop(*rest, is_there ? text.size : 0);
  return is_there;
}

static bool take_positive_number(Str *rest) {
  int64_t number = 0;
  for (; rest->size && ascii_is_digit(rest->data[0]) && number <= INT32_MAX;
       *rest = str_drop(*rest, 1))
    number = number * 10 + (rest->data[0] - '0');
  return number > 0 && number <= INT32_MAX;
}

// version = "v" number [ "test" anything | [ "p" number ] ( "alpha" | "beta" ) [ number ] ]
Stability package_stability(const Package *package) {
  Str rest = package->base.name;
  if (!str_has_byte(package->full_name, '.') || !take_text(&rest, STR("v")) ||
      !take_positive_number(&rest))
    return UNVERSIONED;
  if (!rest.size)
    return STABLE;
  if (take_text(&rest, STR("test")))
    return UNSTABLE;

  if (take_text(&rest, STR("p")) && !take_positive_number(&rest))
    return UNVERSIONED;
  if (!take_text(&rest, STR("alpha")) && !take_text(&rest, STR("beta")))
    return UNVERSIONED;
  if (rest.size && !take_positive_number(&rest))
    return UNVERSIONED;
  return rest.size ? UNVERSIONED : UNSTABLE;
}
