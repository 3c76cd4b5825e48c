#ifndef WALK_H
#define WALK_H
template <class Source> void walk(Source &source, long n) {
  if (n == 0)
    return;
  for (long &count : source.visits()) {
    walk(source, n - 1);
    ++count;
  }
}

template <class Source> long weigh(Source &source, long n) {
  if (n == 0)
    return 0;
  const auto &item = source.item();
  long below = weigh(source, n - 1);
  return below + item.id;
}

template <class Handle> long follow(const Handle &at, long hops) {
  return at.next ? follow(*at.next, hops + 1) : hops;
}
#endif
