// The frame of a PHP file, and doc blocks.
#include "languages/php/class_file.h"

void php_print_doc(FileGeneration *g, const Element *element, Str tags) {
  Str comment = comment_on(&g->comments, element);
  bool is_deprecated = element->kind != KIND_FILE && element_is_deprecated(element);
  if (!comment.size && !tags.size && !is_deprecated)
    return;

  PRINT(g->out, "/**\n");
  if (comment.size) {
    print_comment_lines(g->out, comment, STR(" * "), COMMENT_DOC_BLOCK);
    PRINT(g->out, tags.size || is_deprecated ? "\n *\n" : "\n");
  }
  for (Str tag; tags.size && str_split(&tags, '\n', &tag);)
    PRINT(g->out, " * %1\n", tag);
  if (is_deprecated)
    PRINT(g->out, " * @deprecated\n");
  PRINT(g->out, " */\n");
}

void php_open_class(FileGeneration *g, Str class_name, const Element *element, Str base) {
  // A `?>` in the name would end a line comment.
  PRINT(g->out, "<?php // " GENERATED_NOTICE "\n"
                "/* Source: ");
  quote_comment_line(&g->out->text, g->file->base.name, COMMENT_DOC_BLOCK);
  PRINT(g->out, " */\n\n");

  if (str_has_byte(class_name, '\\'))
    PRINT(g->out, "namespace %1;\n\n", str_before_last(class_name, '\\'));
  php_print_doc(g, element, STR(""));
  PRINT(g->out, base.size ? "class %1 extends %2\n{\n" : "class %1\n{\n",
        str_after_last(class_name, '\\'), base);
  g->out->indent = 4;
}

void php_close_class(FileGeneration *g, Str class_name) {
  g->out->indent = 0;
  PRINT(g->out, "}\n");

  Buffer path = {.arena = g->scratch};
  for (Str part; str_split(&class_name, '\\', &part);) {
    buffer_append(&path, part);
    buffer_append(&path, class_name.data ? STR("/") : STR(".php"));
  }
  generation_finish_output(g, buffer_view(&path));
}
