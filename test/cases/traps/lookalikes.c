/* C that only looks like a loop form. */
// std: c99
// deep: 5000
// may-decline
#include "probe.h"

struct cell { long value; struct cell *next; };

/* A compound literal lives as long as its block. */
static long literal(long n, const struct cell *seen)
{
    if (n == 0)
        return seen && seen->next ? seen->value * 100 + seen->next->value : -1;
    return literal(n - 1, &(struct cell){ n, (struct cell *)seen });
}

static long variable_length(long n, const long *above)
{
    long row[n % 4 + 1];

    for (size_t i = 0; i < sizeof row / sizeof *row; i++)
        row[i] = *above % 1000 + n;
    return n ? variable_length(n - 1, row) : row[0];
}

static void leave(long *id) { note("cleanup", *id); }

static long cleaned(long n)
{
    long id __attribute__((cleanup(leave))) = n;
    return n ? cleaned(id - 1) : 0;
}

/* An arena hands out its cells in order, so the order shows. */
static struct cell *arena;
static struct cell *cons(long value, struct cell *next)
{
    *arena = (struct cell){ value, next };
    return arena++;
}
static struct cell *from_arena(long n)
{
    return n ? cons(n, from_arena(n - 1)) : NULL;
}

/* The struct is passed by value, and its new fields read the old ones. */
struct pair { long a, b; };
static long swapped(long n, struct pair p)
{
    if (n == 0)
        return p.a * 1000 + p.b;
    return swapped(n - 1, (struct pair){ p.b, (p.a + 1) % 100 });
}

/* The parameter narrows its argument. */
static long narrowing(long n, unsigned char wrapped)
{
    return n ? wrapped + narrowing(n - 1, wrapped + 77) : 0;
}

static void run(long n)
{
    struct cell *cells = arena = calloc(n + 1, sizeof *cells);

    note("literal", literal(n, NULL));
    note("variable", variable_length(n, &n));
    note("cleaned", cleaned(n));
    for (struct cell *c = from_arena(n); c; c = c->next)
        note("slot", c - cells);
    note("swapped", swapped(n, (struct pair){ 1, 50 }));
    note("narrowing", narrowing(n, 0));
    free(cells);
}
