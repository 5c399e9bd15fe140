/* Runs a twin and prints its result. Link it with the twins.c of one folder.
   Usage: twins NAME SIZE [ROUNDS] */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "twin.h"

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  const struct twin *chosen = twins;
  while (chosen->name && strcmp(chosen->name, argv[1])) chosen++;
  if (!chosen->name) return 2;

  int64_t size = atoll(argv[2]), result = 0;
  for (int rounds = argc > 3 ? atoi(argv[3]) : 1; rounds; rounds--) result = chosen->run(size);
  printf("%" PRId64 "\n", result);
}
