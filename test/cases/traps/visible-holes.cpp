// `node->next = f(...)`, where an early store or an early node could be seen.
// deep: 20000
#include "probe.h"

struct Node { long value; Node *next; };

// Returns the head or its successor, depending on what came back.
Node *dropSmaller(Node *head) {
  if (!head || !head->next) return head;
  head->next = dropSmaller(head->next);
  return head->value < head->next->value ? head->next : head;
}

Node *reverse(Node *head)
{
    if (head == nullptr || head->next == nullptr)
        return head;
    Node *reversed = reverse(head->next);
    head->next->next = head;
    head->next = nullptr;
    return reversed;
}

// If the walk throws, the list must be as it was.
Node *dropOdd(Node *head) {
  if (!head) return nullptr;
  if (head->value < 0) throw head->value;
  if (head->value % 2) return dropOdd(head->next);
  head->next = dropOdd(head->next);
  return head;
}

// On a ring the same link is assigned many times, and the outermost store wins.
Node *cut(Node *node, long steps) {
  if (steps == 0) return nullptr;
  node->next = cut(node->next, steps - 1);
  return node;
}

// Deeper calls can follow the links from the first node.
static Node *first;
Node *spying(long n) {
  if (n == 0) return nullptr;
  Node *node = new Node{first && first->next ? -n : n, nullptr};
  if (!first) first = node;
  node->next = spying(n - 1);
  return node;
}

// One more statement follows the store.
Node *suffixSums(const Node *list) {
  if (!list) return nullptr;
  Node *sum = new Node{list->value, nullptr};
  sum->next = suffixSums(list->next);
  if (sum->next) sum->value += sum->next->value;
  return sum;
}

// The input is changed on the way down and read on the way up.
Node *drained(long n, long *stock) {
  if (n == 0) return nullptr;
  *stock -= n;
  Node *rest = drained(n - 1, stock);
  return new Node{*stock + n, rest};
}

static Node *make(long n, Node *end = nullptr) {
  for (long i = 0; i < n; ++i) end = new Node{i * 7 % 11, end};
  return end;
}
static void show(const char *what, const Node *list) {
  for (; list; list = list->next) note(what, list->value);
}

static void run(long n) {
  show("leaders", dropSmaller(make(n)));
  show("reversed", reverse(make(n)));
  Node *poisoned = make(n, new Node{-1, nullptr});
  try {
    dropOdd(poisoned);
  } catch (long) {
    show("intact", poisoned);
  }
  Node a{1, nullptr}, b{2, &a};
  a.next = &b;
  cut(&a, n);
  note("links", (a.next != nullptr) * 2 + (b.next != nullptr));
  show("spying", spying(n));
  show("sums", suffixSums(make(n)));
  long stock = 100;
  show("drained", drained(n, &stock));
}
