// A recursive descent straight over the characters.
//
// Indentation takes the place of brackets. A block collection notes the column of its first entry,
// takes every later line that starts there, and ends at one that starts further left. Its values
// must be indented further, but for a list in a map, whose dashes may stand under the key:
//
//   lint:             A map in column 0, whose first value is
//     use:            a map in column 2, whose first value is
//     - STANDARD      a list in column 2.
//     except: [A, B]  This line ends the list. Inside brackets, columns mean nothing.
//
// Each parse function returns NULL after reporting a fault.
#include "project/yaml.h"

#include "base/map.h"
#include "base/utf8.h"
#include "project/yaml_scalar.h"

typedef struct Parser {
  Cursor at;
  Arena *arena;
  StrMap anchors; // To a NamedNode.
  uint32_t depth;
  size_t node_count;
} Parser;

typedef struct NamedNode {
  const YamlNode *node;
  size_t node_count;
} NamedNode;

// What a value belongs to.
typedef enum Holder { HELD_BY_DOCUMENT, HELD_BY_LIST, HELD_BY_MAP } Holder;

const YamlNode *yaml_find(const YamlNode *map, Str key) {
  FOR_EACH(const YamlItem, item, map->items.items, map->items.count)
    if (item->key && str_equal(item->key->text, key))
      return item->value;
  return NULL;
}

static YamlNode *fail(Parser *p, const char *message) {
  report_error(p->at.reporter, cursor_span(&p->at), "%s", message);
  return NULL;
}

// ---- Space ----

// Moves over white space and comments.
static void skip_to_content(Cursor *c) {
  while (cursor_peek(c) == '#' || (cursor_peek(c) && yaml_is_space(cursor_peek(c)))) {
    if (cursor_peek(c) == '#')
      cursor_skip_line(c);
    else
      cursor_advance(c);
  }
}

static bool is_at_end(const Cursor *c) {
  return !cursor_peek(c) || cursor_is_at_marker(c);
}

static bool starts_its_line(const Cursor *c) {
  return strspn(c->text + c->line_start, " \t") >= cursor_column(c);
}

// A tab has no agreed width, so it cannot give a column.
static bool check_indentation(Parser *p) {
  const Cursor *c = &p->at;
  return !str_has_byte((Str){c->text + c->line_start, cursor_column(c)}, '\t') ||
         fail(p, "YAML is indented with spaces; replace the tab before this");
}

// ---- Nodes ----

static YamlNode *new_node(Parser *p, YamlKind kind) {
  YamlNode *node = ARENA_NEW(p->arena, YamlNode);
  *node = (YamlNode){.kind = kind, .span = cursor_span(&p->at), .text = STR("")};
  p->node_count++;
  return node;
}

// Gathers the items of a list or a map.
typedef struct Collection {
  YamlNode *node;
  StrMap keys;
  const YamlNode *merged; // The value of "<<".
} Collection;

static bool check_depth(Parser *p, uint32_t depth) {
  return depth <= YAML_DEPTH_LIMIT ||
         report_failure(p->at.reporter, cursor_span(&p->at),
                        "values are nested more than %d levels deep", YAML_DEPTH_LIMIT);
}

static bool start_collection(Parser *p, YamlKind kind, Collection *collection) {
  *collection = (Collection){.node = new_node(p, kind)};
  collection->node->height = 1;
  return check_depth(p, ++p->depth);
}

static void append_item(Parser *p, YamlNode *node, YamlItem item) {
  VECTOR_PUSH(p->arena, &node->items, item);
  node->height = MAX(node->height, item.value->height + 1);
}

static bool add_item(Parser *p, Collection *collection, YamlItem item) {
  Reporter *reporter = p->at.reporter;
  const YamlNode *key = item.key;
  if (p->node_count > YAML_NODE_LIMIT)
    return report_failure(reporter, (key ? key : collection->node)->span,
                          "the file has more than %d values, with its aliases written out",
                          YAML_NODE_LIMIT);
  if (key && key->kind != YAML_SCALAR)
    return report_failure(reporter, key->span, "a key must be a word or a string");
  if (key && str_map_add(p->arena, &collection->keys, key->text, key))
    return report_failure(reporter, key->span, "the key \"%s\" is given twice; join the two",
                          key->text.data);

  if (key && key->is_plain && str_is(key->text, "<<"))
    collection->merged = item.value;
  else
    append_item(p, collection->node, item);
  return true;
}

