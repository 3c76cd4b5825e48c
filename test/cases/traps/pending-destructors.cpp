// Each call is the last thing written, but a destructor runs after it.
// deep: 20000
#include "probe.h"
#include <utility>

long viaTemporary(long n) {
  return n == 0 ? 0 : viaTemporary(Scope(n).id - 1);
}

long viaExtendedTemporary(long n) {
  const Item &held = Item(n);
  if (n == 0) return -1;
  return viaExtendedTemporary(held.id - 1);
}

// Every level's argument lives until the deepest call has returned.
long viaParameter(Item item)
{
    if (item.id == 0)
        return 5;
    return viaParameter(Item(item.id - 1));
}

long viaInitialiser(long n) {
  if (Scope lock(n); n > 0)
    return viaInitialiser(n - 1);
  return 9;
}

long viaDefaultArgument(long n, const Scope &trace = Scope(-1)) {
  return n ? viaDefaultArgument(n - 1) : trace.id;
}

template <class Action> struct Finally {
  Action action;
  ~Finally() { action(); }
};
template <class Action> Finally(Action) -> Finally<Action>;

void viaScopeGuard(long n, long &depth) {
  ++depth;
  Finally leave{[&] { note("leave", depth--); }};
  if (n > 0) viaScopeGuard(n - 1, depth);
}

// A tail call for one type, but not for the other.
template <class Guard> long viaTemplate(long n) {
  [[maybe_unused]] Guard guard(n);
  return n ? viaTemplate<Guard>(n - 1) : 0;
}

// The guard is not in scope at the first call.
long sometimes(long n) {
  if (n == 0) return 0;
  if (n % 3) return sometimes(n - 1);
  Scope scope(n);
  return sometimes(n - 1);
}

static void run(long n) {
  long depth = 0;
  note("temporary", viaTemporary(n));
  note("extended", viaExtendedTemporary(n));
  note("parameter", viaParameter(Item(n)));
  note("initialiser", viaInitialiser(n));
  note("default", viaDefaultArgument(n));
  viaScopeGuard(n, depth);
  note("plain", viaTemplate<long>(n));
  note("guarded", viaTemplate<Scope>(n));
  note("sometimes", sometimes(n));
}
