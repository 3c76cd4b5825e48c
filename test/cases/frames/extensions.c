/* Types and builtins that only C and its dialects have. */
// std: gnu11
#include "probe.h"

double _Complex rotated(long n) {
  if (n == 0) return 1;
  double _Complex factor = __builtin_complex(0.0, n % 2 ? 1.0 : -1.0);
  double _Complex below = rotated(n - 1);
  return below * factor + (double)(n % 3);
}

/* Neither builtin evaluates the call that it is given. */
long unevaluated(long n) {
  if (n == 0) return 0;
  note("entered", n);
  long below = unevaluated(n - 1);
  note("constant", __builtin_constant_p(unevaluated(n)));
  return __builtin_choose_expr(1, below % 7 + n, unevaluated(n));
}

/* The parameter hides the name of its type. */
typedef struct chain { long value; struct chain *next; } chain;
static long hidden_type(const chain *chain, long n) {
  if (n == 0) return 0;
  long below = hidden_type(chain->next, n - 1);
  return below % 7 + chain->value;
}

static void run(long n) {
  chain ring = {3, &ring};
  note("hidden type", hidden_type(&ring, n));
  note("rotated", (long)__real__ rotated(n));
  note("unevaluated", unevaluated(n));
}
