// Exceptions that unwind every frame, or stop at one half-way up.
// deep: 20000
#include "probe.h"
#include <exception>
#include <initializer_list>

struct Error { long code; };
struct Timeout : Error {};

void unwindAll(long n) {
  Scope held(n);
  if (n == 0) throw Error{42};
  Item also(-n);
  unwindAll(n - 1);
  note("unreachable", n);
}

// Only one level has its call inside the `try`.
long halfWay(long n, long catcher)
{
    Scope held(n);
    if (n == 0)
        throw Timeout{{7}};
    if (n != catcher)
        return halfWay(n - 1, catcher) + 1;
    try
    {
        Scope inside(-n); // ends before the handler starts
        return halfWay(n - 1, catcher);
    }
    catch (const Error &error)
    {
        note("caught", error.code);
        return 1000;
    }
}

// Nested handlers pick by type, translate and rethrow.
long translate(long n) {
  if (n == 0) throw Timeout{{0}};
  if (n < 0) return n;
  long value = n;
  try {
    try {
      value = translate(n - 1);
    } catch (Timeout &timeout) {
      if (++timeout.code < 3) throw;
      throw Error{timeout.code};
    }
    value += translate(-1);
  } catch (Timeout &) {
    throw;
  } catch (Error error) {
    value += error.code; // `value` still has what it had before the call
  } catch (...) {
    note("unexpected", n);
  }
  return value;
}

// The handler steers the loop that the call stands in.
long attempts(long n) {
  if (n < 0) throw n;
  long failures = 0;
  for (long next : {-1L, n - 1, -2L, -3L}) {
    try {
      failures += attempts(next);
    } catch (long code) {
      ++failures;
      if (code == -2) break;
      continue;
    }
    note("succeeded", n);
  }
  return failures;
}

struct Fragile {
  Scope part;
  explicit Fragile(long id) : part(id) {
    if (id == 0) throw Error{-1};
  }
  ~Fragile() { note("whole", part.id); }
};

// The deepest object is never finished, so its destructor must not run.
void halfBuilt(long n) {
  Fragile fragile(n);
  if (n > 0) halfBuilt(n - 1);
}

// Rolls back only when it is destroyed by an exception.
struct Transaction {
  int pending = std::uncaught_exceptions();
  ~Transaction() { note(std::uncaught_exceptions() > pending ? "rollback" : "commit", 0); }
};

long transact(long n) noexcept(false) {
  Transaction transaction;
  if (n == 0) return 0;
  long below = transact(n - 1);
  if (n == 3) throw Error{below}; /* on the way up */
  return below + 2;
}

template <class Action> static void attempt(Action action) {
  try {
    action();
  } catch (const Error &error) {
    note("escaped", error.code);
  }
}

static void run(long n) {
  attempt([&] { unwindAll(n); });
  attempt([&] { note("half-way", halfWay(n, n / 2)); });
  attempt([&] { note("translate", translate(n)); });
  note("attempts", attempts(n));
  attempt([&] { halfBuilt(n); });
  attempt([&] { note("transact", transact(n)); });
}
