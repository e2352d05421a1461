#include <stdio.h>
#include <string.h>

#include "greeting.h"

int main(void) {
  char text[100];
  greeting(text, sizeof text, "Ann");
  if (strcmp(text, "Hello, Ann") != 0) {
    printf("failed: got '%s'\n", text);
    return 1;
  }
  puts("passed");
  return 0;
}
