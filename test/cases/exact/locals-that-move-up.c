// A local that moves to the top of its function hides nothing that the text names elsewhere.
// also: -DTRACE
// deep: 50000
#include "probe.h"

typedef long width;
#define WIDTH_SIZE sizeof(width)
long level = 7;

long hidesType(long n) {
  if (n <= 0)
    return (width)sizeof(width);
  {
    char width = (char)(hidesType(n - 1) % 7);
    long other = hidesType(0);
    note("width", width);
    return width + other;
  }
}

long hidesFromMacro(long n) {
  if (n <= 0)
    return WIDTH_SIZE;
  {
    char width = (char)(hidesFromMacro(n - 1) % 7);
    long other = hidesFromMacro(0);
    note("width", width);
    return width + other;
  }
}

long hidesInactive(long n) {
#ifdef TRACE
  note("level", level);
#endif
  if (n > 0) {
    long level = hidesInactive(n - 1);
    long other = hidesInactive(0);
    note("inner", level);
    return level + other;
  }
  return 1;
}

static void run(long n) {
  note("type", hidesType(n));
  note("macro", hidesFromMacro(n));
  note("inactive", hidesInactive(n));
}
