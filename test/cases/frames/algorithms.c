/* Frames in C99: the bodies of textbook algorithms on their worst input. */
// std: c99
// deep: 10000
#include "probe.h"
#include <string.h>

typedef struct tree { int key; struct tree *child[2]; } tree;
struct range { long low, high; };

static tree *comb(long n)
{
    tree *t;

    if (n < 0)
        return NULL;
    if ((t = malloc(sizeof *t)) == NULL)
        abort();
    t->child[n & 1] = comb(n - 1);
    t->child[!(n & 1)] = n % 3 == 1 ? comb(0) : NULL;
    t->key = (int)(n % 97);
    return t;
}

/* Returns -1 if unbalanced; the height comes back through a pointer. */
static int balanced(const tree *t, long *height)
{
    long heights[2] = { 0, 0 };
    int status = 0;

    if (!t) {
        *height = 0;
        return 0;
    }
    for (int side = 0; side < 2; side++)
        status |= balanced(t->child[side], &heights[side]);
    *height = 1 + heights[heights[1] > heights[0]];
    return labs(heights[0] - heights[1]) > 1 ? -1 : status;
}

static struct range keys(const tree *t) {
  struct range all = { .low = t->key, .high = t->key };
  tree *const *child = t->child;
  do {
    if (!*child) continue;
    const struct range part = keys(*child);
    if (part.low < all.low) all.low = part.low;
    if (part.high > all.high) all.high = part.high;
  } while (++child != t->child + 2);
  return all;
}

/* Each level owns a buffer that the next one reads. */
static void label(const tree *t, const char *above, void (*emit)(const char *, long))
{
	char name[8];
	static long serial;

	if (t == NULL)
		return;
	snprintf(name, sizeof(name), "%c%.5s", 'a' + t->key % 26, above);
	label(t->child[0], name, emit);
	emit(name, (long)strlen(above) + serial++);
	label(t->child[1], name, emit);
}

static int
match (const char *pattern, const char *text)
{
  switch (*pattern)
    {
    case '\0':
      return *text == '\0';
    case '*':
      /* Longest first.  */
      if (*text && match (pattern, text + 1))
        goto found;
      return match (pattern + 1, text);
    default:
      if (*pattern != *text)
        break;
      /* fall through */
    case '?':
      if (*text && match (pattern + 1, text + 1))
        goto found;
    }
  return 0;

found:
  return 1;
}

static void chop(tree *t) {
  if (!t) return;
  chop(t->child[0]), chop(t->child[1]);
  note("free", t->key);
  free(t);
}

static void run(long n)
{
    tree *t = comb(n);
    char *text = calloc(n + 2, 1);
    long height;

    note("balanced", balanced(t, &height));
    note("height", height);
    note("highest", keys(t).high);
    label(t, "", note);
    memset(text, 'a', n + 1);
    note("match", match("a*a?", text));
    note("mismatch", match("*b", text));
    free(text);
    chop(t);
}
