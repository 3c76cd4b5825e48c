// State machines whose states call each other last, so they need no frames.
// std: c++11
// deep: 50000
// heap: same
#include "probe.h"

// Counts words outside quotes. Each state has other parameters.
static long inWord(const char *at, long words, long length);
static long inQuote(char quote, const char *at, long words);

static long inSpace(const char *at, long words) {
  switch (*at) {
  case '\0': return words;
  case ' ':  return inSpace(at + 1, words);
  case '"':
  case '\'': return inQuote(*at, at + 1, words);
  default:   return inWord(at + 1, words + 1, 1);
  }
}

static long inWord(const char *at, long words, long length)
{
    if (*at >= 'a' && *at <= 'z')
        return inWord(at + 1, words, length + 1);
    note("word", length);
    return inSpace(at, words); // looks at the same letter again
}

static long inQuote(char quote, const char *at, long words) {
  if (!*at) return -words; /* never closed */
  return *at == quote ? inSpace(at + 1, words) : inQuote(quote, at + 1, words);
}

class Rally {
public:
  void serve(long shots) {
    if (shots > 0) receive(shots - 1, shots % 2 == 0);
  }
  long score = 0;

private:
  void receive(long shots, bool backhand);
};

void Rally::receive(long shots, bool backhand) {
  score += backhand ? 2 : 1;
  serve(shots);
}

static void run(long n) {
  char *text = new char[n + 1]();
  for (long i = 0; i < n; ++i) text[i] = "ab 'c \"d' efg  "[i % 15];
  // Every member can still be called from outside, and through a pointer.
  long (*const start)(const char *, long) = inSpace;
  note("space", start(text, 0));
  note("word", inWord(text, 1, 0));
  note("quote", inQuote('"', text, 0));
  delete[] text;
  Rally rally;
  rally.serve(n);
  note("score", rally.score);
}
