#include <stdio.h>

#include "greeting.h"

void greeting(char *text, size_t size, const char *name) {
  snprintf(text, size, "Hello, %s", name);
}