// The map's own keys win over merged ones, and those of an earlier merge over a later one's.
static bool merge_map(Parser *p, Collection *collection, const YamlNode *map) {
  if (map->kind != YAML_MAP)
    return report_failure(p->at.reporter, map->span, "\"<<\" takes a map, or a list of maps");

  FOR_EACH(const YamlItem, item, map->items.items, map->items.count)
    if (!str_map_add(p->arena, &collection->keys, item->key->text, item->key))
      append_item(p, collection->node, *item);
  return true;
}

static const YamlNode *finish_collection(Parser *p, Collection *collection) {
  p->depth--;
  const YamlNode *merged = collection->merged;
  if (!merged)
    return collection->node;
  if (merged->kind != YAML_LIST)
    return merge_map(p, collection, merged) ? collection->node : NULL;

  FOR_EACH(const YamlItem, item, merged->items.items, merged->items.count)
    if (!merge_map(p, collection, item->value))
      return NULL;
  return collection->node;
}

// ---- Anchors and aliases ----

// Takes the "&" or "*" too.
static Str take_name(Cursor *c) {
  uint32_t start = ++c->offset;
  while (!yaml_is_space(cursor_peek(c)) && !str_has_byte(STR(",:[]{}"), cursor_peek(c)))
    c->offset++;
  return (Str){c->text + start, c->offset - start};
}

typedef struct PendingAnchor {
  Str name; // The data is NULL if there is no anchor.
  size_t nodes_before;
} PendingAnchor;

static PendingAnchor take_anchor(Parser *p) {
  if (cursor_peek(&p->at) != '&')
    return (PendingAnchor){0};
  PendingAnchor anchor = {take_name(&p->at), p->node_count};
  skip_to_content(&p->at);
  return anchor;
}

// An anchor counts only once its value is whole, so no value can hold itself.
static const YamlNode *name_node(Parser *p, PendingAnchor anchor, const YamlNode *node) {
  if (node && anchor.name.size) {
    NamedNode *named = ARENA_NEW(p->arena, NamedNode);
    *named = (NamedNode){node, p->node_count - anchor.nodes_before};
    *str_map_slot(p->arena, &p->anchors, anchor.name) = named;
  }
  return node;
}

static const YamlNode *parse_alias(Parser *p) {
  uint32_t start = p->at.offset;
  Str name = take_name(&p->at);
  const NamedNode *named = str_map_get(&p->anchors, name);
  if (!named) {
    report_error(p->at.reporter, (Span){start, p->at.offset},
                 "no value above has the anchor \"&%.*s\"; if this is text, put it in quotes",
                 STR_ARG(name));
    return NULL;
  }

  p->node_count += named->node_count;
  return check_depth(p, p->depth + named->node->height) ? named->node : NULL;
}

// ---- Scalars ----

static const YamlNode *refuse_value(Parser *p) {
  if (cursor_peek(&p->at) == '!')
    return fail(p, "tags are not supported; if this is text, put it in quotes");
  if (cursor_peek(&p->at) == '%' && !cursor_column(&p->at))
    return fail(p, "directives are not supported; remove this line");
  if (cursor_is_at_sign(&p->at, '?'))
    return fail(p, "keys after \"?\" are not supported; write \"key: value\"");
  return fail(p, "expected a value; if this is text, put it in quotes");
}

static bool spells_null(Str text) {
  return str_is(text, "~") || str_is(text, "null") || str_is(text, "Null") || str_is(text, "NULL");
}

static const YamlNode *parse_scalar(Parser *p, bool is_in_flow, uint32_t indent) {
  YamlNode *node = new_node(p, YAML_SCALAR);
  Buffer text = {.arena = p->arena};
  char first = cursor_peek(&p->at);
  if (first == '"' || first == '\'') {
    if (!scalar_read_quoted(&p->at, &text))
      return NULL;
  } else if (!is_in_flow && (first == '|' || first == '>')) {
    if (!scalar_read_block(&p->at, indent, &text))
      return NULL;
  } else if (scalar_starts_plain(&p->at, is_in_flow)) {
    node->is_plain = true;
    scalar_read_plain(&p->at, is_in_flow, indent, &text);
  } else {
    return refuse_value(p);
  }

  node->span.end = p->at.offset;
  node->text = buffer_finish(&text);
  if (node->is_plain && spells_null(node->text))
    node->kind = YAML_NULL;
  return node;
}

// ---- Flow collections ----

static const YamlNode *parse_flow_collection(Parser *p);

