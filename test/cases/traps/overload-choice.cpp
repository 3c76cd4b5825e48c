// A value that moves into a frame keeps the type, the constness and the value
// category by which the source chose its overloads.
#include "probe.h"
#include <type_traits>
#include <utility>

struct Value {
  long id;
  long kind() & { return 1; }
  long kind() const & { return 2; }
  long kind() && { return 3; }
  long kind() const && { return 4; }
};
long kindOf(Value &) { return 1; }
long kindOf(const Value &) { return 2; }
long kindOf(Value &&) { return 3; }
long kindOf(long &) { return 5; }
long kindOf(const long &) { return 6; }
long kindOf(long &&) { return 7; }

long constantLocal(long n) {
  if (n == 0) return 0;
  const Value value{n};
  const long number = 2 * n;
  long below = constantLocal(n - 1);
  note("member", value.kind());
  note("function", kindOf(value));
  note("field", kindOf(value.id));
  note("number", kindOf(number));
  return below % 7 + number;
}

long constantParameter(const Value value) {
  if (value.id == 0) return 0;
  long below = constantParameter(Value{value.id - 1});
  note("parameter", kindOf(value));
  return below + 1;
}

// The first call is to another instantiation than the rest.
template <class T> long forwarded(T &&value, long n) {
  return n ? forwarded(value, n - 1) : std::is_reference<T>::value;
}

Value plainResult(long n) {
  if (n == 0) return Value{0};
  note("result", plainResult(n - 1).kind());
  note("field of result", kindOf(plainResult(0).id));
  return Value{n};
}

const Value constantResult(long n) {
  if (n == 0) return Value{0};
  note("constant result", constantResult(n - 1).kind());
  note("constant argument", kindOf(constantResult(0)));
  return Value{n};
}

// The copy initialization passes over the better, explicit constructor.
struct Picky {
  long how;
  Picky(long) : how(1) {}
  explicit Picky(int) : how(2) {}
  ~Picky() { note("picky", how); }
};
int implicitOnly(long n) {
  if (n == 0) return 0;
  Picky picky = 3;
  int below = implicitOnly(n - 1);
  return below % 5 + int(picky.how);
}

// A narrow unsigned bit-field is promoted to int.
struct Flags { unsigned low : 3; };
static Flags flags{1};
struct Signs { bool negative; long below; };
long bitField(long n) {
  if (n == 0) return 0;
  Signs signs{(flags.low += 3, flags.low) - 8 < 0, bitField(n - 1)};
  note("negative", signs.negative);
  return signs.below + 1;
}

// Assignment would run the template, which the source never did.
struct Greedy {
  long id;
  template <class T> Greedy &operator=(T &&other) {
    note("assigned", id = other.id);
    return *this;
  }
};
long neverAssigned(Greedy greedy, long n) {
  if (n == 0) return greedy.id;
  Greedy next{greedy.id + 1};
  return neverAssigned(next, n - 1);
}

// The destructor of the member's own class must run, not one of the same name.
struct Shadowing {
  struct Value {};
  long id;
  ~Shadowing() { note("shadowing", id); }
};
long shadowedName(long n) {
  if (n == 0) return 0;
  Shadowing local{n};
  return shadowedName(n - 1) + local.id % 3;
}

static void run(long n) {
  note("local", constantLocal(n));
  note("parameter", constantParameter(Value{n}));
  note("forwarded", forwarded(1, n));
  note("plain", plainResult(n).id);
  note("constant", constantResult(n).id);
  note("implicit", implicitOnly(n));
  note("bits", bitField(n));
  note("greedy", neverAssigned(Greedy{0}, n));
  note("shadowed", shadowedName(n));
}
