// Reading the flags and the variables about generators and their cache.
#include "cli/protoc/generator_flags.h"

#include "base/ascii.h"
#include "generate/location.h"

static const uint64_t DEFAULT_CACHE_SIZE = UINT64_C(1) << 30;

bool generator_flags_take(const FlagUse *use) {
  Arena *arena = use->reporter->arena;
  GeneratorFlag flag = {str_copy(arena, use->stem), use->value};
  VECTOR_PUSH(arena, (GeneratorFlags *)use->target, flag);
  return true;
}

static bool take_plugin(const FlagUse *use) {
  VECTOR_PUSH(use->reporter->arena, &((GenerateSettings *)use->target)->plugins, use->value);
  return true;
}

static bool take_protoc(const FlagUse *use) {
  ((GenerateSettings *)use->target)->protoc = use->value.data;
  return flag_has_text(use);
}

static bool take_split(const FlagUse *use) {
  for (Str rest = use->value, name; str_split(&rest, ',', &name);)
    if (str_trim(name).size)
      VECTOR_PUSH(use->reporter->arena, &((GenerateSettings *)use->target)->split, str_trim(name));
  return flag_has_text(use);
}

// Bytes, or with K, M, G or T after them, that many KiB and so on. Returns 0 for anything else.
static uint64_t parse_size(Str text) {
  enum { MOST_DIGITS = 15 };
  uint64_t size = 0;
  size_t at = 0;
  for (; at < MIN(text.size, MOST_DIGITS) && ascii_is_digit(text.data[at]); at++)
    size = size * 10 + (uint64_t)(text.data[at] - '0');

  Str unit = str_drop(text, at);
  size_t power = unit.size ? str_find_byte(STR("KMGT"), ascii_upper(unit.data[0])) : STR_NOT_FOUND;
  if (power != STR_NOT_FOUND) {
    size_t shift = 10 * (power + 1);
    size = MIN(size, UINT64_MAX >> shift) << shift;
    unit = str_without(str_drop(unit, 1), STR("i"));
  }
  return !unit.size || str_equal_ignoring_case(unit, STR("B")) ? size : 0;
}

static bool set_cache_size(CacheSettings *cache, const char *setting, Str text,
                           Reporter *reporter) {
  cache->size_limit = parse_size(text);
  return cache->size_limit ||
         report_failure(reporter, NO_SPAN,
                        "%s takes a size above 0, such as 500M or 2G, not \"%.*s\"", setting,
                        STR_ARG(text));
}

static bool take_cache_size(const FlagUse *use) {
  return set_cache_size(&((GenerateSettings *)use->target)->cache, use->name, use->value,
                        use->reporter);
}

static const Flag FLAGS[] = {
    {.name = "--NAME_opt",
     .value = "PARAMETER",
     .take = generator_flags_take,
     .offset = offsetof(GenerateSettings, options),
     .takes_blank_line = true,
     .help = "Add to that generator's parameter."},
    {.name = "--NAME_prefix",
     .value = "COMMAND",
     .take = generator_flags_take,
     .offset = offsetof(GenerateSettings, prefixes),
     .help = "Start that plugin through another program, such as an interpreter."},
    {.name = "--plugin",
     .value = "[protoc-gen-NAME=]FILE",
     .take = take_plugin,
     .help = "Use this file as the plugin, rather than searching the PATH."},
    {.name = "--protoc",
     .value = "FILE",
     .take = take_protoc,
     .help =
         "The protoc to hand its own languages to, or none for cproto's generators. The default "
         "is $CPROTO_PROTOC, or else the one on the PATH."},
    {.name = "--split",
     .value = "NAMES",
     .take = take_split,
     .help = "Run these plugins on several parts of the inputs at once. Commas separate names."},
    {.name = "--cache",
     .value = "FOLDER",
     FLAG_STORES(GenerateSettings, cache.folder),
     .help =
         "Keep what generators return here, and run them only for what has changed. The default "
         "is $CPROTO_CACHE."},
    {.name = "--cache_key",
     .value = "TEXT",
     FLAG_STORES(GenerateSettings, cache.key),
     .help = "Cache scripts and wrappers too; change TEXT when what they run does. The default is "
             "$CPROTO_CACHE_KEY."},
    {.name = "--cache_size",
     .value = "SIZE",
     .take = take_cache_size,
     .help = "The cache's limit, such as 500M. The default is $CPROTO_CACHE_SIZE, or else 1G."},
    {.name = "--unsafe_allow_out_dir_escape",
     FLAG_SETS(GenerateSettings, allows_escape),
     .help = "Let the names of generated files contain \"..\"."},
    {.name = "--enable_codegen_trace",
     .value = "ANY",
     FLAG_SETS(GenerateSettings, traces),
     .takes_blank_line = true,
     .help = "Set PROTOC_CODEGEN_TRACE for the generators."},
};

FlagGroup generator_flags(GenerateSettings *settings) {
  return FLAG_GROUP(NULL, FLAGS, settings);
}

bool generator_flags_finish(GenerateSettings *settings, Reporter *reporter) {
  CacheSettings *cache = &settings->cache;
  if (!cache->folder.size && settings->outs.count)
    cache->folder = str_from(terminal_variable("CPROTO_CACHE"));
  if (!cache->folder.size)
    return true;
  if (!location_check_home(cache->folder, "the cache", reporter))
    return false;

  if (!cache->key.size)
    cache->key = str_from(terminal_variable("CPROTO_CACHE_KEY"));
  if (cache->size_limit)
    return true;

  Str size = str_from(terminal_variable("CPROTO_CACHE_SIZE"));
  cache->size_limit = DEFAULT_CACHE_SIZE;
  return !size.size || set_cache_size(cache, "CPROTO_CACHE_SIZE", size, reporter);
}
