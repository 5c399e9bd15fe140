/* A twin is a benchmark program as a C programmer would write it: the ceiling for generated code. It has the
   same algorithm and the same width of integers. */
#ifndef TWIN_H
#define TWIN_H

#include <stdint.h>

struct twin {
  const char *name;
  int64_t (*run)(int64_t size);
};

/* The twins of one folder's programs, up to an entry without a name. */
extern const struct twin twins[];

/* The next of a sequence of scrambled numbers below 65521. */
static inline int64_t scrambled(int64_t seed) { return (seed * 1103 + 12345) % 65521; }

#endif
