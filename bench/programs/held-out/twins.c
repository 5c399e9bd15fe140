/* The twins of the programs beside this file. The engine is not tuned on these, so that they can show its
   speed on programs that it has not seen. Do not profile them or study the code made for them. */
#include <stdbool.h>
#include <stdlib.h>

#include "../twin.h"

static void reverse_words(char *text) {
  for (int64_t i = 0; text[i];) {
    int64_t low = i;
    while (text[i] && text[i] != ' ') i++;
    for (int64_t high = i - 1; low < high; low++, high--) {
      char kept = text[low];
      text[low] = text[high];
      text[high] = kept;
    }
    while (text[i] == ' ') i++;
  }
}

static bool starts_with(const char *text, const char *pattern) {
  for (; *pattern; text++, pattern++)
    if (*text != *pattern) return false;
  return true;
}

static int64_t words(int64_t rounds) {
  static char text[] = "a rat sat on the tar and saw a star start to stare at the rats that tarry at the altar of art";
  int64_t count = 0;
  for (; rounds; rounds--) {
    reverse_words(text);
    for (int64_t i = 0; text[i]; i++) count += starts_with(text + i, "tar");
  }
  return count;
}

enum { UNREACHED, WALL, START };

static inline int64_t *visit(int64_t *grid, int64_t *tail, int64_t place, int64_t mark) {
  if (grid[place] != UNREACHED) return tail;
  grid[place] = mark;
  *tail = place;
  return tail + 1;
}

static int64_t maze(int64_t side) {
  static int64_t *grid;
  int64_t area = side * side, seed = 1, sum = 0;
  if (!grid) grid = calloc(2 * area, sizeof *grid);
  if (!grid) exit(1);
  for (int64_t i = 0; i < area; i++) {
    seed = scrambled(seed);
    grid[i] = seed < 16380 ? WALL : UNREACHED;
  }
  for (int64_t i = 0; i < side; i++) grid[i] = grid[area - 1 - i] = grid[i * side] = grid[i * side + side - 1] = WALL;

  int64_t *head = grid + area, *tail = head, middle = side / 2 * side + side / 2;
  grid[middle] = START;
  *tail++ = middle;
  while (head < tail) {
    int64_t place = *head++, mark = grid[place];
    sum += mark - START;
    tail = visit(grid, tail, place - 1, mark + 1);
    tail = visit(grid, tail, place + 1, mark + 1);
    tail = visit(grid, tail, place - side, mark + 1);
    tail = visit(grid, tail, place + side, mark + 1);
  }
  return sum;
}

static void exchange(int32_t *items, int32_t low, int32_t high) {
  int32_t kept = items[low];
  items[low] = items[high];
  items[high] = kept;
}

static int32_t flip(const int32_t *pile, int32_t size) {
  int32_t copy[12] = {0}, flips = 0;
  for (int32_t i = size - 1; i >= 0; i--) copy[i] = pile[i];
  for (; copy[0]; flips++)
    for (int32_t low = 0, high = copy[0]; low < high; low++, high--) exchange(copy, low, high);
  return flips;
}

static int32_t permute(int32_t *pile, int32_t size, int32_t last) {
  if (!last) return flip(pile, size);
  int32_t flips = 0;
  for (int32_t i = last; i >= 0; i--) {
    exchange(pile, i, last);
    flips += permute(pile, size, last - 1);
    exchange(pile, i, last);
  }
  return flips;
}

static int64_t pancakes(int64_t size) {
  int32_t pile[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  return permute(pile, size, size - 1);
}

static int64_t factorial(int64_t number) {
  int32_t limbs[32] = {1}, length = 1, sum = 0;
  for (int32_t factor = number; factor; factor--) {
    int32_t carry = 0;
    for (int32_t i = 0; i < length; i++) {
      int32_t product = limbs[i] * factor + carry;
      limbs[i] = product % 10000;
      carry = product / 10000;
    }
    if (carry) limbs[length++] = carry;
  }
  while (length)
    for (int32_t rest = limbs[--length]; rest; rest /= 10) sum += rest % 10;
  return sum;
}

const struct twin twins[] = {
    {"words", words}, {"maze", maze}, {"pancakes", pancakes}, {"factorial", factorial}, {NULL, NULL},
};
