// In a template, a variable of a known type becomes dependent in its frame.
#include "probe.h"

struct Path {
  long value;
  ~Path() { note("end", value); }
  template <class T> T node(long offset) const { return T(value + offset); }
  Path *self() { return this; }
};
long weigh(const Path &path) { return path.value % 3; }

template <class T> T alone(long n) {
  Path path{n};
  if (!n) return 0;
  T below = alone<T>(n - 1);
  auto &same = *path.self();
  return below / 2 + path.node<T>(1) + path.self()->node<int>(2) +
         same.node<int>(3) + weigh(path);
}

template <class T> T inner(Path &given, long n);
template <class T> T outer(Path &given, long n) {
  Path &path = *given.self();
  if (!n) return 0;
  T below = inner<T>(given, n - 1);
  return below / 2 + path.node<T>(1) + given.node<int>(n);
}
template <class T> T inner(Path &given, long n) { return outer<T>(given, n) / 3; }

struct Link {
  long value;
  Link *next;
  template <class T> T get() const { return T(value); }
  template <class T> T fold() const {
    Path path{value};
    return next ? next->fold<T>() / 2 + get<T>() + this->get<int>() : 0;
  }
};

// No call above could choose this one.
long weigh(const Link &link) { return link.value; }

static void run(long n) {
  Path path{5};
  note("alone", alone<long>(n));
  note("outer", outer<long>(path, n));
  Link *links = new Link[n + 1];
  for (long i = 0; i <= n; ++i)
    links[i] = {i, i < n ? links + i + 1 : nullptr};
  note("fold", links->fold<long>() + weigh(*links));
  delete[] links;
}
