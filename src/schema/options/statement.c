// Turns one option statement into one record of the element's options message.
//
//   option (rule).range.most = 9;
//
// 1. The name is resolved to a path of fields. `(rule)` is looked up as any name is, and must
//    extend the options message; `range` and `most` are fields, each of the type before it.
// 2. The path is claimed in a tree of all that the element's statements have set. That refuses a
//    second `(rule).range.most`, also if the first was inside `(rule) = { range { most: 1 } }`.
// 3. value.c checks the value against the last field.
// 4. The value is wrapped in the other fields: `(rule) { range { most: 9 } }`.
//
// Records of one field are not merged here; forms.c does that.
#include "schema/options/statement.h"

#include "base/suggest.h"
#include "value/errors.h"

// A path that some statement has written a record at. With a table of them, an element with very
// many statements costs no more for each than one with few.
struct PathNode {
  uint32_t id;
  uint32_t statement_count; // Of a repeated field.
  Str literal;              // Its own fields get nodes only if a later path enters it.
  const AstOption *writer;
};

typedef struct Path {
  const Field *fields[DEEPEST_OPTION];
  uint32_t size;
} Path;

static Str spelled_name(Linker *l, const AstOption *option) {
  Buffer name = {.arena = l->scratch};
  FOR_EACH_LINKED(const AstOptionPart, part, option->parts)
    buffer_format(&name, part->is_extension ? "%s(%.*s)" : "%s%.*s", name.size ? "." : "",
                  STR_ARG(part->name.text));
  return buffer_finish(&name);
}

// Options are looked up from around the element, so a message does not see its own members.
static const Element *option_scope(const Element *element) {
  const Element *scope = element_scope(element);
  return element->kind == KIND_EXTENSION_RANGE ? scope->parent : scope;
}

// For a name that is right for a feature, or for another kind of element; otherwise NULL.
static const char *advise_on_misplaced(Linker *l, Str name) {
  const Element *features = file_find_top_level(l->standard, STR("FeatureSet"));
  if (message_field_named(as_message(features), name))
    return str_format(l->scratch, "; it is a feature, so write features.%.*s", STR_ARG(name)).data;

  Buffer kinds = {.arena = l->scratch};
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++) {
    bool has_it = message_field_named(options_message_in(l->standard, kind), name);
    if (has_it || (kind == KIND_FIELD && (str_is(name, "default") || str_is(name, "json_name"))))
      buffer_format(&kinds, "%s%ss", kinds.size ? ", " : "; it is only for ", KIND_NOUNS[kind]);
  }
  return kinds.size ? buffer_finish(&kinds).data : NULL;
}

static COLD void report_old_descriptor(Linker *l, const OptionBatch *batch, Word name) {
  if (l->job->old_descriptor_error || l->name_reporter != l->job->reporter)
    return;
  l->job->old_descriptor_error = report_error(l->name_reporter, name.span,
                                              "\"%s\" lacks the %s option \"%.*s\"; remove that "
                                              "copy of descriptor.proto, or use a newer one",
                                              batch->message->base.file->source->path,
                                              KIND_NOUNS[batch->element->kind], STR_ARG(name.text));
}

static COLD void report_unknown_standard(Linker *l, const OptionBatch *batch, Word name) {
  if (message_field_named(options_message_in(l->standard, batch->element->kind), name.text)) {
    report_old_descriptor(l, batch, name);
    return;
  }

  const char *noun = KIND_NOUNS[batch->element->kind];
  const Element *custom = link_peek(l, option_scope(batch->element), name.text, false);
  Suggestion near = {.typed = name.text};
  bool is_custom = custom && wanted_is_met_by(WANTED_OPTION, custom);
  if (is_custom)
    near.best = str_format(l->scratch, "(%.*s)", STR_ARG(name.text));
  else
    FOR_EACH(const Field, field, batch->message->fields, batch->message->field_count)
      suggest_offer(&near, field->base.name);

  if (batch->element->kind == KIND_FIELD && !custom) {
    suggest_offer(&near, STR("default"));
    suggest_offer(&near, STR("json_name"));
  }

  const char *advice = is_custom ? NULL : advise_on_misplaced(l, name.text);
  bool is_near = !advice;
  if (is_near)
    advice = near.best.size ? suggest_phrase(l->scratch, &near)
                            : "; a custom option's name goes in parentheses";

  Diagnostic *error = report_error(l->name_reporter, name.span, "unknown %s option \"%.*s\"%s",
                                   noun, STR_ARG(name.text), advice);
  if (is_near && near.best.size)
    report_fix(l->name_reporter, error, near.best);
}

