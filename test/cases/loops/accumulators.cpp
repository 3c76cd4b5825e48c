// Each associative operator, on either side of the call.
// deep: 50000
// heap: same
#include "probe.h"
#include <algorithm>
#include <climits>

struct Sample { int value; const Sample *next; };

// Mixes a tail call with a pending addition, and names the result first.
long countPositive(const Sample *s) {
  if (s == nullptr)
    return 0;
  if (s->value <= 0)
    return countPositive(s->next); // skipped
  const long others = countPositive(s->next);
  return others + 1;
}

// From the right the product is zero throughout; from the left it would overflow.
int product(const Sample *s)
{
  return s ? product(s->next) * s->value : 0;
}

// Would overflow from the left too: the list starts with INT_MAX.
int balance(const Sample *s) {
    if (!s) { return 0; }
    return s->value + balance(s->next);
}

unsigned common(const Sample *s) { return !s ? ~0u : (unsigned(s->value) | 0x50) & common(s->next); }

unsigned char flags(const Sample *s) {
  if (!s) return 0;
  return flags(s->next) | (1 << (s->value & 7));
}

unsigned long parity(const Sample *s) {
	if (!s)
		return 0x55;	/* not the identity */
	unsigned long bits = parity(s->next);
	bits ^= static_cast<unsigned long>(s->value);
	return bits;
}

int smallest(const Sample *s) {
  if (!s->next) return s->value; // the list is never empty
  return std::min(smallest(s->next), s->value);
}

int largest(const Sample *s) {
  switch (s ? 1 : 0) {
    case 0:  return INT_MIN;
    default: return std::max(s->value, largest(s->next));
  }
}

static void run(long n) {
  const Sample *tail = new Sample{-5, nullptr};
  for (long i = 0; i < n; ++i) tail = new Sample{int(i % 2 ? -3 : 3), tail};
  const Sample *all = new Sample{INT_MAX, new Sample{100, new Sample{-200, tail}}};
  note("positive", countPositive(all));
  note("product", product(all));
  note("balance", balance(all));
  note("common", common(tail));
  note("flags", flags(tail));
  note("parity", long(parity(all)));
  note("smallest", smallest(all));
  note("largest", largest(tail));
}
