/* The twins of the programs beside this file. */
#include <stdlib.h>
#include <string.h>

#include "twin.h"

static int64_t collatz64(int64_t limit) {
  int64_t steps = 0;
  for (int64_t start = 1; start <= limit; start++)
    for (int64_t n = start; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
  return steps;
}

static int64_t collatz32(int64_t limit) {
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

static int64_t sort32(int64_t rounds) {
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

static int64_t digits(int64_t limit) {
  uint32_t hash = 0;
  for (int32_t number = limit; number; number--) {
    int32_t spelt[10], count = 0;
    for (int32_t rest = number; rest; rest /= 10) spelt[count++] = rest % 10;
    while (count) hash = hash * 31 + spelt[--count];
  }
  return (int32_t)hash;
}

static int64_t machine64(int64_t rounds) {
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

static int64_t machine32(int64_t rounds) { return (int32_t)machine64(rounds); }

static int64_t matrix(int64_t side) {
  static int64_t *a;
  int64_t area = side * side, seed = 1;
  if (!a) a = calloc(3 * area, sizeof *a);
  if (!a) exit(1);
  const int64_t *b = a + area;
  int64_t *product = a + 2 * area;
  for (int64_t i = 0; i < 2 * area; i++) a[i] = seed = scrambled(seed);
  for (int64_t row = 0; row < side; row++)
    for (int64_t column = 0; column < side; column++) {
      int64_t sum = 0;
      for (int64_t k = 0; k < side; k++) sum += a[row * side + k] * b[k * side + column];
      product[row * side + column] = sum;
    }
  uint64_t checksum = 0;
  for (int64_t i = 0; i < area; i++) checksum = checksum * 31 + product[i];
  return (int64_t)checksum;
}

static int64_t distance(int64_t rounds) {
  static const char from[] = "how vexingly quick daft zebras jump over the sleeping watchdog";
  static char to[] = "the five boxing wizards jump quickly over a dozing sheepdog";
  int64_t row[sizeof to], sum = 0;
  for (; rounds; rounds--) {
    int64_t j;
    row[0] = 0;
    for (j = 0; to[j]; j++) row[j + 1] = j + 1;
    for (int64_t i = 0; from[i]; i++) {
      int64_t diagonal = row[0]++;
      for (j = 0; to[j]; j++) {
        int64_t least = diagonal + (from[i] != to[j]);
        if (row[j] < least) least = row[j] + 1;
        diagonal = row[j + 1];
        if (diagonal < least) least = diagonal + 1;
        row[j + 1] = least;
      }
    }
    sum += row[j];
    char first = to[0];
    for (j = 0; to[j + 1]; j++) to[j] = to[j + 1];
    to[j] = first;
  }
  return sum;
}

static int32_t place(int32_t *columns, int32_t row, int32_t size) {
  if (row == size) return 1;
  int32_t count = 0;
  for (columns[row] = size; columns[row]; columns[row]--) {
    int32_t other = row - 1;
    for (; other >= 0; other--) {
      int32_t across = columns[row] - columns[other], down = row - other;
      if (across == 0 || across == down || across == -down) break;
    }
    if (other < 0) count += place(columns, row + 1, size);
  }
  return count;
}

static int64_t queens(int64_t size) {
  int32_t columns[16] = {0};
  return place(columns, 0, size);
}

static int32_t male(int32_t n);
static int32_t female(int32_t n) { return n ? n - male(female(n - 1)) : 1; }
static int32_t male(int32_t n) { return n ? n - female(male(n - 1)) : 0; }
static int64_t hofstadter(int64_t n) { return female(n); }

const struct twin twins[] = {
    {"collatz64", collatz64}, {"collatz32", collatz32}, {"fib", fib},       {"sieve", sieve},
    {"sort64", sort64},       {"sort32", sort32},       {"cipher", cipher}, {"digits", digits},
    {"machine64", machine64}, {"machine32", machine32}, {"matrix", matrix}, {"distance", distance},
    {"queens", queens},       {"hofstadter", hofstadter}, {NULL, NULL},
};
