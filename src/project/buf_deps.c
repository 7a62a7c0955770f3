// Guesses the dep from the words that its name shares with the import's folders. So
// "acme/money/v1/money.proto" points to "buf.build/acme/money" rather than "buf.build/acme/mail".
#include "project/buf_deps.h"

#include "base/buffer.h"
#include "project/config.h"

enum { MOST_DEPS_NAMED = 5 };

// Popular modules whose names say little about their files.
static const struct {
  Str folder;
  const char *repository;
} KNOWN_HOMES[] = {
    {STR_INIT("google/"), "googleapis"},
    {STR_INIT("buf/validate/"), "protovalidate"},
    {STR_INIT("validate/"), "protoc-gen-validate"},
    {STR_INIT("protoc-gen-openapiv2/"), "grpc-gateway"},
    {STR_INIT("gogoproto/"), "protobuf"},
    {STR_INIT("gogoproto/"), "gogo-proto"},
    {STR_INIT("cosmos_proto/"), "cosmos-proto"},
};

// A dep is HOST/OWNER/REPOSITORY, and may end in :LABEL.
static unsigned likelihood(Str dep, Str import_name) {
  enum { NAME_SHARED = 1, NAME_EQUAL = 3, KNOWN = 1000 };
  Str repository = str_before(str_after_last(dep, '/'), ':');
  Str owner = str_after_last(str_before_last(dep, '/'), '/');
  for (size_t i = 0; i < COUNT_OF(KNOWN_HOMES); i++)
    if (str_starts_with(import_name, KNOWN_HOMES[i].folder) &&
        str_is(repository, KNOWN_HOMES[i].repository))
      return KNOWN;

  unsigned score = 0;
  for (Str rest = path_folder(import_name), part; rest.size && str_split(&rest, '/', &part);) {
    if (str_equal(part, repository))
      score += NAME_EQUAL;
    else if (str_equal(part, owner) ||
             (part.size > 2 && str_find(repository, part) != STR_NOT_FOUND))
      score += NAME_SHARED;
  }
  return score;
}

const char *buf_deps_advise(const void *context, Arena *arena, Str name) {
  const WordList *deps = context;
  unsigned best = 0;
  FOR_EACH(const Word, dep, deps->items, deps->count)
    best = MAX(best, likelihood(dep->text, name));

  Buffer list = {.arena = arena};
  size_t count = 0;
  FOR_EACH(const Word, dep, deps->items, deps->count) {
    if (likelihood(dep->text, name) < best)
      continue;
    if (++count <= MOST_DEPS_NAMED)
      buffer_format(&list, "%s\"%s\"", list.size ? " or " : "", dep->text.data);
  }
  if (!count)
    return NULL;

  return str_format(arena,
                    "; it may be in the dep %s%s, which cproto does not download, so add a copy "
                    "with -I",
                    buffer_finish(&list).data, count > MOST_DEPS_NAMED ? " or another" : "")
      .data;
}
