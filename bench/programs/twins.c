/* The workloads beside this file as a C programmer would write them: the ceiling for generated code.
   Usage: twins NAME SIZE [ROUNDS] */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int64_t collatz64(int64_t limit) {
  int64_t steps = 0;
  for (int64_t start = 1; start <= limit; start++)
    for (int64_t n = start; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
  return steps;
}

static int32_t collatz32(int32_t limit) {
  int32_t steps = 0;
  for (int32_t start = limit; start; start--)
    for (int32_t n = start; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
  return steps;
}

static int64_t fib(int64_t n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

static int64_t sieve(int64_t limit) {
  static int64_t *flags;
  if (!flags) flags = malloc(limit * sizeof *flags);
  if (!flags) exit(1);
  memset(flags, 0, limit * sizeof *flags);
  int64_t primes = 0;
  for (int64_t i = 2; i < limit; i++) {
    if (flags[i]) continue;
    primes++;
    for (int64_t j = 2 * i; j < limit; j += i) flags[j] = 1;
  }
  return primes;
}

static int64_t scrambled(int64_t seed) { return (seed * 1103 + 12345) % 65521; }

static int64_t sort64(int64_t count) {
  int64_t *items = calloc(count + 1, sizeof *items), seed = 1; /* items[0] stops the shifting */
  if (!items) exit(1);
  for (int64_t i = 1; i <= count; i++) items[i] = seed = scrambled(seed);
  for (int64_t i = 2; i <= count; i++) {
    int64_t key = items[i], j = i;
    for (; items[j - 1] > key; j--) items[j] = items[j - 1];
    items[j] = key;
  }
  uint64_t sum = 0;
  for (int64_t i = 1; i <= count; i++) sum = sum * 31 + items[i];
  free(items);
  return (int64_t)sum;
}

static int32_t sort32(int32_t rounds) {
  int32_t items[16], seed = 1;
  uint32_t sum = 0;
  for (; rounds; rounds--) {
    for (int i = 15; i >= 0; i--) items[i] = seed = (seed * 1103 + 12345) % 65521;
    for (int i = 1; i < 16; i++) {
      int32_t key = items[i], j = i;
      for (; j && items[j - 1] > key; j--) items[j] = items[j - 1];
      items[j] = key;
    }
    sum = sum * 31 + items[5];
  }
  return (int32_t)sum;
}

static int64_t cipher(int64_t rounds) {
  static char text[] = "pack my box with five dozen liquor jugs";
  uint64_t hash = 0;
  for (; rounds; rounds--)
    for (char *c = text; *c; c++) {
      if (*c != ' ') *c = *c == 'z' ? 'a' : *c + 1;
      hash = hash * 31 + *c;
    }
  return (int64_t)hash;
}

static int32_t digits(int32_t number) {
  uint32_t hash = 0;
  for (; number; number--) {
    int32_t spelt[10], count = 0;
    for (int32_t rest = number; rest; rest /= 10) spelt[count++] = rest % 10;
    while (count) hash = hash * 31 + spelt[--count];
  }
  return (int32_t)hash;
}

static int64_t machine(int64_t rounds) {
  enum { TRIPLE, ADD, KEEP, SUBTRACT, AGAIN };
  /* Volatile, or the compiler could run the code itself. */
  static volatile int code[] = {TRIPLE, ADD, KEEP, SUBTRACT, ADD, KEEP, AGAIN};
  uint64_t x = 1, y = 0;
  for (int pc = 0;;) switch (code[pc++]) {
      case TRIPLE: x *= 3; break;
      case ADD: x += 7; break;
      case KEEP: y += x; break;
      case SUBTRACT: x -= y; break;
      default:
        if (!--rounds) return (int64_t)x;
        pc = 0;
    }
}

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  volatile int64_t size = atoll(argv[2]), result = 0;
  for (int rounds = argc > 3 ? atoi(argv[3]) : 1; rounds; rounds--) {
    if (!strcmp(argv[1], "collatz64")) result = collatz64(size);
    else if (!strcmp(argv[1], "collatz32")) result = collatz32(size);
    else if (!strcmp(argv[1], "fib")) result = fib(size);
    else if (!strcmp(argv[1], "sieve")) result = sieve(size);
    else if (!strcmp(argv[1], "sort64")) result = sort64(size);
    else if (!strcmp(argv[1], "sort32")) result = sort32(size);
    else if (!strcmp(argv[1], "cipher")) result = cipher(size);
    else if (!strcmp(argv[1], "digits")) result = digits(size);
    else if (!strcmp(argv[1], "machine64")) result = machine(size);
    else if (!strcmp(argv[1], "machine32")) result = (int32_t)machine(size);
    else return 2;
  }
  printf("%lld\n", (long long)result);
}
