// Locals, parameters and temporaries end exactly where the source ends them.
// deep: 20000
#include "probe.h"
#include <utility>
#include <vector>

long blocks(long n) {
  Scope outer(n);
  if (n == 0) return 0;
  long result;
  {
    Scope first(100 + n), second(200 + n);
    result = blocks(n - 1);
    Item late(300 + n); // built after the call
  }
  Scope last(400 + n);
  return result + blocks(0) + 1;
}

// The temporaries live to the end of the full expression, one of them only sometimes.
long temporaries(long n) {
  if (n == 0) return 1;
  long value = (Scope(n), n % 2 ? Scope(-n).id : 0) ? temporaries(n - 1) : temporaries(Item(n - 1).id) + 1;
  note("between", value);
  return value;
}

// One copy for each level, and no more.
long byValue(Item item, long n)
{
    if (n == 0)
        return item.id;
    ++item.id;
    const long below = byValue(item, n - 1);
    return below - item.id % 3;
}

static std::vector<Item> choices(long n) {
  std::vector<Item> made;
  made.reserve(2);
  made.emplace_back(0);
  made.emplace_back(n - 1);
  return made;
}

// The range is a temporary, and the loop variable a copy.
long overTemporary(long n) {
  if (n <= 0) return 1;
  long leaves = 0;
  for (Item choice : choices(n))
    leaves += overTemporary(choice.id);
  return leaves;
}

// The range is the result of a call.
std::vector<long> digits(long n) {
  if (n == 0) return {1, 2};
  std::vector<long> next;
  for (long digit : digits(n - 1)) next.push_back((digit * 7 + n) % 10);
  return next;
}

// A result that nobody keeps, and one kept alive by a reference.
Item produce(long n) {
  if (n <= 0) return Item(n);
  produce(-n);
  const Item &kept = produce(n - 1);
  Scope after(n);
  return Item(kept.id + 1);
}

long eachTurn(long n) {
  if (n <= 0) return 0;
  long sum = 0;
  for (Scope whole(n); sum >= 0;) {
    Scope turn(sum);
    Scope pair[2] = {Scope(1), Scope(2)};
    if (sum == 0) {
      sum = 1 + eachTurn(0);
      continue;
    }
    sum += eachTurn(n - 1) + pair[1].id;
    if (n % 2) break;
    return sum;
  }
  return sum;
}

static void run(long n) {
  note("blocks", blocks(n));
  note("temporaries", temporaries(n));
  const long passed = byValue(Item(1), n);
  note("by value", passed);
  note("leaves", overTemporary(n));
  note("digit", digits(n).back());
  note("produced", produce(n).id);
  note("turns", eachTurn(n));
}
