// Macros that hide a return, a goto or the call, and #if inside the bodies.
// deep: 10000
#include "probe.h"

enum Status { Ok, TooSmall, Broken };

#define RETURN_IF_ERROR(expression) \
  do { \
    const Status status_ = (expression); \
    if (status_ != Ok) return status_; \
  } while (false)
#define REQUIRE(condition) if (!(condition)) goto failed
#define VISIT(child) checkNode((child), limit, count)
#define FOR_EACH_CHILD(child, node) for (const Node *child = (node)->first; child; child = child->next)
#define LIKELY(x) __builtin_expect(!!(x), 1)
#define TRACE(x) note(#x, (x))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define WITH_STATISTICS 1

struct Node { long value; const Node *first, *next; };

Status checkNode(const Node *node, long limit, long *count);

Status checkChildren(const Node *node, long limit, long *count) {
  FOR_EACH_CHILD(child, node) {
    RETURN_IF_ERROR(VISIT(child));
#if WITH_STATISTICS
    ++*count;
#else
    (void)count; // nothing is counted
#endif
  }
  return Ok;
}

Status checkNode(const Node *node, long limit, long *count)
{
    Scope checking(node->value);
    if (node->value < limit)
        return TooSmall;
#ifdef CHECK_LOUDLY
    puts("checking");
#endif
    RETURN_IF_ERROR(checkChildren(node, limit, count));
    TRACE(*count);
    return Ok;
}

long sumAll(const Node *node);

static bool addTo(long &sum, const Node *list) {
  long part = 0;
  REQUIRE(list != nullptr);
  REQUIRE((part = sumAll(list)) >= 0);
  sum += part;
  return true;
failed:
  note("failed", part);
  return false;
}

long sumAll(const Node *node) {
  long sum = node->value;
  if (LIKELY(addTo(sum, node->first))) TRACE(sum);
  addTo(sum, node->next);
  return sum % 1009;
}

// The macro evaluates the winning argument twice.
long doubled(long n) {
  note("enter", n);
  if (n <= 0) return 1;
  long below = doubled(n - 1);
  return MAX(doubled(0), below % 3) + below % 5;
}

// The text of the call is printed, so it must not change.
long spelled(long n) {
  if (n > 0) TRACE(spelled(n - 1));
  return n;
}

static void run(long n) {
  const Node *tree = new Node{0, nullptr, nullptr};
  for (long i = 1; i <= n; ++i) tree = new Node{i, tree, i % 2 ? new Node{5, nullptr, nullptr} : nullptr};
  long count = 0;
  note("valid", checkNode(tree, 0, &count));
  note("invalid", checkNode(tree, 1, &count));
  note("count", count);
  note("sum", sumAll(tree));
  note("doubled", doubled(n));
  note("spelled", spelled(n));
}
