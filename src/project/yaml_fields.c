// Checking the kinds of YAML values.
#include "project/yaml_fields.h"

#include "base/buffer.h"
#include "base/suggest.h"

static const char TRUE_WORDS[] = "true True TRUE yes Yes YES on On ON y Y";
static const char FALSE_WORDS[] = "false False FALSE no No NO off Off OFF n N";

static const YamlNode NOTHING = {.kind = YAML_NULL};

static const YamlNode *value_of(YamlFields fields, const char *key) {
  const YamlNode *value = yaml_find(fields.map, str_from(key));
  return value ? value : &NOTHING;
}

static bool is_among(Str word, const char *list) {
  for (Str rest = str_from(list), listed; str_split(&rest, ' ', &listed);)
    if (str_equal(word, listed))
      return true;
  return false;
}

YamlFields yaml_fields_of(Reporter *reporter, const YamlNode *node, const char *what) {
  if (node->kind != YAML_MAP && node->kind != YAML_NULL)
    report_error(reporter, node->span, "%s must be a map, of entries such as \"key: value\"", what);
  return (YamlFields){reporter, node->kind == YAML_MAP ? node : &NOTHING};
}

void yaml_check_keys(YamlFields fields, const char *known) {
  Arena *arena = fields.reporter->arena;
  FOR_EACH(const YamlItem, item, fields.map->items.items, fields.map->items.count) {
    if (is_among(item->key->text, known))
      continue;

    Suggestion suggestion = {.typed = item->key->text};
    Buffer all = {.arena = arena};
    for (Str rest = str_from(known), key; str_split(&rest, ' ', &key);) {
      suggest_offer(&suggestion, key);
      buffer_format(&all, "%s%.*s", all.size ? ", " : "; the keys are ", STR_ARG(key));
    }
    report_error(fields.reporter, item->key->span, "unknown key \"%s\"%s", item->key->text.data,
                 suggestion.best.size ? suggest_phrase(arena, &suggestion)
                                      : buffer_finish(&all).data);
  }
}

YamlFields yaml_get_map(YamlFields fields, const char *key) {
  return yaml_fields_of(fields.reporter, value_of(fields, key),
                        str_format(fields.reporter->arena, "\"%s\"", key).data);
}

static const YamlNode *list_of(Reporter *reporter, const YamlNode *node, const char *key) {
  if (node->kind != YAML_LIST && node->kind != YAML_NULL)
    report_error(reporter, node->span,
                 "\"%s\" must be a list; start each entry with \"- \" on a line of its own", key);
  return node->kind == YAML_LIST ? node : &NOTHING;
}

const YamlNode *yaml_get_list(YamlFields fields, const char *key) {
  return list_of(fields.reporter, value_of(fields, key), key);
}

Word yaml_word_of(Reporter *reporter, const YamlNode *node, const char *key) {
  if (node->kind == YAML_SCALAR && !str_has_byte(node->text, '\0'))
    return (Word){node->text, node->span};

  if (node->kind != YAML_NULL)
    report_error(reporter, node->span, "a value of \"%s\" must be text%s", key,
                 node->kind == YAML_SCALAR ? " without a NUL" : ", not a list or a map");
  return (Word){STR(""), NO_SPAN};
}

Word yaml_get_word(YamlFields fields, const char *key) {
  return yaml_word_of(fields.reporter, value_of(fields, key), key);
}

// An entry that was commented out down to its dash is passed over, as in buf.
WordList yaml_words_of(Reporter *reporter, const YamlNode *node, const char *key) {
  const YamlNode *list = list_of(reporter, node, key);
  WordList words = {0};
  FOR_EACH(const YamlItem, item, list->items.items, list->items.count) {
    Word word = yaml_word_of(reporter, item->value, key);
    if (word.text.size)
      VECTOR_PUSH(reporter->arena, &words, word);
  }
  return words;
}

WordList yaml_get_words(YamlFields fields, const char *key) {
  return yaml_words_of(fields.reporter, value_of(fields, key), key);
}

bool yaml_get_bool(YamlFields fields, const char *key) {
  const YamlNode *node = value_of(fields, key);
  bool is_true = is_among(node->text, TRUE_WORDS);
  if (!is_true && node->kind != YAML_NULL && !is_among(node->text, FALSE_WORDS))
    report_error(fields.reporter, node->span, "\"%s\" must be true or false", key);
  return is_true;
}

bool yaml_is_zero(const YamlNode *node) {
  if (node->kind == YAML_SCALAR)
    return !node->text.size || is_among(node->text, FALSE_WORDS);
  return !node->items.count;
}
