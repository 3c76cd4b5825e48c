// The list functions as hand-written loops.
#include "test/bench/code/variants/Functions.h"

namespace unrecurse::bench::VARIANT {

/// Copies a list into \p Hole, and returns the hole at its end.
template <class Node> static Node **copyInto(Node **Hole, const Node *List) {
  for (; List; List = List->Tail) {
    Node *Made = new Node;
    Made->Head = List->Head;
    *Hole = Made;
    Hole = &Made->Tail;
  }
  return Hole;
}

template <class Node> static Node *joinTwo(const Node *Front, Node *Back) {
  Node *Result;
  *copyInto(&Result, Front) = Back;
  return Result;
}

template <class Node> static Node *joinAll(const Row<Node> *Rows) {
  Node *Result;
  Node **Hole = &Result;
  for (; Rows; Rows = Rows->Below)
    Hole = copyInto(Hole, Rows->Cells);
  *Hole = nullptr;
  return Result;
}

Cell *append(const Cell *Front, Cell *Back) { return joinTwo(Front, Back); }
Cell *flatten(const Row<Cell> *Rows) { return joinAll(Rows); }

ArenaCell *append(const ArenaCell *Front, ArenaCell *Back) {
  return joinTwo(Front, Back);
}
ArenaCell *flatten(const Row<ArenaCell> *Rows) { return joinAll(Rows); }

Cell *merge(Cell *A, Cell *B) {
  Cell *Result;
  Cell **Hole = &Result;
  while (A && B) {
    if (A->Head <= B->Head) {
      *Hole = A;
      Hole = &A->Tail;
      A = A->Tail;
    } else {
      *Hole = B;
      Hole = &B->Tail;
      B = B->Tail;
    }
  }
  *Hole = A ? A : B;
  return Result;
}

} // namespace unrecurse::bench::VARIANT