// An alias, a collection in brackets, or a scalar.
static const YamlNode *parse_inline(Parser *p, bool is_in_flow, uint32_t indent) {
  char first = cursor_peek(&p->at);
  if (first == '*')
    return parse_alias(p);
  if (first == '[' || first == '{')
    return parse_flow_collection(p);
  return parse_scalar(p, is_in_flow, indent);
}

static const YamlNode *parse_flow_value(Parser *p) {
  skip_to_content(&p->at);
  PendingAnchor anchor = take_anchor(p);
  bool is_empty = is_at_end(&p->at) || str_has_byte(STR(",]}"), cursor_peek(&p->at));
  const YamlNode *node = is_empty ? new_node(p, YAML_NULL) : parse_inline(p, true, 0);
  skip_to_content(&p->at);
  return name_node(p, anchor, node);
}

// entry = value [ ":" value ]. In a list, a pair is a map by itself.
static bool parse_flow_entry(Parser *p, Collection *collection) {
  const YamlNode *first = cursor_peek(&p->at) == ',' ? refuse_value(p) : parse_flow_value(p);
  if (!first)
    return false;

  bool is_map = collection->node->kind == YAML_MAP;
  if (cursor_peek(&p->at) != ':')
    return add_item(p, collection,
                    is_map ? (YamlItem){first, new_node(p, YAML_NULL)} : (YamlItem){NULL, first});

  Collection pair;
  if (!is_map && !start_collection(p, YAML_MAP, &pair))
    return false;
  p->at.offset++;
  const YamlNode *value = parse_flow_value(p);
  if (!value || !add_item(p, is_map ? collection : &pair, (YamlItem){first, value}))
    return false;
  return is_map ||
         (finish_collection(p, &pair) && add_item(p, collection, (YamlItem){NULL, pair.node}));
}

// flow = ( "[" | "{" ) [ entry { "," entry } [ "," ] ] ( "]" | "}" )
static const YamlNode *parse_flow_collection(Parser *p) {
  char closer = cursor_peek(&p->at) == '[' ? ']' : '}';
  Collection collection;
  if (!start_collection(p, closer == ']' ? YAML_LIST : YAML_MAP, &collection))
    return NULL;

  do {
    p->at.offset++;
    skip_to_content(&p->at);
    if (cursor_peek(&p->at) != closer && !is_at_end(&p->at) && !parse_flow_entry(p, &collection))
      return NULL;
  } while (cursor_peek(&p->at) == ',');

  if (cursor_peek(&p->at) == closer) {
    p->at.offset++;
    return finish_collection(p, &collection);
  }
  if (is_at_end(&p->at))
    report_error(p->at.reporter, collection.node->span, "this is never closed with \"%c\"", closer);
  else
    report_error(p->at.reporter, cursor_span(&p->at), "expected \",\" or \"%c\"", closer);
  return NULL;
}

// ---- Block collections ----

static const YamlNode *parse_block_value(Parser *p, uint32_t indent, Holder holder);

// Whether a scalar and a ":" follow on this line.
static bool is_at_key(Cursor c) {
  char first = cursor_peek(&c);
  if (first == '"' || first == '\'') {
    for (c.offset++; !yaml_ends_line(cursor_peek(&c)); c.offset++) {
      char next = cursor_peek(&c);
      char after = c.text[c.offset + 1];
      if (first == '"' ? next == '\\' && !yaml_ends_line(after) : next == first && after == first)
        c.offset++;
      else if (next == first)
        break;
    }
    if (cursor_peek(&c) != first)
      return false;
    c.offset++;
  } else if (scalar_starts_plain(&c, false)) {
    scalar_skip_plain_line(&c, false);
  } else {
    return false;
  }

  cursor_skip_blanks(&c);
  return cursor_is_at_sign(&c, ':');
}

// entry = key ":" value
static bool parse_map_entry(Parser *p, Collection *map, uint32_t column) {
  if (!is_at_key(p->at))
    return str_has_byte(STR("!?"), cursor_peek(&p->at))
               ? refuse_value(p)
               : fail(p, "expected \"key: value\", with a space after the colon");
  const YamlNode *key = parse_scalar(p, false, column + 1);
  if (!key)
    return false;

  cursor_skip_blanks(&p->at);
  p->at.offset++;
  const YamlNode *value = parse_block_value(p, column + 1, HELD_BY_MAP);
  return value && add_item(p, map, (YamlItem){key, value});
}

// entry = "-" value
static bool parse_list_entry(Parser *p, Collection *list, uint32_t column) {
  p->at.offset++;
  const YamlNode *value = parse_block_value(p, column + 1, HELD_BY_LIST);
  return value && add_item(p, list, (YamlItem){NULL, value});
}

