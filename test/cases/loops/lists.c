/* The loop forms in C99. */
// std: c99
// deep: 50000
// heap: same
#include "probe.h"
#include <stdbool.h>

typedef struct node {
	long value;
	struct node *next;
} node_t;

struct span { long from, to; };

static node_t *cons(long value, node_t *next)
{
	node_t *node = malloc(sizeof *node);
	node->value = value;
	node->next = next;
	return node;
}

static node_t *numbers(struct span span)
{
	if (span.from == span.to)
		return NULL;
	return cons(span.from, numbers((struct span){ .from = span.from + 1, .to = span.to }));
}

static node_t *copy(const node_t *list)
{
	node_t *node;

	if (list == NULL)
		return NULL;
	node = calloc(1, sizeof(node_t));
	if (node == NULL)
		abort();
	node->value = list->value;
	node->next = copy(list->next);	/* the rest */
	return node;
}

static node_t *insert_sorted(node_t *list, long value)
{
	if (!list || value < list->value)
		return cons(value, list);
	list->next = insert_sorted(list->next, value);
	return list;
}

static size_t length(register const node_t *list)
{
	return list ? 1 + length(list->next) : 0;
}

static bool equal(const node_t *restrict a, const node_t *restrict b)
{
	if (!a || !b)
		return a == b;
	return a->value == b->value && equal(a->next, b->next);
}

/* An array parameter is a pointer. `new` and `this` are ordinary names here. */
static unsigned checksum(const unsigned char this[], long new)
{
	if (new == 0)
		return 1;
	return this[0] + 31u * checksum(&this[1], new - 1);
}

static void release(node_t **list)
{
	node_t *first = *list;

	if (first) {
		*list = first->next;
		note("free", first->value);
		free(first);
		release(list);
	}
}

static void run(long n)
{
	node_t *list = numbers((struct span){ 0, n });
	node_t *twin = copy(list);
	unsigned char *bytes = malloc(n + 1);

	for (long i = 0; i <= n; i++)
		bytes[i] = (unsigned char)(i * 7);
	note("equal", equal(list, twin));
	twin = insert_sorted(twin, n - 2);
	note("unequal", equal(list, twin));
	note("length", (long)length(twin));
	note("checksum", checksum(bytes, n));
	release(&list);
	release(&twin);
	free(bytes);
}
