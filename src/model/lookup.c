// A hash table for each file, a shared trie for each package, and binary search for numbers.
#include "model/lookup.h"

#include "base/hash.h"
#include "model/element.h"

bool bindings_add(Arena *arena, TrieNode *node, const Element *element) {
  Binding *binding = ARENA_NEW(arena, Binding);
  binding->element = element;
  void *first = atomic_load(&node->value);
  do
    binding->next = first;
  while (!atomic_compare_exchange_weak(&node->value, &first, binding));
  return first != NULL;
}

static const Element **probe(const SymbolTable *table, const Element *scope, Str name,
                             uint32_t hash) {
  // Scaling the hash, in place of masking it, lets the table be any size.
  uint64_t mixed = hash ^ (uint32_t)hash_mix((uintptr_t)scope);
  for (uint64_t at = mixed * table->capacity >> 32;; at = at + 1 < table->capacity ? at + 1 : 0) {
    const Element **slot = &table->slots[at];
    const Element *holder = *slot;
    if (!holder ||
        (holder->hash == hash && element_scope(holder) == scope && str_equal(holder->name, name)))
      return slot;
  }
}

const Element *symbols_add(SymbolTable *table, const Element *element) {
  const Element **slot = probe(table, element_scope(element), element->name, element->hash);
  const Element *holder = *slot;
  if (!holder)
    *slot = element;
  return holder;
}

const Element *symbols_find(const File *file, const Element *scope, Str name, uint32_t hash) {
  return *probe(&file->symbols, scope, name, hash);
}

const Element *file_find_top_level(const File *file, Str name) {
  return symbols_find(file, &file->package->base, name, hash_str(name));
}

const Element *element_find_member(const Element *scope, Str name) {
  return symbols_find(scope->file, scope, name, hash_str(name));
}

static const Element *first_loaded(const Binding *bindings) {
  const Element *first = NULL;
  const Element *package = NULL; // It may hold only files that are not loaded.
  FOR_EACH_LINKED(const Binding, binding, bindings) {
    const File *file = binding->element->file;
    if (!file)
      package = binding->element;
    else if (file->rank && (!first || file->rank < first->file->rank))
      first = binding->element;
  }
  return first ? first : package;
}

const Element *schema_find(const Schema *schema, Str full_name) {
  const Element *found = full_name.data && schema->root ? &schema->root->base : NULL;
  for (Str part; found && str_split(&full_name, '.', &part);) {
    if (found->kind == KIND_PACKAGE)
      found =
          first_loaded(bindings_at(trie_find(&as_package(found)->members, part, hash_str(part))));
    else
      found = element_find_member(found, part);
  }
  return found;
}

const Import *file_find_import(const File *file, Str name) {
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (str_equal(import->name, name))
      return import;
  return NULL;
}

const Field *message_field_named(const Message *message, Str name) {
  const Element *found = element_find_member(&message->base, name);
  return found && found->kind == KIND_FIELD && !as_field(found)->is_extension ? as_field(found)
                                                                              : NULL;
}

const Field *message_field_numbered(const Message *message, uint32_t number) {
  // Most messages number their fields 1, 2, 3.
  const Field *guess =
      number - 1 < message->field_count ? message_sorted_field(message, number - 1) : NULL;
  if (guess && guess->number == (int32_t)number)
    return guess;

  for (uint32_t low = 0, high = message->field_count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    const Field *field = message_sorted_field(message, middle);
    if (field->number == (int32_t)number)
      return field;
    if (field->number < (int32_t)number)
      low = middle + 1;
    else
      high = middle;
  }
  return NULL;
}

void message_add_extension(Arena *arena, const Field *extension) {
  Str key = {(const char *)&extension->number, sizeof extension->number};
  Trie *extensions = &extension->extras->extendee->extensibility->extensions;
  bindings_add(arena,
               trie_insert(arena, extensions, key, hash_integer((uint32_t)extension->number)),
               &extension->base);
}

const Binding *message_extension_claims(const Message *message, uint32_t number) {
  if (!message->extensibility)
    return NULL;

  Str key = {(const char *)&number, sizeof number};
  return bindings_at(trie_find(&message->extensibility->extensions, key, hash_integer(number)));
}

const Field *message_extension_numbered(const Message *message, uint32_t number,
                                        const Bitset *visible) {
  const Binding *claims = message_extension_claims(message, number);
  if (!visible)
    return as_field(first_loaded(claims));

  // The order of the claims depends on the threads; the choice among them must not.
  const Element *chosen = NULL;
  FOR_EACH_LINKED(const Binding, claim, claims) {
    const File *file = claim->element->file;
    if (bitset_has(visible, file->id) &&
        (!chosen || str_compare(file->base.name, chosen->file->base.name) <= 0))
      chosen = claim->element;
  }
  return as_field(chosen);
}

const EnumValue *enum_value_named(const Enum *enumeration, Str name) {
  const Element *base = &enumeration->base;
  const Element *found = symbols_find(base->file, base->parent, name, hash_str(name));
  return found && found->parent == base ? as_enum_value(found) : NULL;
}

const EnumValue *enum_value_numbered(const Enum *enumeration, int32_t number) {
  if (!enumeration->value_count)
    return NULL;

  // Most enums count up from their first value.
  uint32_t guess = (uint32_t)number - (uint32_t)enum_sorted_value(enumeration, 0)->number;
  if (guess < enumeration->value_count && enum_sorted_value(enumeration, guess)->number == number &&
      (!guess || enum_sorted_value(enumeration, guess - 1)->number != number))
    return enum_sorted_value(enumeration, guess);

  uint32_t low = 0;
  for (uint32_t high = enumeration->value_count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (enum_sorted_value(enumeration, middle)->number < number)
      low = middle + 1;
    else
      high = middle;
  }

  const EnumValue *value =
      low < enumeration->value_count ? enum_sorted_value(enumeration, low) : NULL;
  return value && value->number == number ? value : NULL;
}

const Range *ranges_find(const RangeList *ranges, int32_t number) {
  uint32_t low = 0;
  for (uint32_t high = ranges->count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (ranges->sorted[middle]->first <= number)
      low = middle + 1;
    else
      high = middle;
  }
  return low && ranges->sorted[low - 1]->last >= number ? ranges->sorted[low - 1] : NULL;
}

const Word *reserved_find_name(const Reserved *reserved, Str name) {
  FOR_EACH(const Word, word, reserved->names, reserved->name_count)
    if (str_equal(word->text, name))
      return word;
  return NULL;
}

static int64_t after_range(const RangeList *ranges, int64_t number) {
  const Range *range = ranges_find(ranges, (int32_t)number);
  return range ? (int64_t)range->last + 1 : number;
}

int64_t message_free_number(const Message *message) {
  int64_t number = 1;
  if (message->field_count)
    number = MAX(1, (int64_t)message_sorted_field(message, message->field_count - 1)->number + 1);

  // One range may end where another starts.
  for (int64_t tried = 0; number != tried && number <= LARGEST_FIELD_NUMBER;) {
    tried = number;
    if (number >= FIRST_INTERNAL_NUMBER && number <= LAST_INTERNAL_NUMBER)
      number = LAST_INTERNAL_NUMBER + 1;
    number = after_range(&message->reserved->ranges, number);
    if (message->extensibility && number <= LARGEST_FIELD_NUMBER)
      number = after_range(&message->extensibility->ranges, number);
  }
  return number;
}
