// What must hold for the YAML reader on any input. The unit test and the fuzzer share it.
#pragma once

#include "base/buffer.h"
#include "base/scan.h"
#include "harness/properties.h"
#include "project/buf_module.h"

static inline Reporter *yaml_reporter(Arena *arena, Str text) {
  Reporter *reporter = ARENA_NEW(arena, Reporter);
  reporter->arena = arena;
  reporter->source = source_new(arena, STR("buf.yaml"), ORIGIN_MEMORY);
  reporter->source->text = scan_padded_copy(arena, text);
  return reporter;
}

static inline void yaml_append_quoted(Buffer *out, Str text) {
  buffer_push(out, '"');
  FOR_EACH(const char, c, text.data, text.size) {
    if ((uint8_t)*c < ' ' || *c == 0x7f || *c == '"' || *c == '\\')
      buffer_format(out, "\\x%02x", (unsigned)*c);
    else
      buffer_push(out, *c);
  }
  buffer_push(out, '"');
}

// On one line, in flow form, with every scalar in quotes.
static inline void yaml_append(Buffer *out, const YamlNode *node) {
  if (node->kind == YAML_NULL) {
    buffer_push(out, '~');
    return;
  }
  if (node->kind == YAML_SCALAR) {
    yaml_append_quoted(out, node->text);
    return;
  }

  buffer_push(out, node->kind == YAML_LIST ? '[' : '{');
  FOR_EACH(const YamlItem, item, node->items.items, node->items.count) {
    buffer_append_text(out, item == node->items.items ? "" : ", ");
    if (item->key) {
      yaml_append(out, item->key);
      buffer_append_text(out, ": ");
    }
    yaml_append(out, item->value);
  }
  buffer_push(out, node->kind == YAML_LIST ? ']' : '}');
}

static inline Str yaml_spell(Arena *arena, const YamlNode *node) {
  Buffer text = {.arena = arena};
  yaml_append(&text, node);
  return buffer_finish(&text);
}

// Aliases can make a tree far larger than its text.
static inline bool yaml_is_small(const YamlNode *node, size_t *room) {
  if (node->text.size >= *room)
    return false;
  *room -= node->text.size + 1;

  FOR_EACH(const YamlItem, item, node->items.items, node->items.count)
    if ((item->key && !yaml_is_small(item->key, room)) || !yaml_is_small(item->value, room))
      return false;
  return true;
}

static inline Finding check_yaml(Arena *arena, Str text) {
  Reporter *reporter = yaml_reporter(arena, text);
  const YamlNode *root = yaml_read(reporter);
  if (reporter->error_count != (root ? 0 : 1))
    return (Finding){.fault = "the verdict and the errors disagree"};

  size_t room = 100000;
  if (root && yaml_is_small(root, &room)) {
    Str spelled = yaml_spell(arena, root);
    const YamlNode *again = yaml_read(yaml_reporter(arena, spelled));
    if (!again || !str_equal(yaml_spell(arena, again), spelled))
      return (Finding){.fault = "the printed value does not read back"};

    YamlFields top = yaml_fields_of(reporter, root, "the file");
    ConfigModule module = {.path.text = STR("proto")};
    buf_module_read_v1(&module, top);
    buf_module_read_v2(&module, top, top);
  }

  FOR_EACH(Diagnostic *const, error, reporter->list.items, reporter->list.count)
    if ((*error)->span.start > (*error)->span.end || (*error)->span.end > text.size)
      return (Finding){.fault = "an error has no place in the text"};
  return (Finding){0};
}
