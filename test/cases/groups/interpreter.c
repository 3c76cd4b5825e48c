/* A reader and an evaluator in C99, with error macros and cleanup labels. */
// std: c99
// deep: 10000
#include "probe.h"
#include <stdbool.h>

#define TRY(call) do { if ((err = (call)) != 0) goto out; } while (0)
#define FAIL_IF(condition, code) if (condition) return (code)
#define EVAL(expr) eval((expr), env)

typedef struct expr {
	char op;
	struct expr *args, *next;
} expr_t;

struct env { long value; const struct env *outer; };
typedef struct { bool ok; long value; } result_t;

static void free_list(expr_t *list);

static void free_expr(expr_t *e)
{
	if (e == NULL)
		return;
	free_list(e->args);
	note("free", e->op);
	free(e);
}

static void free_list(expr_t *list)
{
	for (expr_t *next; list; list = next) {
		next = list->next;
		free_expr(list);
	}
}

static int read_list(const char **at, expr_t **list);

/* expr := digit | 'x' | 'y' | '(' op expr* ')' */
static int read_expr(const char **at, expr_t **made)
{
	int err = 0;
	expr_t *e;

	FAIL_IF(**at == '\0', 1);
	e = calloc(1, sizeof(*e));
	e->op = *(*at)++;
	if (e->op == '(') {
		e->op = *(*at)++;
		TRY(read_list(at, &e->args));
	}
	*made = e;
	e = NULL;	/* now the caller's */
out:
	free_expr(e);
	return err;
}

static int read_list(const char **at, expr_t **list)
{
	int err;

	if (**at == ')') {
		++*at;
		return 0;
	}
	if ((err = read_expr(at, list)))
		return err;
	return read_list(at, &(*list)->next);
}

static result_t eval(const expr_t *e, const struct env *env);

static bool add_all(const expr_t *args, const struct env *env, long *sum)
{
	for (*sum = 0; args; args = args->next) {
		result_t r = EVAL(args);
		if (!r.ok)
			return false;
		*sum = (*sum + r.value) % 1009;
	}
	return true;
}

/* The binding lives here while the body is evaluated. */
static long let(const expr_t *args, const struct env *env)
{
	struct env inner = { EVAL(args).value, env };

	return eval(args->next, &inner).value;
}

static result_t eval(const expr_t *e, const struct env *env)
{
	result_t r = { .ok = true };

	switch (e->op) {
	case '+':
		r.ok = add_all(e->args, env, &r.value);
		break;
	case 'l':
		return (result_t){ true, let(e->args, env) };
#if 0
	case '!':
		abort();
#endif
	case 'y':
		env = env->outer ? env->outer : env;
		/* fall through */
	case 'x':
		r.value = env->value;
		break;
	default:
		r.value = e->op - '0';
	}
	return r;
}

static void run(long n)
{
	char *text = calloc(6 * n + 2, 1), *end = text;
	const struct env top = { 2, NULL };

	for (long i = 0; i < n; i++)
		end += sprintf(end, i % 2 ? "(+xy" : "(l%ld", i % 10);
	*end++ = 'x';
	for (long i = 0; i < n; i++)
		*end++ = ')';
	/* First whole, then with its last letter missing. */
	for (int round = 0; round < 2; round++, end[-1] = '\0') {
		const char *at = text;
		expr_t *e = NULL;

		note("error", read_expr(&at, &e));
		if (e)
			note("value", eval(e, &top).value);
		free_expr(e);
	}
	free(text);
}