static const YamlNode *parse_block_collection(Parser *p, YamlKind kind) {
  uint32_t column = cursor_column(&p->at);
  Collection collection;
  if (!check_indentation(p) || !start_collection(p, kind, &collection))
    return NULL;

  do {
    if (!(kind == YAML_MAP ? parse_map_entry : parse_list_entry)(p, &collection, column))
      return NULL;

    skip_to_content(&p->at);
    if (is_at_end(&p->at))
      break;
    if (!starts_its_line(&p->at))
      return fail(p,
                  cursor_peek(&p->at) == ':'
                      ? "a key cannot stand here; check the indentation, or put the value in quotes"
                      : "expected the end of the line");
    if (!check_indentation(p))
      return NULL;
    if (cursor_column(&p->at) > column)
      return fail(p, "this line is indented unlike the entries above it");
  } while (cursor_column(&p->at) == column && (kind == YAML_MAP || cursor_is_at_sign(&p->at, '-')));
  return finish_collection(p, &collection);
}

// Whether what comes next belongs to an outer collection.
static bool is_past_value(const Cursor *c, uint32_t indent, Holder holder) {
  bool may_stand_under_key = holder == HELD_BY_MAP && cursor_is_at_sign(c, '-');
  return is_at_end(c) || (starts_its_line(c) && cursor_column(c) + may_stand_under_key < indent);
}

// `indent` is the least column at which it may start a line.
static const YamlNode *parse_block_value(Parser *p, uint32_t indent, Holder holder) {
  Span place = {p->at.offset, p->at.offset};
  skip_to_content(&p->at);
  PendingAnchor anchor =
      is_past_value(&p->at, indent, holder) ? (PendingAnchor){0} : take_anchor(p);
  if (is_past_value(&p->at, indent, holder)) {
    YamlNode *empty = new_node(p, YAML_NULL);
    empty->span = place;
    return name_node(p, anchor, empty);
  }

  bool is_list = cursor_is_at_sign(&p->at, '-');
  if (!is_list && !is_at_key(p->at))
    return name_node(p, anchor, parse_inline(p, false, indent));
  if (!starts_its_line(&p->at) && (holder != HELD_BY_LIST || anchor.name.data))
    return fail(
        p, is_list ? "a list cannot start here; put it on the next line"
                   : "a key cannot stand here; put it on the next line, or the value in quotes");
  return name_node(p, anchor, parse_block_collection(p, is_list ? YAML_LIST : YAML_MAP));
}

// ---- The document ----

static bool check_characters(Reporter *reporter, Str text) {
  if (text.size > YAML_SIZE_LIMIT)
    return report_failure(reporter, NO_SPAN, "the file is too large; the limit is %d MiB",
                          YAML_SIZE_LIMIT >> 20);

  for (uint32_t i = 0, character; i < text.size;) {
    uint32_t size = (uint32_t)utf8_decode(str_drop(text, i), &character);
    if (!size)
      return report_failure(reporter, (Span){i, i + 1},
                            "this is not UTF-8; save the file as UTF-8");
    bool is_layout =
        character == '\t' || character == '\n' || (character == '\r' && text.data[i + 1] == '\n');
    if ((character < ' ' && !is_layout) || character == 0x7f)
      return report_failure(reporter, (Span){i, i + 1}, "YAML cannot hold this control character");
    i += size;
  }
  return true;
}

static void skip_marker(Cursor *c) {
  c->offset += strlen("---");
  skip_to_content(c);
}

// document = [ "---" ] value { "---" | "..." }
const YamlNode *yaml_read(Reporter *reporter) {
  Str text = reporter->source->text;
  if (!check_characters(reporter, text))
    return NULL;

  uint32_t start = utf8_mark_size(text);
  Parser p = {.at = {reporter, text.data, start, start}, .arena = reporter->arena};
  skip_to_content(&p.at);
  if (cursor_is_at_marker(&p.at) && cursor_peek(&p.at) == '-')
    skip_marker(&p.at);
  const YamlNode *root = parse_block_value(&p, 0, HELD_BY_DOCUMENT);
  if (!root)
    return NULL;

  skip_to_content(&p.at);
  if (!is_at_end(&p.at))
    return fail(&p, "this is not part of the value above; check the indentation");
  while (cursor_is_at_marker(&p.at))
    skip_marker(&p.at);
  return cursor_peek(&p.at) ? fail(&p, "a second document starts here; only one is read") : root;
}
