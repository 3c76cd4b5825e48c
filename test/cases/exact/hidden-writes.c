/* Writes through streams, formats and casts, in a program whose longjmp no recursion can reach. */
// deep: 20000
#define _POSIX_C_SOURCE 200809L
#include "probe.h"
#include <setjmp.h>

static char *text;
static size_t length;
size_t memory_stream(FILE *out, long n) {
  if (n == 0) return 0;
  fprintf(out, "%ld,", n);
  fflush(out);
  size_t rest = memory_stream(out, n - 1);
  return rest + length;
}

long counting_format(int *written, long n) {
  char digits[24];
  if (n == 0) return 0;
  snprintf(digits, sizeof digits, "%ld%n", n, written);
  long rest = counting_format(written, n - 1);
  return rest + *written;
}

struct header { long marks; };
struct table { long marks, size; };
long common_header(struct header *object, const struct table *table, long n) {
  if (n == 0) return 0;
  ++object->marks;
  long rest = common_header(object, table, n - 1);
  return rest + table->marks;
}

static void die(void) { exit(3); }
long only_exits(long n) {
  if (n < 0) die();
  if (n == 0) return 1;
  long below = only_exits(n - 1);
  note("below", below);
  return below % 7 + n;
}

static jmp_buf recovery;
static void run(long n) {
  int written = 0;
  struct table table = {0, 0};
  FILE *out = open_memstream(&text, &length);
  if (!out) abort();
  note("stream", (long)memory_stream(out, n));
  fclose(out);
  free(text);
  note("format", counting_format(&written, n));
  note("header", common_header((struct header *)&table, &table, n));
  note("exits", only_exits(n));
  if (!setjmp(recovery)) longjmp(recovery, 1);
}
