// Forms that need a fact from the user. The numbers are exact in a double.
// flags: --assume=associative-float,plain-values
// deep: 50000
// heap: same
#include "probe.h"

template <class T> struct List {
  T head;
  List *tail;
};

template <class T>
List<T> *replicate(long count, const T &value) {
  if (count <= 0)
    return nullptr;
  return new List<T>{value, replicate(count - 1, value)};
}

template <typename T>
auto append(const List<T> *front, List<T> *back) -> List<T> *
{
    return front ? new List<T>{front->head, append<T>(front->tail, back)} : back;
}

double total(const List<double> *list) {
  if (!list) return 0.0;
  return list->head + total(list->tail);
}

float scale(long n) {
  if (n == 0) return 3.0f;
  // Up and down in turn, so that it never overflows.
  return scale(n - 1) * (n % 2 ? 2.0f : 0.5f);
}

static void run(long n) {
  note("total", long(4 * total(append(replicate(n, 0.25), replicate(2, 8.0)))));
  for (auto *at = append(replicate(n, 'a'), replicate(1, 'b')); at; at = at->tail) note("letter", at->head);
  note("scale", long(scale(n)));
}
