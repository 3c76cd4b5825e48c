// Plain frames on the header's stack, which moves them as it grows.
// std: c++11
// flags: --support-header=support.h
#include "probe.h"
#include <vector>

struct Tree { long key; const Tree *left, *right; };
struct alignas(64) Wide { long value; };

long weigh(const Tree *t) {
  if (!t) return -1;
  const long left = weigh(t->left);
  const long right = weigh(t->right);
  return (3 * left + right + t->key) % 1009;
}

Wide aligned(Wide w, long n) {
  if (n == 0) return w;
  const Wide below = aligned(Wide{(w.value * 7 + 1) % 101}, n - 1);
  return Wide{(2 * below.value + w.value) % 1009};
}

// Results that are alive together must not share a field.
long mix(int kind, long n) {
  if (n <= 0) return kind + 2;
  switch (kind) {
  case 0:
    return (mix(1, n - 1) * 3 + mix(1, 0)) % 1009;
  case 1:
    return (mix(0, 0) * 5 + mix(2, n - 1) * 7 + mix(2, 0)) % 1009;
  default:
    return (mix(0, n - 1) - mix(0, 0) * (mix(1, 0) + mix(2, 0))) % 1009;
  }
}

long thrower(long n) {
  if (n == 0) throw n;
  return thrower(n - 1) / n;
}

static void run(long n) {
  const Tree leaf{5, nullptr, nullptr};
  std::vector<Tree> spine(n + 1, leaf);
  for (long i = 0; i < n; ++i) {
    const Tree *side = i % 3 ? &leaf : nullptr;
    spine[i] = i % 2 ? Tree{i, &spine[i + 1], side} : Tree{i, side, &spine[i + 1]};
  }
  note("weigh", weigh(spine.data()));
  note("aligned", aligned(Wide{1}, n).value);
  note("mix", mix(0, n));
  try {
    thrower(n);
  } catch (long at) {
    note("thrown", at);
  }
}
