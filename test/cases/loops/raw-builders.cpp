// Lists built through aggregates, storing constructors and helpers.
// deep: 50000
// heap: same
#include "probe.h"

struct Cell { long head; Cell *tail; };

// The link comes first, and the constructor takes it last.
class Token {
public:
  Token(long kind, Token *following) : next(following), code(kind) {}
  Token *next;
  long code;
};

static Cell *cons(long head, Cell *tail) { return new Cell{head, tail}; }

static Cell *before(Cell *rest, long value) {
  Cell *made = new Cell;
  made->head = value;
  made->tail = rest;
  return made;
}

Cell *range(long from, long to) {
  return from >= to ? nullptr : cons(from, range(from + 1, to));
}

Cell *evens(const Cell *list)
{
    if (list == nullptr)
        return nullptr;

    // Odd values make no node.
    if (list->head % 2 != 0)
        return evens(list->tail);

    return before(evens(list->tail), list->head);
}

// Two nodes in a step, but one in the last.
Cell *intersperse(const Cell *list, long separator) {
  if (!list) return nullptr;
  if (!list->tail) return new Cell{list->head, nullptr};
  return new Cell{list->head,
                  new Cell{separator, // between the two
                           intersperse(list->tail, separator)}};
}

Cell *interleave(const Cell *a, const Cell *b) {
	if (!a)
		return b ? interleave(b, a) : nullptr;
	Cell *rest = interleave(b, a->tail);
	return cons(a->head, rest);
}

Token *lex(const Cell *input) {
  if (!input) return new Token(-1, nullptr); // end marker
  switch (input->head % 4) {
  case 0:
    return lex(input->tail); // blank
  case 1:
    return new Token(10, new Token(11, new Token(12, lex(input->tail))));
  default:
    return new Token(input->head, lex(input->tail));
  }
}

// The call stands inside a loop.
Cell *firstOfEachThree(const Cell *list) {
  for (const Cell *at = list; at; at = at->tail) {
    if (at->head % 3 == 0)
      return new Cell{at->head, firstOfEachThree(at->tail)};
  }
  return nullptr;
}

// The choice is inside the node.
Cell *take(const Cell *list, long count) {
  return new Cell{list->head, count > 1 && list->tail ? take(list->tail, count - 1) : nullptr};
}

static void show(const char *what, const Cell *list) {
  for (; list; list = list->tail) note(what, list->head);
}

static void run(long n) {
  Cell *numbers = range(0, n);
  show("range", numbers);
  show("evens", evens(numbers));
  show("intersperse", intersperse(numbers, -1));
  show("interleave", interleave(numbers, range(100, 103)));
  show("threes", firstOfEachThree(numbers));
  if (numbers) show("take", take(numbers, n - 1));
  for (Token *token = lex(numbers); token; token = token->next) note("token", token->code);
}
