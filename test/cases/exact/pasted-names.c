// A name that a macro makes from its line or a counter stays one name.
// deep: 20000
#include "probe.h"

#define PASTE_(a, b) a##b
#define PASTE(a, b) PASTE_(a, b)
#define INDEX PASTE(index_, __LINE__)
#define BY_LINE(count) for (int INDEX = 0; INDEX < (count); ++INDEX)
#define COUNTING(i, count) for (int i = 0; i < (count); ++i)
#define BY_COUNTER(count) COUNTING(PASTE(turn_, __COUNTER__), count)
#define NUMBERED(line, count) for (int PASTE(at_, line) = 0; PASTE(at_, line) < (count); ++PASTE(at_, line))
#define BY_ARGUMENT(count) NUMBERED(__LINE__, count)

static long by_line(long n) {
  long sum = n;
  BY_LINE(n > 0) sum += by_line(n - 1) % 7;
  return sum;
}

static long by_counter(long n) {
  long sum = n;
  BY_COUNTER(n > 0) {
    BY_COUNTER(2) sum += 1;
    sum += by_counter(n - 1) % 7;
  }
  return sum;
}

static long by_argument(long n) {
  long sum = n;
  BY_ARGUMENT(n > 0) sum += by_argument(n - 1) % 7;
  return sum;
}

static void run(long n) {
  note("line", by_line(n));
  note("counter", by_counter(n));
  note("argument", by_argument(n));
}
