// Steps of the shape a + m * f(...), which compose into one such step.
// std: c++20
// deep: 50000
// heap: same
#include "probe.h"
#include <cstdint>

// Horner's rule.
std::uint64_t polynomial(const unsigned *coefficients, long count, std::uint64_t x) {
  if (count == 0) return 0;
  return *coefficients + x * polynomial(coefficients + 1, count - 1, x);
}

std::uint32_t hash(const char *text)
{
    return *text ? hash(text + 1) * 33u + static_cast<unsigned char>(*text) : 5381u;
}

long alternating(long n) {
  if (n == 0) [[unlikely]]
    return 7;
  return n - alternating(n - 1);
}

long owed(long days) {
  if (days == 0) return 1000;
  return owed(days - 1) - days % 7; /* a little is paid back each day */
}

// Another step on each path.
unsigned long mixed(unsigned long n) {
  if (n == 0) {
    return 1;
  } else if (n % 4 == 0) {
    return 3 * mixed(n - 1);
  } else if (n % 4 == 1) {
    return mixed(n - 1) + n;
  } else if (n % 4 == 2) {
    return 5 - 7 * mixed(n - 1);
  }
  return mixed(n - 1);
}

// Computed in int, where a product of two accumulated factors would overflow.
std::uint16_t power(std::uint8_t base, long exponent) {
  return exponent == 0 ? 1 : base * power(base, exponent - 1);
}

// The call comes first, but the tests have no effects and cannot fail.
bool allOdd(long n, long step) {
  return n <= 0 || (allOdd(n - step, step) && n % 2 == 1);
}

bool anySeven(long n) {
  if (n == 0) return false;
  return anySeven(n - 1) || (n & 15) == 7;
}

static void run(long n) {
  unsigned *values = new unsigned[n + 1]();
  char *text = new char[n + 1]();
  for (long i = 0; i < n; ++i) {
    values[i] = unsigned(i % 50);
    text[i] = char('a' + i % 26);
  }
  note("polynomial", long(polynomial(values, n, 31)));
  note("hash", hash(text));
  note("alternating", alternating(n));
  note("owed", owed(n));
  note("mixed", long(mixed(n)));
  note("power", power(251, n));
  note("odd", allOdd(n, 2));
  note("seven", anySeven(n));
  delete[] values;
  delete[] text;
}
