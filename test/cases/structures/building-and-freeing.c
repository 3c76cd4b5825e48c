/* Trees in C: built and freed without frames. */
// flags: --assume=distinct-nodes
// heap: same
#include "probe.h"

typedef struct tree { long key; char *name; struct tree *left, *middle, *right; } tree;
struct element { struct element *children, *sibling; };

static tree *grow(long depth, long step)
{
	tree *node;

	if (depth <= 0)
		return NULL;
	node = malloc(sizeof *node);
	if (!node)
		abort();
	node->key = depth * step;
	node->name = depth % 2 ? malloc(4) : NULL;
	node->left = grow(depth % 3 == 0 ? depth - 1 : depth > 3, step);
	node->middle = grow(depth % 3 == 1 ? depth - 1 : 0, step);
	node->right = grow(depth % 3 == 2 ? depth - 1 : depth > 3, step);
	return node;
}

static void fell(tree *t)
{
	if (t == NULL)
		return;
	/* Children first. */
	fell(t->left);
	if (t->middle != NULL)
		fell(t->middle);
	fell(t->right);
	if (t->name)
		free(t->name); /* owned */
	free(t);
}

/* The siblings of the root itself stay. */
static void discard(struct element *e)
{
	struct element *child, *next;

	for (child = e->children; child; child = next) {
		next = child->sibling;
		discard(child);
	}
	free(e);
}

static void drop_list(struct element *e)
{
	if (e) {
		drop_list(e->sibling);
		free(e);
	}
}

static struct element *element(struct element *children, struct element *sibling)
{
	struct element *e = malloc(sizeof *e);
	e->children = children;
	e->sibling = sibling;
	return e;
}

static void run(long n)
{
	tree *root = grow(n, 3);
	struct element *nested = NULL, *list = NULL;

	for (tree *t = root; t; t = t->key % 9 == 0 ? t->left : t->key % 9 == 3 ? t->middle : t->right)
		note("key", t->key * 8 + !t->left * 4 + !t->middle * 2 + !t->right);
	fell(root);
	for (long i = 0; i <= n; i++) {
		list = element(NULL, list);
		nested = element(nested, element(NULL, NULL));
	}
	discard(element(nested, list));
	note("kept", list->sibling != NULL);
	drop_list(list);
}
