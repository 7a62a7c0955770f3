// The table of rules. It also feeds --list-rules, and a test holds docs/breaking.md to it. The
// names are a promise, and are buf's wherever buf has the rule.
//
// A row has the rule's name, the level that it breaks, the kind of element that it looks at, what
// has become of that, its topic, its check and its summary. Order matters: of the rules of one
// topic that fire on a change, only the first is reported.
#include "breaking/rules.h"

#include "breaking/checks.h"
#include "model/descriptor_numbers.h"

const char *const BREAK_LEVEL_NAMES[BREAKS_NOTHING] = {"wire", "json", "source", "file"};

// What a rule looks at.
enum {
  ON_PACKAGE = 1 << KIND_PACKAGE,
  ON_FILE = 1 << KIND_FILE,
  ON_MESSAGE = 1 << KIND_MESSAGE,
  ON_FIELD = 1 << KIND_FIELD,
  ON_ONEOF = 1 << KIND_ONEOF,
  ON_ENUM = 1 << KIND_ENUM,
  ON_ENUM_VALUE = 1 << KIND_ENUM_VALUE,
  ON_SERVICE = 1 << KIND_SERVICE,
  ON_METHOD = 1 << KIND_METHOD,
  ON_DEFINITION = ON_MESSAGE | ON_ENUM | ON_SERVICE | ON_FIELD,
  ON_NOTHING = 0, // The rule is run for each custom option, not for each element.
};

#define RULE(id, breaks, subject, what_became, about, function, ...)                               \
  {                                                                                                \
    .name = #id, .level = BREAKS_##breaks, .kinds = ON_##subject, .fate = FATE_##what_became,      \
    .topic = TOPIC_##about, .check = function, .summary = __VA_ARGS__                              \
  }

