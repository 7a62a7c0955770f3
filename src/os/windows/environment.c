// The arguments and the environment. The C library's narrow copies are in the system's code page,
// which lacks most characters, so both are converted from UTF-16.
#include "os/windows/environment.h"

#include "os/terminal.h"
#include "os/windows/win32.h"

#include <wchar.h>

// The C library's own splitter, which no header declares. CommandLineToArgvW() would load the
// shell. NOLINTNEXTLINE: the name is the library's.
int __wgetmainargs(int *count, wchar_t ***words, wchar_t ***variables, int expands_wildcards,
                   int *new_mode);

char **terminal_arguments(int *count, char **given) {
  (void)given;
  wchar_t **wide, **variables;
  int new_mode = 0;
  if (__wgetmainargs(count, &wide, &variables, false, &new_mode) != 0)
    return NULL;

  char **words = calloc((size_t)*count + 1, sizeof *words);
  for (int i = 0; words && i < *count; i++) {
    words[i] = narrow_text_new(wide[i], wcslen(wide[i]));
    if (!words[i])
      return NULL; // NOLINT(clang-analyzer-unix.Malloc): the program is about to end.
  }
  return words;
}

static BOOL WINAPI convert_environment(INIT_ONCE *once, void *result, void **unused) {
  (void)once, (void)unused;
  wchar_t *block = GetEnvironmentStringsW();
  if (!block)
    return FALSE;

  const wchar_t *end = block;
  while (*end)
    end += wcslen(end) + 1;
  *(char **)result = narrow_text_new(block, (size_t)(end - block));

  FreeEnvironmentStringsW(block);
  return TRUE;
}

const char *environment_block(void) {
  static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
  static char *block;
  InitOnceExecuteOnce(&once, convert_environment, &block, NULL);
  return block ? block : "";
}

const char *environment_find(Str name) {
  for (const char *setting = environment_block(); *setting; setting += strlen(setting) + 1)
    if (str_equal_ignoring_case(str_before(str_from(setting), '='), name) && setting[name.size])
      return setting + name.size + 1;
  return NULL;
}

const char *terminal_variable(const char *name) {
  const char *value = environment_find(str_from(name));
  return value ? value : "";
}
