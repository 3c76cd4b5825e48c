// The walks over trees and graphs as hand-written loops.
#include "test/bench/code/variants/Functions.h"
#include "test/bench/code/variants/SmallStack.h"
#include <algorithm>

namespace unrecurse::bench::VARIANT {

int height(const Tree *T) {
  struct Pending {
    const Tree *Node;
    int Depth;
  };
  SmallStack<Pending>::Buffer Local;
  SmallStack<Pending> Stack(Local);
  int Deepest = 0;
  for (Pending Next = {T, 0};; Next = Stack.pop()) {
    for (; Next.Node; Next.Node = Next.Node->Left) {
      ++Next.Depth;
      if (Next.Node->Right)
        Stack.push({Next.Node->Right, Next.Depth});
    }
    Deepest = std::max(Deepest, Next.Depth);
    if (Stack.empty())
      return Deepest;
  }
}

void inOrder(const Tree *T, std::vector<int> &Values) {
  SmallStack<const Tree *>::Buffer Local;
  SmallStack<const Tree *> Stack(Local);
  for (;; T = T->Right) {
    for (; T; T = T->Left)
      Stack.push(T);
    if (Stack.empty())
      return;
    T = Stack.pop();
    Values.push_back(T->Value);
  }
}

void search(const Graph &Edges, int From, Visits &Found) {
  struct Range {
    const int *Next, *End;
  };
  SmallStack<Range>::Buffer Local;
  SmallStack<Range> Stack(Local);
  for (;;) {
    Found.Seen[From] = true;
    Found.Order.push_back(From);
    const std::vector<int> &Targets = Edges[From];
    Range Rest = {Targets.data(), Targets.data() + Targets.size()};
    do {
      if (Rest.Next == Rest.End) {
        if (Stack.empty())
          return;
        Rest = Stack.pop();
      }
      From = *Rest.Next++;
    } while (Found.Seen[From]);
    if (Rest.Next != Rest.End)
      Stack.push(Rest);
  }
}

static std::uint64_t apply(Operation Kind, std::uint64_t Left,
                           std::uint64_t Right) {
  if (Kind == Operation::Add)
    return Left + Right;
  return Kind == Operation::Multiply ? Left * Right : Left - Right;
}

std::uint64_t evaluate(const Expression *E) {
  struct Pending {
    /// Null once Left is known. A negation waits as a subtraction from 0.
    const Expression *Right;
    std::uint64_t Left;
    Operation Kind;
  };
  SmallStack<Pending>::Buffer Local;
  SmallStack<Pending> Stack(Local);
  for (;;) {
    for (; E->Kind != Operation::Number; E = E->Left)
      Stack.push({E->Right, 0, E->Kind});
    std::uint64_t Value = E->Value;
    for (; !Stack.empty() && !Stack.top().Right; Stack.pop())
      Value = apply(Stack.top().Kind, Stack.top().Left, Value);
    if (Stack.empty())
      return Value;
    E = Stack.top().Right;
    Stack.top().Right = nullptr;
    Stack.top().Left = Value;
  }
}

} // namespace unrecurse::bench::VARIANT
