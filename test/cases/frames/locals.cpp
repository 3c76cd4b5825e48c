// Locals that something points at, and declarations of every kind.
// std: c++17
// deep: 20000
#include "probe.h"
#include <cstdint>
#include <utility>
#include <vector>

// Results come back through the caller's variables.
void extent(long n, long &low, long *high) {
  if (n == 0) {
    low = *high = 0;
    return;
  }
  long lowBelow, highBelow; // set by the call
  extent(n - 1, lowBelow, &highBelow);
  low = lowBelow - n % 2;
  *high = highBelow + n % 3;
}

long iterators(long n) {
  if (n <= 0) return 1;
  std::vector<long> next{0, n - 1};
  char label[] = "abc", *letter = label;
  long sum = 0;
  for (auto it = next.begin(), end = next.end(); it != end; ++it, ++letter) {
    const long below = iterators(*it);
    sum += below + *letter;
  }
  return sum % 1009;
}

long closures(long n)
{
    long total = n % 10;
    auto add = [&total](long amount) { total = (total * 3 + amount) % 1009; };
    auto ticket = [next = n]() mutable { return next++; };
    add(ticket());
    if (n > 0)
        add(closures(n - 1));
    add(ticket());
    return total;
}

std::pair<long, long> bindings(long n) {
  if (n == 0) return {0, 1};
  auto [previous, current] = bindings(n - 1);
  long both[2] = {previous, current};
  auto &[first, second] = both;
  const auto [zero, one] = bindings(0);
  both[0] += zero + one; // seen through `first`
  return {second, (first + second) % 1009};
}

// The statics are shared by all levels, and initialised when first reached.
long statics(long n, long step = 1) {
  static long calls = 0;
  ++calls;
  if (n <= 0) return calls;
  static const Item firstSize(n);
  thread_local long returns;
  long below = statics(n - step);
  return (below + calls + firstSize.id + ++returns) % 1009;
}

// Types and constants declared in the body are used on both sides of the call.
long localTypes(long n) {
  enum Side { Left, Right };
  struct Mark { Side side; long weight : 12; };
  using Marks = Mark[2];
  constexpr int Size = 3;
  if (n == 0) return 0;
  Marks marks = {{Left, n % 100}, {Right, 2}};
  alignas(64) long aligned[Size] = {n};
  long below = localTypes(n - 1);
  static_assert(sizeof aligned == Size * sizeof(long));
  note("misaligned", long(reinterpret_cast<std::uintptr_t>(aligned) % 64));
  return (below + marks[n % 2].weight + (marks[1].side == Right) + aligned[0]) % 1009;
}

// Every name that a rewrite might want is taken, some of them twice.
static long frames = 3;
struct Frame { long resume; };
long collisions(long step, Frame frame) {
  enum class Step { Enter, Done };
  long result = step + frames;
  if (step == 0) return result + long(Step::Done);
  {
    long frames = result % 7;
    char result = char('a' + step % 26);
    long stack = collisions(step - 1, Frame{frames});
    frame.resume += stack + result + frames;
  }
  const long hole = collisions(0, frame);
  return (result + hole + frame.resume + frames) % 1009;
}

static void run(long n) {
  long low, high;
  extent(n, low, &high);
  note("low", low);
  note("high", high);
  note("iterators", iterators(n));
  note("closures", closures(n));
  note("bindings", bindings(n).second);
  note("statics", statics(n));
  note("types", localTypes(n));
  note("collisions", collisions(n, Frame{1}));
}