static const Field *resolve_extension(Linker *l, const OptionBatch *batch, const Message *within,
                                      Word name) {
  const Element *scope = option_scope(batch->element);
  const Element *found = link_find(l, scope, name, false);
  if (!found && within == batch->message && message_field_named(within, name.text)) {
    report_error(l->reporter, name.span, "\"%.*s\" is a standard option; drop the parentheses",
                 STR_ARG(name.text));
  } else if (!found) {
    link_report_unknown(l, scope, name,
                        within == batch->message ? WANTED_OPTION : WANTED_EXTENSION);
  } else if (found->kind == KIND_FIELD && field_owner(as_field(found)) == within) {
    return as_field(found);
  } else if (!element_is_extension(found)) {
    report_error(l->reporter, name.span,
                 "(%.*s) names %s \"%s\", not an option; if that hides the option, write the "
                 "option's full name with a leading dot",
                 STR_ARG(name.text), element_noun(found), link_name(l, found));
  } else if (field_owner(as_field(found))) {
    Diagnostic *error =
        report_error(l->reporter, name.span, "(%.*s) cannot be set here: it extends %s, not %s",
                     STR_ARG(name.text), link_name(l, &field_owner(as_field(found))->base),
                     link_name(l, &within->base));
    link_note(l, error, found, "it is defined here");
  }
  return NULL;
}

static const Field *resolve_part(Linker *l, const OptionBatch *batch, const Message *within,
                                 const AstOptionPart *part, bool is_first) {
  if (is_first && str_is(part->name.text, "uninterpreted_option")) {
    report_error(l->reporter, part->name.span,
                 "the name \"uninterpreted_option\" is kept for the compiler's own use");
    return NULL;
  }
  if (part->is_extension)
    return resolve_extension(l, batch, within, part->name);

  const Field *field = message_field_named(within, part->name.text);
  if (field)
    link_add_reference(l, &field->base, part->name.span);
  else if (is_first)
    report_unknown_standard(l, batch, part->name);
  else
    report_unknown_field(l->reporter, part->name.span, within, part->name.text);
  return field;
}

static bool resolve_path(Linker *l, const OptionBatch *batch, const AstOption *option, Path *path) {
  const Message *within = batch->message;
  bool is_feature = ast_option_starts_with(option, "features");
  path->size = 0;
  FOR_EACH_LINKED(const AstOptionPart, part, option->parts) {
    const Field *field = resolve_part(l, batch, within, part, !path->size);
    if (!field || !field->type)
      return false;

    if (is_feature && field->base.file == l->file)
      return report_failure(l->reporter, part->name.span,
                            "feature \"%s\" cannot be used in the file that defines it",
                            link_name(l, &field->base));
    path->fields[path->size++] = field;
    if (!part->next)
      break;

    if (!field_holds_message(field))
      return report_failure(l->reporter, part->next->name.span,
                            "\"%s\" has type %s, so it has no fields to set", field->base.name.data,
                            TYPE_NAMES[field->type].data);
    if (field_is_repeated(field))
      return report_failure(l->reporter, part->next->name.span,
                            "\"%s\" is repeated, so set each item whole: = { %.*s: ... }",
                            field->base.name.data, STR_ARG(part->next->name.text));

    within = field->message_type;
  }
  return true;
}

