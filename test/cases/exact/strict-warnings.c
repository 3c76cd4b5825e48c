// The new code is free of the warnings that the original is free of, whatever names the file has.
// std: c99
// warnings: -Wshadow -Wswitch-default -Wswitch-enum -Wc++-compat -Wpedantic -Wconversion -Wsign-conversion -Wcast-qual -Wcast-align -Wmissing-prototypes -Wstrict-prototypes -Wredundant-decls -Wjump-misses-init -Wbad-function-cast -Wduplicated-branches -Wlogical-op -Wundef -Wunused-macros -Wimplicit-fallthrough
// deep: 50000
#define local static
#define above(a, b) ((a) > (b))
#include "probe.h"

local long frame, machine;
enum colour { RED, BLACK };

local enum colour paint(long n) {
  if (above(1, n))
    return RED;
  enum colour far = paint(n - 1);
  enum colour near = paint(n % 2 - 1);
  note("far", far);
  return far == near ? BLACK : RED;
}

local long pinned(const long *outer, long n) {
  long own = *outer + 1;
  long below = n ? pinned(&own, n - 1) : 0;
  return (below + own) % 1009;
}

local long term(long *out, long top);
local long sum(long *count, long n) {
  if (n == 0)
    return 0;
  return (term(count, n - 1) * 3 + n) % 1009;
}
local long term(long *count, long n) {
  long inner = sum(count, n);
  return inner + ++*count;
}

local int odd(long n);
local int even(long n) { return n == 0 ? 1 : odd(n - 1); }
local int odd(long n) { return n == 0 ? 0 : even(n - 1); }

static void run(long n) {
  note("paint", paint(n));
  note("pinned", pinned(&frame, n));
  note("sum", sum(&machine, n));
  note("even", even(n));
}
