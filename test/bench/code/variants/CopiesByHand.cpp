// Flipping and copying a tree as a hand-written loop.
#include "test/bench/code/variants/Functions.h"
#include "test/bench/code/variants/InlineStack.h"

namespace unrecurse::bench::VARIANT {

/// The new left links are copies of \p First, and the right ones of \p Second.
template <auto First, auto Second, class Node>
static Node *rebuild(const Node *T) {
  struct Pending {
    const Node *From;
    Node **Hole;
  };
  if (!T)
    return nullptr;
  StackOf<Pending> Stack;
  Node *Result;
  for (Pending Next = {T, &Result};;) {
    const Node *Left = Next.From->*First;
    const Node *Right = Next.From->*Second;
    Node *Made = *Next.Hole = new Node{Next.From->Value, nullptr, nullptr};
    if (Right)
      Stack.push_back({Right, &Made->Right});
    if (Left)
      Next = {Left, &Made->Left};
    else if (Stack.empty())
      return Result;
    else
      Next = take(Stack);
  }
}

Tree *flip(const Tree *T) { return rebuild<&Tree::Right, &Tree::Left>(T); }
Tree *copy(const Tree *T) { return rebuild<&Tree::Left, &Tree::Right>(T); }

ArenaTree *flip(const ArenaTree *T) {
  return rebuild<&ArenaTree::Right, &ArenaTree::Left>(T);
}
ArenaTree *copy(const ArenaTree *T) {
  return rebuild<&ArenaTree::Left, &ArenaTree::Right>(T);
}

} // namespace unrecurse::bench::VARIANT