static PathNode *child_node(Linker *l, OptionBatch *batch, const PathNode *parent,
                            uint32_t number) {
  void **slot = int_map_slot(l->scratch, &batch->nodes, (uint64_t)parent->id << 32 | number);
  if (!*slot) {
    PathNode *node = *slot = ARENA_NEW(l->scratch, PathNode);
    node->id = (uint32_t)batch->nodes.count;
  }
  return *slot;
}

static void expand_literal(Linker *l, OptionBatch *batch, PathNode *node) {
  WireReader reader = {.rest = node->literal};
  node->literal = (Str){0};
  for (WireField field; wire_next(&reader, &field);) {
    PathNode *child = child_node(l, batch, node, field.number);
    child->writer = node->writer;
    child->literal = field.bytes;
  }
}

// Records that `option` writes at the path. Returns the node of its last part.
static PathNode *claim_path(Linker *l, OptionBatch *batch, const Path *path,
                            const AstOption *option) {
  PathNode *node = batch->root;
  for (uint32_t i = 0; i < path->size; i++) {
    if (!node->writer)
      node->writer = option;
    if (node->literal.size)
      expand_literal(l, batch, node);
    node = child_node(l, batch, node, (uint32_t)path->fields[i]->number);
  }

  if (!node->writer)
    node->writer = option;
  return node;
}

static void write_record(Buffer *out, const Field *const *fields, uint32_t count,
                         const WireField *value) {
  if (count == 1) {
    wire_write_field(out, value);
    return;
  }

  uint32_t number = (uint32_t)fields[0]->number;
  size_t start = wire_open_message(out, number, fields[0]->is_delimited);
  write_record(out, fields + 1, count - 1, value);
  wire_close_message(out, number, fields[0]->is_delimited, start);
}

static void keep_path(Linker *l, AstOption *option, const Path *path, uint32_t index) {
  uint32_t *numbers = arena_alloc(l->job->syntax_arena, (path->size + 1) * sizeof *numbers);
  for (uint32_t i = 0; i < path->size; i++)
    numbers[i] = (uint32_t)path->fields[i]->number;
  numbers[path->size] = index;

  option->path = numbers;
  option->path_size = path->size + field_is_repeated(path->fields[path->size - 1]);
}

static bool is_plain_value(const Field *field, const WireField *value) {
  if (field->has_usage_rules || field->has_source_retention || field->is_packed ||
      field_holds_message(field))
    return false;
  if (field->type == TYPE_ENUM &&
      enum_value_numbered(field->enum_type, (int32_t)value->value)->base.options)
    return false;
  return field->is_extension && field->number > OPTION_UNINTERPRETED;
}

bool interpret_statement(Linker *l, OptionBatch *batch, AstOption *option) {
  Path path;
  if (!resolve_path(l, batch, option, &path))
    return false;
  const Field *last = path.fields[path.size - 1];

  // Most elements have one option, which needs no table.
  PathNode alone = {0};
  if (!batch->root && option->next)
    batch->root = ARENA_NEW(l->scratch, PathNode);
  PathNode *node = batch->root ? claim_path(l, batch, &path, option) : &alone;
  if (!field_is_repeated(last) && node->writer && node->writer != option) {
    Diagnostic *error =
        report_error(l->reporter, option->name_span, "option \"%s\" is already set; remove one",
                     spelled_name(l, option).data);
    report_note(l->reporter, error, l->file->source, node->writer->name_span,
                "it is first set here");
    return false;
  }

  WireField value;
  if (!interpret_value(l, last, &option->value, &value))
    return false;

  if (batch->root && field_holds_message(last) && !field_is_repeated(last))
    node->literal = str_copy(l->scratch, value.bytes);
  write_record(batch->records, path.fields, path.size, &value);
  batch->is_plain = path.size == 1 && is_plain_value(last, &value);
  keep_path(l, option, &path, node->statement_count++);
  return true;
}
