// Work that looks as if it could be done ahead of the call, but for a change
// that the text does not show.
// deep: 10000
#include "probe.h"
#include <algorithm>
#include <cerrno>
#include <string>

// A const member function changes a mutable member.
struct Ticker {
  mutable long ticks = 0;
  long tick() const { return ++ticks; }
};
long mutableMember(const Ticker &ticker, long n) {
  if (n == 0) return ticker.tick();
  long below = mutableMember(ticker, n - 1);
  return below + n * ticker.tick();
}

// A deeper call changes the word whose bytes are read.
static unsigned word;
long bytes(const unsigned char *view, long n) {
  if (n == 0) return word = 0x01010101;
  long below = bytes(view, n - 1);
  return below + view[0];
}

// The C library sets errno.
long lastError(long n) {
  if (n == 0) return strtol("99999999999999999999999", nullptr, 10) > 0;
  long below = lastError(n - 1);
  return below + (errno == ERANGE);
}

// The text is read when it is joined, after the deeper calls have changed it.
static char label[2] = "a";
std::string joined(const char *text, long n) {
  if (n == 0) {
    label[0] = 'z';
    return "";
  }
  return text + joined(text, n - 1);
}

// The node is new, but a deeper call gets to know it.
struct Cell { long count; Cell *tail; };
Cell *counted(Cell *above, long n) {
  if (above) ++above->count;
  if (n == 0) return nullptr;
  Cell *cell = new Cell{n, nullptr};
  cell->tail = counted(cell, n - 1);
  cell->count *= 2;
  return cell;
}

// A conversion runs where its operand stands.
struct Noisy {
  long id;
  Noisy(long number) : id(number) { note("converted", id); }
};
struct Both { Noisy first; long second; };
long converted(long n) {
  if (n == 0) return 0;
  note("entered", n);
  Both both{n, converted(n - 1)};
  return both.first.id % 3 + both.second;
}

// From C++17 on, the callee is chosen before its arguments are evaluated.
static long turn;
long twice(long n) { return 2 * n % 101; }
long thrice(long n) { return 3 * n % 101; }
long (&chosen())(long) { return ++turn % 3 ? twice : thrice; }
long calleeFirst(long n) { return n == 0 ? 1 : chosen()(calleeFirst(n - 1)); }

// The predicate's result is a product, not a truth value.
bool anyOdd(long n) {
  if (n == 0) return true;
  const long below[] = {n - 1};
  return std::any_of(below, below + 1, [](long each) { return 2 * (anyOdd(each) ^ (each % 9 == 8)); });
}

static void run(long n) {
  note("mutable", mutableMember(Ticker(), n));
  word = 0;
  note("bytes", bytes(reinterpret_cast<unsigned char *>(&word), n));
  errno = 0;
  note("errno", lastError(n));
  label[0] = 'a';
  note(joined(label, n).c_str(), n);
  for (Cell *cell = counted(nullptr, n); cell;) {
    note("count", cell->count);
    Cell *next = cell->tail;
    delete cell;
    cell = next;
  }
  note("conversion", converted(n));
  note("callee", calleeFirst(n));
  note("odd", anyOdd(n));
}