#define FILE_OPTION(id, option_name, function)                                                     \
  RULE(FILE_SAME_##id, SOURCE, FILE, KEPT, NONE, function, "The option " #option_name " changed.", \
       .option = OPTION_##id, .place.options = #option_name)

const BreakRule BREAK_RULES[] = {
    RULE(FIELD_NO_DELETE_UNLESS_NUMBER_RESERVED, WIRE, FIELD, DELETED, DELETION, detect_free_number,
         "A field was deleted, and its number is not reserved."),
    RULE(FIELD_SAME_NUMBER, WIRE, FIELD, KEPT, NAME, compare_field_number,
         "A field gave its number to another, or an extension changed its number or extendee."),
    RULE(FIELD_WIRE_COMPATIBLE_TYPE, WIRE, FIELD, KEPT, TYPE, compare_field_type,
         "A field's new type is encoded differently."),
    RULE(FIELD_WIRE_COMPATIBLE_CARDINALITY, WIRE, FIELD, KEPT, CARDINALITY,
         compare_field_cardinality, "A field changed between optional, required and repeated."),
    RULE(FIELD_SAME_PACKING, WIRE, FIELD, KEPT, NONE, compare_field_packing,
         "A repeated field changed between packed and expanded. Only a warning.",
         .place.options = "packed features.repeated_field_encoding", .severity = SEVERITY_WARNING),
    RULE(FIELD_SAME_ONEOF, WIRE, FIELD, KEPT, CARDINALITY, compare_field_oneof,
         "A field moved into, out of or between oneofs."),
    RULE(FIELD_SAME_DEFAULT, WIRE, FIELD, KEPT, NONE, compare_field_default,
         "An absent field reads as another value.", .place.options = "default"),
    RULE(MESSAGE_SAME_REQUIRED_FIELDS, WIRE, FIELD, ADDED_OR_DELETED, NONE, detect_required_field,
         "A required field was added or deleted."),
    RULE(RESERVED_MESSAGE_NO_DELETE, WIRE, MESSAGE, KEPT, NONE, compare_reservations,
         "A message no longer reserves a number or a name."),
    RULE(MESSAGE_SAME_MESSAGE_SET_WIRE_FORMAT, WIRE, MESSAGE, KEPT, NONE, compare_message_set,
         "A message became, or stopped being, a message set.",
         .place.options = "message_set_wire_format"),
    RULE(ENUM_VALUE_NO_DELETE_UNLESS_NUMBER_RESERVED, WIRE, ENUM_VALUE, DELETED, DELETION,
         detect_free_number, "An enum value was deleted, and its number is not reserved."),
    RULE(ENUM_VALUE_SAME_NUMBER, WIRE, ENUM_VALUE, KEPT, NAME, compare_value_number,
         "An enum value gave its number to another."),
    RULE(RESERVED_ENUM_NO_DELETE, WIRE, ENUM, KEPT, NONE, compare_reservations,
         "An enum no longer reserves a number or a name."),
    RULE(PACKAGE_SERVICE_NO_DELETE, WIRE, SERVICE, DELETED, DELETION, detect_deletion,
         "A service was deleted, renamed or moved to another package."),
    RULE(RPC_NO_DELETE, WIRE, METHOD, DELETED, NONE, detect_deletion,
         "A method was deleted or renamed."),
    RULE(RPC_WIRE_COMPATIBLE_REQUEST_TYPE, WIRE, METHOD, KEPT, TYPE, compare_request_type,
         "A method's new request type is encoded differently."),
    RULE(RPC_WIRE_COMPATIBLE_RESPONSE_TYPE, WIRE, METHOD, KEPT, RESPONSE, compare_response_type,
         "A method's new response type is encoded differently."),
    RULE(RPC_SAME_CLIENT_STREAMING, WIRE, METHOD, KEPT, NONE, compare_request_streaming,
         "A request changed between one message and a stream."),
    RULE(RPC_SAME_SERVER_STREAMING, WIRE, METHOD, KEPT, NONE, compare_response_streaming,
         "A response changed between one message and a stream."),
    RULE(RPC_SAME_IDEMPOTENCY_LEVEL, WIRE, METHOD, KEPT, NONE, compare_idempotency,
         "A method's idempotency_level changed.", .place.options = "idempotency_level"),
    RULE(OPTION_SAME_VALUE, WIRE, NOTHING, KEPT, NONE, compare_custom_option,
         "A custom option that you named was set, changed or removed."),

    RULE(FIELD_NO_DELETE_UNLESS_NAME_RESERVED, JSON, FIELD, DELETED, DELETION, detect_free_name,
         "A field was deleted, and its name is not reserved or its JSON name is used again."),
    RULE(FIELD_SAME_NAME, JSON, FIELD, KEPT, NAME, compare_field_name,
         "A field was renamed, if only in text, or an extension moved to another scope."),
    RULE(FIELD_SAME_JSON_NAME, JSON, FIELD, KEPT, NAME, compare_field_json_name,
         "A field's JSON name changed.", .place.options = "json_name"),
    RULE(FIELD_WIRE_JSON_COMPATIBLE_TYPE, JSON, FIELD, KEPT, TYPE, compare_field_type,
         "A field's new type is written differently in JSON."),
    RULE(FIELD_WIRE_JSON_COMPATIBLE_CARDINALITY, JSON, FIELD, KEPT, CARDINALITY,
         compare_field_cardinality, "A field changed between a map and a list."),
    RULE(MESSAGE_SAME_JSON_FORMAT, JSON, MESSAGE, KEPT, NONE, compare_json_format,
         "A message's support for JSON fell to best effort.",
         .place.options = "features.json_format"),
    RULE(ENUM_VALUE_NO_DELETE_UNLESS_NAME_RESERVED, JSON, ENUM_VALUE, DELETED, DELETION,
         detect_free_name, "An enum value was deleted, and its name is not reserved."),
    RULE(ENUM_VALUE_SAME_NAME, JSON, ENUM_VALUE, KEPT, NAME, compare_value_name,
         "An enum value was renamed, or an alias was deleted."),
    RULE(ENUM_VALUE_SAME_JSON_NAME, JSON, ENUM_VALUE, KEPT, NAME, compare_value_json_name,
         "An enum value's JSON string changed.", .place.options = "json.string"),
    RULE(ENUM_VALUE_SAME_FIRST_ALIAS, JSON, ENUM_VALUE, KEPT, NAME, compare_first_alias,
         "A new alias stands first, and so is what JSON holds. Only a warning.",
         .severity = SEVERITY_WARNING),
    RULE(ENUM_SAME_JSON_FORMAT, JSON, ENUM, KEPT, NONE, compare_json_format,
         "An enum's support for JSON fell to best effort.",
         .place.options = "features.json_format"),
    RULE(RPC_WIRE_JSON_COMPATIBLE_REQUEST_TYPE, JSON, METHOD, KEPT, TYPE, compare_request_type,
         "A method's new request type is written differently in JSON."),
    RULE(RPC_WIRE_JSON_COMPATIBLE_RESPONSE_TYPE, JSON, METHOD, KEPT, RESPONSE,
         compare_response_type, "A method's new response type is written differently in JSON."),
    RULE(FILE_SAME_PACKAGE, JSON, FILE, KEPT, NONE, compare_package, "A file's package changed.",
         .place.part = PART_PACKAGE),

    RULE(FIELD_NO_DELETE, SOURCE, FIELD, DELETED, DELETION, detect_member_deletion,
         "A field was deleted."),
    RULE(FIELD_SAME_TYPE, SOURCE, FIELD, KEPT, TYPE, compare_field_type, "A field's type changed."),
    RULE(FIELD_SAME_CARDINALITY, SOURCE, FIELD, KEPT, CARDINALITY, compare_field_cardinality,
         "A field changed between explicit and implicit presence.",
         .place.options = "features.field_presence"),
    RULE(FIELD_SAME_UTF8_VALIDATION, SOURCE, FIELD, KEPT, UTF8, compare_field_utf8,
         "A string started or stopped being checked for UTF-8.",
         .place.options = "features.utf8_validation"),
    RULE(FIELD_SAME_JAVA_UTF8_VALIDATION, SOURCE, FIELD, KEPT, UTF8, compare_java_utf8,
         "A string started or stopped being checked for UTF-8 in Java.",
         .place.options = "features.java.utf8_validation"),
    RULE(FIELD_SAME_CPP_STRING_TYPE, SOURCE, FIELD, KEPT, NONE, compare_cpp_string_type,
         "A field's C++ string type changed.", .place.options = "ctype features.cpp.string_type"),
    RULE(FIELD_SAME_JSTYPE, SOURCE, FIELD, KEPT, NONE, compare_jstype, "A field's jstype changed.",
         .place.options = "jstype"),
    RULE(ONEOF_NO_DELETE, SOURCE, ONEOF, DELETED, NONE, detect_deletion,
         "A oneof was deleted or renamed."),
    RULE(EXTENSION_MESSAGE_NO_DELETE, SOURCE, MESSAGE, KEPT, NONE, compare_extension_ranges,
         "A message no longer admits some extension numbers."),
    RULE(MESSAGE_NO_REMOVE_STANDARD_DESCRIPTOR_ACCESSOR, SOURCE, MESSAGE, KEPT, NONE,
         compare_descriptor_accessor, "A message now sets no_standard_descriptor_accessor.",
         .place.options = "no_standard_descriptor_accessor"),
    RULE(ENUM_VALUE_NO_DELETE, SOURCE, ENUM_VALUE, DELETED, DELETION, detect_deletion,
         "An enum value was deleted."),
    RULE(ENUM_SAME_TYPE, SOURCE, ENUM, KEPT, NONE, compare_enum_openness,
         "An enum changed between open and closed.", .place.options = "features.enum_type"),
    RULE(MESSAGE_SAME_VISIBILITY, SOURCE, MESSAGE, KEPT, NONE, compare_visibility,
         "A message is no longer exported. Only a warning.", .severity = SEVERITY_WARNING),
    RULE(ENUM_SAME_VISIBILITY, SOURCE, ENUM, KEPT, NONE, compare_visibility,
         "An enum is no longer exported. Only a warning.", .severity = SEVERITY_WARNING),
    RULE(RPC_SAME_REQUEST_TYPE, SOURCE, METHOD, KEPT, TYPE, compare_request_type,
         "A method's request type changed."),
    RULE(RPC_SAME_RESPONSE_TYPE, SOURCE, METHOD, KEPT, RESPONSE, compare_response_type,
         "A method's response type changed."),
    RULE(PACKAGE_NO_DELETE, SOURCE, PACKAGE, DELETED, NONE, detect_deletion,
         "All files of a package were deleted."),
    RULE(PACKAGE_MESSAGE_NO_DELETE, SOURCE, MESSAGE, DELETED, DELETION, detect_deletion,
         "A message was deleted, renamed or moved to another scope."),
    RULE(PACKAGE_ENUM_NO_DELETE, SOURCE, ENUM, DELETED, DELETION, detect_deletion,
         "An enum was deleted, renamed or moved to another scope."),
    RULE(PACKAGE_EXTENSION_NO_DELETE, SOURCE, FIELD, DELETED, DELETION, detect_definition_deletion,
         "An extension was deleted."),
    RULE(DEFINITION_SAME_GENERATED_NAME, SOURCE, DEFINITION, KEPT, NONE, compare_generated_name,
         "A definition moved to a file whose options give its generated code another name."),
    RULE(FILE_SAME_SYNTAX, SOURCE, FILE, KEPT, NONE, compare_syntax,
         "A file changed between proto2 and proto3."),
    RULE(FILE_SAME_JAVA_MULTIPLE_FILES, SOURCE, FILE, KEPT, NONE, compare_java_nesting,
         "Java classes moved into or out of the outer class.", .option = OPTION_JAVA_MULTIPLE_FILES,
         .place.options = "java_multiple_files"),
    RULE(FILE_SAME_JAVA_OUTER_CLASSNAME, SOURCE, FILE, KEPT, NONE, compare_java_outer_class,
         "The name of the Java outer class changed.", .option = OPTION_JAVA_OUTER_CLASSNAME,
         .place.options = "java_outer_classname"),
    FILE_OPTION(CC_ENABLE_ARENAS, cc_enable_arenas, compare_arenas),
    FILE_OPTION(CC_GENERIC_SERVICES, cc_generic_services, compare_switch_option),
    FILE_OPTION(CSHARP_NAMESPACE, csharp_namespace, compare_text_option),
    FILE_OPTION(GO_PACKAGE, go_package, compare_text_option),
    FILE_OPTION(JAVA_GENERIC_SERVICES, java_generic_services, compare_switch_option),
    FILE_OPTION(JAVA_PACKAGE, java_package, compare_text_option),
    FILE_OPTION(OBJC_CLASS_PREFIX, objc_class_prefix, compare_text_option),
    FILE_OPTION(OPTIMIZE_FOR, optimize_for, compare_optimize_for),
    FILE_OPTION(PHP_CLASS_PREFIX, php_class_prefix, compare_text_option),
    FILE_OPTION(PHP_METADATA_NAMESPACE, php_metadata_namespace, compare_text_option),
    FILE_OPTION(PHP_NAMESPACE, php_namespace, compare_text_option),
    FILE_OPTION(PY_GENERIC_SERVICES, py_generic_services, compare_switch_option),
    FILE_OPTION(RUBY_PACKAGE, ruby_package, compare_text_option),
    FILE_OPTION(SWIFT_PREFIX, swift_prefix, compare_text_option),

    RULE(FILE_NO_DELETE, FILE, FILE, DELETED, NONE, detect_deletion,
         "A file was deleted or renamed."),
    RULE(MESSAGE_NO_DELETE, FILE, MESSAGE, LEFT_FILE, DELETION, detect_departure,
         "A message left its file."),
    RULE(ENUM_NO_DELETE, FILE, ENUM, LEFT_FILE, DELETION, detect_departure,
         "An enum left its file."),
    RULE(SERVICE_NO_DELETE, FILE, SERVICE, LEFT_FILE, DELETION, detect_departure,
         "A service left its file."),
    RULE(EXTENSION_NO_DELETE, FILE, FIELD, LEFT_FILE, DELETION, detect_departure,
         "An extension left its file."),
};

const size_t BREAK_RULE_COUNT = COUNT_OF(BREAK_RULES);
_Static_assert(COUNT_OF(BREAK_RULES) <= MOST_BREAK_RULES, "a BreakRuleSet must hold every rule");

const BreakRule *break_rule_named(Str name) {
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    if (str_is(name, rule->name))
      return rule;
  return NULL;
}
