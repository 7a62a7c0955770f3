// A plugin that writes "ok" to the file "made", if its parameter is "a=1,b".
#include <stdio.h>
#include <string.h>

int main(void) {
  static const char START[] = "\n\020shop/order.proto\022\005a=1,b";
  char request[sizeof START] = {0};
  if (!fread(request, sizeof request - 1, 1, stdin) || strcmp(request, START) != 0)
    return 1;
  return fputs("z\012\n\004madez\002ok", stdout) == EOF;
}
