/* Mutual tail calls in C99, which need no memory. */
// std: c99
// deep: 50000
// heap: same
#include "probe.h"

struct counts { long code, comments; };

static struct counts slash(const char *p, struct counts c);
static struct counts comment(const char *p, struct counts c, int after_star);

static struct counts code(const char *p, struct counts c) {
    if (*p == '\0') return c;
    if (*p == '/') return slash(p + 1, c);
    c.code++;
    return code(p + 1, c);
}

static struct counts slash(const char *p, struct counts c) {
    // A lone slash is code after all.
    return *p == '*' ? comment(p + 1, c, 0)
                     : code(p, (struct counts){ c.code + 1, c.comments });
}

static struct counts comment(const char *p, struct counts c, int after_star) {
    if (!*p) return c;
    if (after_star && *p == '/') {
        note("comment", ++c.comments);
        return code(p + 1, c);
    }
    return comment(p + 1, c, *p == '*');
}

void tock(long left);

void
tick (long left)
{
  if (left > 0)
    {
      note ("tick", left);
      tock (left - 1);
    }
}

void
tock (long left)
{
  note ("tock", left);
  tick (left - left % 2);
}

static void run(long n) {
    char *text = calloc(n + 1, 1);
    for (long i = 0; i < n; i++) text[i] = "a/b/* c **/ "[i % 12];
    note("code", code(text, (struct counts){ 0, 0 }).code);
    note("inside", comment(text, (struct counts){ 0, 0 }, 1).comments);
    free(text);
    tick(n);
}
