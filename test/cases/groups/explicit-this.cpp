// Recursion through an explicit object parameter. A compiler without it gets
// loops that give the same results.
// std: c++23
// deep: 10000
#include "probe.h"

#if defined(__cpp_explicit_this_parameter)
static long mixDown(long n) {
  auto mix = [](this auto self, long k) -> long {
    return k == 0 ? 1 : (self(k - 1) * 3 + k) % 1009;
  };
  return mix(n);
}

static void countUp(long n) {
  long calls = 0;
  [&](this const auto &self, long k) -> void {
    ++calls;
    if (k > 0) self(k - 1);
    note("up", k + calls); // all the calls have been made by now
  }(n);
}

struct Counter {
  long value;
  long drain(this Counter self) {
    if (self.value == 0) return 0;
    const long mine = self.value--;
    return self.drain() / 2 + mine;
  }
};
#else
static long mixDown(long n) {
  long value = 1;
  for (long k = 1; k <= n; ++k) value = (value * 3 + k) % 1009;
  return value;
}

static void countUp(long n) {
  for (long k = 0; k <= n; ++k) note("up", k + n + 1);
}

struct Counter {
  long value;
  long drain() const {
    long sum = 0;
    for (long k = 1; k <= value; ++k) sum = sum / 2 + k;
    return sum;
  }
};
#endif

// The spelling that every compiler takes.
static long portable(long n) {
  auto mix = []<class Self>(Self &&self, long k) -> long {
    return k == 0 ? 1 : (self(self, k - 1) * 3 + k) % 1009;
  };
  return mix(mix, n);
}

static void run(long n) {
  note("mix", mixDown(n));
  countUp(n);
  note("drain", Counter{n}.drain());
  note("portable", portable(n));
}
