// With OpenMP on, a reduction still names its variable, whether or not that would move into a frame.
// also: -fopenmp-simd
// warnings: -Wno-unknown-pragmas -Wno-pass-failed
// may-decline
// deep: 20000
#include "probe.h"

long plain(long n) {
  if (n == 0) return 0;
  long sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < 8; ++i)
    sum += i * n;
  long below = plain(n - 1);
  return (below * 3 + sum) % 1000003;
}

long pinned(long n) {
  if (n == 0) return 0;
  Scope scope(n);
  long sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < 8; ++i)
    sum += i * n;
  long below = pinned(n - 1);
  return (below * 3 + sum) % 1000003;
}

static void run(long n) {
  note("plain", plain(n));
  note("pinned", pinned(n));
}
