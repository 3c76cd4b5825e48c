// Mutual tail calls with other parameters, in a class and outside one.
// heap: same
#include "probe.h"

struct Totals { long words, digits; };

static void inWord(const char *at, long length, Totals &totals);
static void inNumber(const char *at, Totals &totals);

static void between(const char *at, Totals &totals) {
  // The end of the text.
  if (!*at) return;
  if (*at == 'a') inWord(at + 1, 1, totals);
  else if (*at == '1') inNumber(at, totals);
  else between(at + 1, totals);
}

static void inWord(const char *at, long length, Totals &totals) {
  if (*at == 'a') return inWord(at + 1, length + 1, totals);
  totals.words += length * length;
  between(at, totals);
}

static void inNumber(const char *at, Totals &totals) {
  for (; *at == '1'; ++at) {
    ++totals.digits;
    if (at[1] == 'a') return inWord(at + 1, 0, totals);
  }
  between(at, totals);
}

class Collatz {
public:
  long up(long a, long b) const { return a <= 0 ? b : down(b % 1000 * seed, a - 1); }

private:
  long down(long a, long b) const { return a % 5 == 0 ? across(b, a) : up(b, a + 1); }
  long across(long b, long a) const { return down(a + 1, b); }
  long seed = 3;

public:
  long ping(long n) { return n ? pong(n - 1) : seed; }
  long pong(long m) { return ++seed, ping(m); }
};


static void run(long n) {
  char *text = static_cast<char *>(calloc(n + 1, 1));
  for (long i = 0; i < n; ++i) text[i] = "aa 11a 1 "[i % 9];
  Totals totals{0, 0};
  between(text, totals);
  note("words", totals.words);
  note("digits", totals.digits);
  free(text);
  Collatz collatz;
  note("up", collatz.up(n, 1));
  note("ping", collatz.ping(n));
}
