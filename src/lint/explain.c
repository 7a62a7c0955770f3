// The texts behind --explain. A test runs each rule on its two examples.
#include "lint/explain.h"

static const char DOCUMENTS[] =
    "Generators copy the comment into the code and the reference that users read.";
static const char CONVERTS[] =
    "Generators turn names into each language's style, and expect this one to start from.";
static const char SCATTERS[] =
    "Otherwise the generated code of one package is named or laid out in two ways.";
static const char IS_DEFAULT[] =
    "An unset field reads as this value, so it should not look like a choice that someone made.";
static const char OWN_TYPES[] =
    "A method with messages of its own can gain fields without changing any other.";
static const char STREAMS[] =
    "Some proxies and clients cannot carry streams, and a broken stream is hard to retry.";

#define FILE_SETTING(file, name, value) "// " file "\npackage shop;\noption " name " = " value ";"

// Both examples of a rule that compares a file option.
#define TWO_FILES(name, value, other)                                                              \
  FILE_SETTING("a.proto", name, value)                                                             \
  "\n" FILE_SETTING("b.proto", name, other),                                                       \
      FILE_SETTING("a.proto", name, value) "\n" FILE_SETTING("b.proto", name, value)

static const Explanation EXPLANATIONS[] = {
    {"COMMENT_ENUM", DOCUMENTS, "enum Size { SIZE_UNSPECIFIED = 0; }",
     "// How large a parcel is.\nenum Size { SIZE_UNSPECIFIED = 0; }"},
    {"COMMENT_ENUM_VALUE", DOCUMENTS, "enum Size {\n  SIZE_UNSPECIFIED = 0;\n}",
     "enum Size {\n  // Not measured yet.\n  SIZE_UNSPECIFIED = 0;\n}"},
    {"COMMENT_FIELD", DOCUMENTS, "message Order {\n  int64 total = 1;\n}",
     "message Order {\n  // In cents, with tax.\n  int64 total = 1;\n}"},
    {"COMMENT_MESSAGE", DOCUMENTS, "message Order {}",
     "// What a customer has asked for.\nmessage Order {}"},
    {"COMMENT_ONEOF", DOCUMENTS, "message Order {\n  oneof payment { string card = 1; }\n}",
     "message Order {\n  // Not set until the order is paid.\n  oneof payment { string card = 1; "
     "}\n}"},
    {"COMMENT_RPC", DOCUMENTS,
     "message Order {}\nservice Shop {\n  rpc Place(Order) returns (Order);\n}",
     "message Order {}\nservice Shop {\n  // Charges the customer.\n  rpc Place(Order) returns "
     "(Order);\n}"},
    {"COMMENT_SERVICE", DOCUMENTS, "service Shop {}", "// Takes orders.\nservice Shop {}"},
    {"DIRECTORY_SAME_PACKAGE",
     "Go and other languages make one package of each folder of generated code.",
     "// shop/a.proto\npackage shop;\n// shop/b.proto\npackage store;",
     "// shop/a.proto\npackage shop;\n// store/b.proto\npackage store;"},
    {"ENUM_FIRST_VALUE_UNSPECIFIED", IS_DEFAULT, "enum Size { SIZE_SMALL = 0; }",
     "enum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; }"},
    {"ENUM_FIRST_VALUE_ZERO",
     "An unset field reads as the first value, and proto3 and open enums need that to be 0.",
     "syntax = \"proto2\";\nenum Size { SIZE_SMALL = 1; }",
     "syntax = \"proto2\";\nenum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; }"},
    {"ENUM_GROWTH_DOCUMENTED",
     "Clients need to know whether to expect values that they have not seen. The rule looks for "
     "words such as \"frozen\", \"may be added\" and \"future\".",
     "// How large a parcel is.\nenum Size { SIZE_UNSPECIFIED = 0; }",
     "// How large a parcel is. More sizes may be added.\nenum Size { SIZE_UNSPECIFIED = 0; }"},
    {"ENUM_NESTED_BEFORE_USE", "A reader finds the values beside the field that takes them.",
     "message Box {\n  Size size = 1;\n  enum Size { SIZE_UNSPECIFIED = 0; }\n}",
     "message Box {\n  enum Size { SIZE_UNSPECIFIED = 0; }\n  Size size = 1;\n}"},
    {"ENUM_NESTED_VALUE_NO_PREFIX",
     "The message is scope enough, and generated names would repeat themselves.",
     "message Box { enum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; } }",
     "message Box { enum Size { SIZE_UNSPECIFIED = 0; SMALL = 1; } }"},
    {"ENUM_NO_ALLOW_ALIAS",
     "JSON writes a name for each number, so an alias does not survive a round trip.",
     "enum Size {\n  option allow_alias = true;\n  UNKNOWN = 0; BIG = 1; LARGE = 1;\n}",
     "enum Size { UNKNOWN = 0; LARGE = 1; }"},
    {"ENUM_NO_STANDARD_CODE",
     "Such an enum lags behind the standard, and every client needs a table to convert it.",
     "enum Currency { CURRENCY_UNSPECIFIED = 0; CURRENCY_EUR = 1; }",
     "message Price { string currency_code = 1; }"},
    {"ENUM_PASCAL_CASE", CONVERTS, "enum parcel_size { UNKNOWN = 0; }",
     "enum ParcelSize { UNKNOWN = 0; }"},
    {"ENUM_SHARED_TOP_LEVEL", "One message's users should not depend on an unrelated message.",
     "message Box {\n  enum Size { SIZE_UNSPECIFIED = 0; }\n  Size size = 1;\n}\nmessage Bag { "
     "Box.Size size = 1; }",
     "message Box { Size size = 1; }\nmessage Bag { Size size = 1; }\nenum Size { SIZE_UNSPECIFIED "
     "= 0; }"},
    {"ENUM_SINGLE_USE_NESTED",
     "It keeps the names out of the package. Only the files that are loaded are searched for uses.",
     "message Box { Size size = 1; }\nenum Size { SIZE_UNSPECIFIED = 0; }",
     "message Box {\n  enum Size { SIZE_UNSPECIFIED = 0; }\n  Size size = 1;\n}"},
    {"ENUM_TOP_LEVEL_LAST",
     "A file reads from the general to the particular: services, messages, enums.",
     "enum Size { SIZE_UNSPECIFIED = 0; }\nmessage Box {}",
     "message Box {}\nenum Size { SIZE_UNSPECIFIED = 0; }"},
    {"ENUM_TOP_LEVEL_VALUE_PREFIX",
     "The values of a package-level enum share one scope with the whole package, so short names "
     "clash.",
     "enum Size { SIZE_UNSPECIFIED = 0; SMALL = 1; }",
     "enum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; }"},
    {"ENUM_UNSPECIFIED_OR_UNKNOWN", "Clients would have two ways to say that there is no value.",
     "enum Size { SIZE_UNSPECIFIED = 0; SIZE_UNKNOWN = 1; }", "enum Size { SIZE_UNKNOWN = 0; }"},
    {"ENUM_VALUE_PREFIX",
     "Values share a scope with those of the enums beside theirs, so short names clash.",
     "enum Size { SIZE_UNSPECIFIED = 0; SMALL = 1; }",
     "enum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; }"},
    {"ENUM_VALUE_UPPER_SNAKE_CASE", CONVERTS, "enum Size { sizeUnspecified = 0; }",
     "enum Size { SIZE_UNSPECIFIED = 0; }"},
    {"ENUM_ZERO_VALUE_NEUTRAL", IS_DEFAULT, "enum Size { SIZE_SMALL = 0; }",
     "enum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; }"},
    {"ENUM_ZERO_VALUE_SUFFIX", IS_DEFAULT, "enum Size { SIZE_SMALL = 0; }",
     "enum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; }"},
    {"FIELD_BOOL_DEFAULT_FALSE", "Many languages and formats cannot tell false from unset.",
     "syntax = \"proto2\";\nmessage Order { optional bool notify = 1 [default = true]; }",
     "syntax = \"proto2\";\nmessage Order { optional bool silent = 1; }"},
    {"FIELD_LOWER_SNAKE_CASE", CONVERTS, "message Order { int64 netTotal = 1; }",
     "message Order { int64 net_total = 1; }"},
    {"FIELD_NOT_REQUIRED",
     "Old readers reject any message that lacks the field, so it can never be retired.",
     "syntax = \"proto2\";\nmessage Order { required int64 total = 1; }",
     "syntax = \"proto2\";\nmessage Order { optional int64 total = 1; }"},
    {"FILE_LOWER_SNAKE_CASE",
     "Some languages name a module after the file, and some file systems ignore case.",
     "// OrderLine.proto", "// order_line.proto"},
    {"IMPORT_NO_PUBLIC", "It hides where a type comes from, and not every generator supports it.",
     "import public \"google/protobuf/any.proto\";", "import \"google/protobuf/any.proto\";"},
    {"IMPORT_USED", "An unused import slows builds, and adds a dependency to generated code.",
     "import \"google/protobuf/any.proto\";\nmessage Order {}",
     "import \"google/protobuf/any.proto\";\nmessage Order { google.protobuf.Any detail = 1; }"},
    {"MESSAGE_PASCAL_CASE", CONVERTS, "message order_line {}", "message OrderLine {}"},
    {"ONEOF_LOWER_SNAKE_CASE", CONVERTS, "message Order { oneof PaidBy { string card = 1; } }",
     "message Order { oneof paid_by { string card = 1; } }"},
    {"PACKAGE_DEFINED",
     "Names outside a package share one scope with those of every other such file in a program.",
     "message Order {}", "package shop;\nmessage Order {}"},
    {"PACKAGE_DIRECTORY_MATCH",
     "Import names stay unique, and a reader can find a type from its name.",
     "// order.proto\npackage shop.v1;", "// shop/v1/order.proto\npackage shop.v1;"},
    {"PACKAGE_LOWER_SNAKE_CASE", CONVERTS, "package petShop;", "package pet_shop;"},
    {"PACKAGE_NO_IMPORT_CYCLE",
     "Generated Go code does not build if its packages import each other.",
     "// a.proto\npackage shop;\nimport \"b.proto\";\n// b.proto\npackage bank;\nimport "
     "\"c.proto\";\n// c.proto\npackage shop;",
     "// a.proto\npackage shop;\nimport \"b.proto\";\n// b.proto\npackage bank;\nimport "
     "\"c.proto\";\n// c.proto\npackage money;"},
    {"PACKAGE_SAME_CSHARP_NAMESPACE", SCATTERS,
     TWO_FILES("csharp_namespace", "\"Shop\"", "\"Store\"")},
    {"PACKAGE_SAME_DIRECTORY",
     "A package in two folders becomes two packages in Go and other languages.",
     "// shop/a.proto\npackage shop;\n// store/b.proto\npackage shop;",
     "// shop/a.proto\npackage shop;\n// shop/b.proto\npackage shop;"},
    {"PACKAGE_SAME_GO_PACKAGE", SCATTERS,
     TWO_FILES("go_package", "\"example.com/shop\"", "\"example.com/store\"")},
    {"PACKAGE_SAME_JAVA_MULTIPLE_FILES", SCATTERS,
     TWO_FILES("java_multiple_files", "true", "false")},
    {"PACKAGE_SAME_JAVA_PACKAGE", SCATTERS,
     TWO_FILES("java_package", "\"com.shop\"", "\"com.store\"")},
    {"PACKAGE_SAME_PHP_NAMESPACE", SCATTERS, TWO_FILES("php_namespace", "\"Shop\"", "\"Store\"")},
    {"PACKAGE_SAME_RUBY_PACKAGE", SCATTERS, TWO_FILES("ruby_package", "\"Shop\"", "\"Store\"")},
    {"PACKAGE_SAME_SWIFT_PREFIX", SCATTERS, TWO_FILES("swift_prefix", "\"Shop\"", "\"Store\"")},
    {"PACKAGE_VERSION_SUFFIX",
     "A breaking change can then go into a new package, beside the old one.", "package shop;",
     "package shop.v1;"},
    {"RPC_NO_CLIENT_STREAMING", STREAMS,
     "message Order {}\nservice Shop { rpc Place(stream Order) returns (Order); }",
     "message Order {}\nservice Shop { rpc Place(Order) returns (Order); }"},
    {"RPC_NO_SERVER_STREAMING", STREAMS,
     "message Order {}\nservice Shop { rpc Place(Order) returns (stream Order); }",
     "message Order {}\nservice Shop { rpc Place(Order) returns (Order); }"},
    {"RPC_PASCAL_CASE", CONVERTS,
     "message Order {}\nservice Shop { rpc place(Order) returns (Order); }",
     "message Order {}\nservice Shop { rpc Place(Order) returns (Order); }"},
    {"RPC_REQUEST_RESPONSE_UNIQUE", OWN_TYPES,
     "message Order {}\nservice Shop { rpc Place(Order) returns (Order); }",
     "message PlaceRequest {}\nmessage PlaceResponse {}\nservice Shop { rpc Place(PlaceRequest) "
     "returns (PlaceResponse); }"},
    {"RPC_REQUEST_STANDARD_NAME", OWN_TYPES,
     "message Order {}\nservice Shop { rpc Place(Order) returns (Order); }",
     "message PlaceRequest {}\nmessage PlaceResponse {}\nservice Shop { rpc Place(PlaceRequest) "
     "returns (PlaceResponse); }"},
    {"RPC_RESPONSE_STANDARD_NAME", OWN_TYPES,
     "message Order {}\nservice Shop { rpc Place(Order) returns (Order); }",
     "message PlaceRequest {}\nmessage PlaceResponse {}\nservice Shop { rpc Place(PlaceRequest) "
     "returns (PlaceResponse); }"},
    {"SERVICE_PASCAL_CASE", CONVERTS, "service shop_service {}", "service ShopService {}"},
    {"SERVICE_SUFFIX",
     "Generated clients and servers then stand out from messages, and do not clash with them.",
     "service Shop {}", "service ShopService {}"},
    {"STABLE_PACKAGE_NO_IMPORT_UNSTABLE",
     "A package is only as stable as the types that it is built from.",
     "// a.proto\npackage shop.v1;\nimport \"b.proto\";\n// b.proto\npackage bank.v1beta1;",
     "// a.proto\npackage shop.v1;\nimport \"b.proto\";\n// b.proto\npackage bank.v1;"},
    {"SYNTAX_SPECIFIED", "A file that states none is proto2, which its author may not have meant.",
     "message Order {}", "syntax = \"proto2\";\nmessage Order {}"},
};

const Explanation *explanation_of(const LintRule *rule) {
  FOR_EACH(const Explanation, explanation, EXPLANATIONS, COUNT_OF(EXPLANATIONS))
    if (strcmp(explanation->rule, rule->name) == 0)
      return explanation;
  return NULL;
}

const char *explain_presets(Arena *arena, const LintRule *rule) {
  unsigned presets = rule->presets;
  if (presets & 1U << PRESET_BUF_BASIC)
    presets &= ~(1U << PRESET_BUF_STANDARD);
  if (presets & 1U << PRESET_BUF_MINIMAL)
    presets &= ~(1U << PRESET_BUF_BASIC);

  Buffer names = {.arena = arena};
  for (unsigned preset = 0; preset < PRESET_COUNT; preset++)
    if (presets & 1U << preset)
      buffer_format(&names, "%s%s", names.size ? ", " : "", PRESET_NAMES[preset]);
  return names.size ? buffer_finish(&names).data : "none";
}
