// Checks that PHP's runtime can serve a file, and writes its classes.
#include "languages/php/php.h"

#include "languages/php/class_file.h"
#include "languages/php/message.h"
#include "languages/php/metadata.h"
#include "languages/php/names.h"
#include "model/element.h"

// What it is about the element that the runtime lacks, and what to do; or NULL.
static const char *unsupported_trait(const Element *element) {
  if (element->kind == KIND_ENUM && enum_is_closed(as_enum(element)))
    return "closed, and PHP has only open enums; move it to proto3, or to an edition as an open "
           "enum";
  if (element->kind != KIND_FIELD || element_is_extension(element))
    return NULL;
  if (as_field(element)->is_required)
    return "required, and PHP has no required fields; make it optional";
  if (as_field(element)->is_delimited)
    return "encoded as a group, which PHP cannot read; use an ordinary message field";
  return NULL;
}

static void check_support(void *generation, const Element *element) {
  FileGeneration *g = generation;
  const char *trait = unsupported_trait(element);
  if (trait)
    report_error(g->reporter, element_name_span(element), "%s \"%s\" is %s", element_noun(element),
                 element_full_name(g->scratch, element), trait);
}

static void generate_enum(FileGeneration *g, const Enum *enumeration) {
  Str class_name = php_class(g, &enumeration->base);
  php_open_class(g, class_name, &enumeration->base, STR(""));
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    php_print_doc(g, &value->base, STR(""));
    PRINT(g->out, "const %1 = %2;\n", php_constant(g->scratch, value),
          decimal(g->scratch, value->number));
  }

  // Of two values with one number, the later one stays in the array.
  PRINT(g->out, "\nprivate static $names = [\n");
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count)
    PRINT(g->out, "    %1 => '%2',\n", decimal(g->scratch, value->number), value->base.name);

  PRINT(g->out,
        "];\n"
        "\n"
        "public static function name($value)\n"
        "{\n"
        "    if (isset(self::$names[$value])) {\n"
        "        return self::$names[$value];\n"
        "    }\n"
        "    throw new \\UnexpectedValueException(self::class . \" has no value $value\");\n"
        "}\n"
        "\n"
        "public static function value($name)\n"
        "{\n"
        "    foreach (['::', '::PB'] as $prefix) {\n"
        "        $constant = self::class . $prefix . \\strtoupper($name);\n"
        "        if (\\defined($constant)) {\n"
        "            return \\constant($constant);\n"
        "        }\n"
        "    }\n"
        "    throw new \\UnexpectedValueException(self::class . \" has no value called $name\");\n"
        "}\n");
  php_close_class(g, class_name);
}

static void generate_class(void *generation, const Element *element) {
  if (element->kind == KIND_ENUM)
    generate_enum(generation, as_enum(element));
  else if (element_has_class(element))
    php_generate_message(generation, as_message(element));
}

void php_generate(FileGeneration *g) {
  size_t earlier_errors = g->reporter->error_count;
  file_visit(g->file, check_support, g);
  if (g->reporter->error_count > earlier_errors)
    return;

  php_generate_metadata(g);
  file_visit(g->file, generate_class, g);
}
