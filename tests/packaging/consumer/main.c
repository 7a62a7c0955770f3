// Exits with 0 if libcproto compiles a schema. It is built both as C and as C++.
#include <cproto/cproto.h>

#include <string.h>

// The library has a function of this name inside, which must neither clash with it nor call it.
int parse_file(void);
int parse_file(void) {
  return 0;
}

static const char *load(void *context, const char *name, size_t *size) {
  const char *text = (const char *)context;
  *size = strlen(text);
  return strcmp(name, "a.proto") == 0 ? text : NULL;
}

int main(void) {
  static const char EXPECTED[] = "\n\026\n\007a.proto\"\003\n\001Ab\006proto3";
  char text[] = "syntax = 'proto3'; message A {}";
  const uint8_t *bytes = NULL;
  size_t size = 0;
  cproto_compiler *compiler = cproto_new();
  cproto_set_loader(compiler, load, text);
  cproto_add_input(compiler, "a.proto");
  int is_right = cproto_compile(compiler, CPROTO_INCLUDE_IMPORTS) == CPROTO_OK &&
                 cproto_descriptor_set(compiler, &bytes, &size) == CPROTO_OK &&
                 size == sizeof EXPECTED - 1 && memcmp(bytes, EXPECTED, size) == 0;
  cproto_free(compiler);
  return is_right ? parse_file() : 1;
}
