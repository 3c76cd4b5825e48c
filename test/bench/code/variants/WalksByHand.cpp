// The walks over trees and graphs as hand-written loops.
#include "test/bench/code/variants/Functions.h"
#include "test/bench/code/variants/InlineStack.h"
#include <algorithm>

namespace unrecurse::bench::VARIANT {

/// Calls \p Visit for each value in pre-order.
template <class Visitor> static void forEach(const Tree *T, Visitor Visit) {
  for (StackOf<const Tree *> Stack;; T = take(Stack)) {
    for (; T; T = T->Left) {
      Visit(T->Value);
      if (T->Right)
        Stack.push_back(T->Right);
    }
    if (Stack.empty())
      return;
  }
}

std::int64_t sum(const Tree *T) {
  std::int64_t Total = 0;
  forEach(T, [&](int Value) { Total += Value; });
  return Total;
}

void preOrder(const Tree *T, std::vector<int> &Values) {
  forEach(T, [&](const int &Value) { Values.push_back(Value); });
}

bool same(const Tree *A, const Tree *B) {
  struct Pair {
    const Tree *A, *B;
  };
  StackOf<Pair> Stack;
  for (Pair Next = {A, B};; Next = take(Stack)) {
    for (; Next.A && Next.B; Next = {Next.A->Left, Next.B->Left}) {
      if (Next.A->Value != Next.B->Value)
        return false;
      if (Next.A->Right || Next.B->Right)
        Stack.push_back({Next.A->Right, Next.B->Right});
    }
    if (Next.A != Next.B)
      return false;
    if (Stack.empty())
      return true;
  }
}

const Folder *find(const Folder &In, int Value) {
  struct Range {
    std::vector<std::unique_ptr<Folder>>::const_iterator Next, End;
  };
  if (In.Value == Value)
    return &In;
  StackOf<Range> Stack;
  for (Range Rest = {In.Children.begin(), In.Children.end()};;
       Rest = take(Stack)) {
    while (Rest.Next != Rest.End) {
      const Folder &Child = **Rest.Next++;
      if (Child.Value == Value)
        return &Child;
      if (Child.Children.empty())
        continue;
      if (Rest.Next != Rest.End)
        Stack.push_back(Rest);
      Rest = {Child.Children.begin(), Child.Children.end()};
    }
    if (Stack.empty())
      return nullptr;
  }
}

int height(const Tree *T) {
  struct Pending {
    const Tree *Node;
    int Depth;
  };
  StackOf<Pending> Stack;
  int Deepest = 0;
  for (Pending Next = {T, 0};; Next = take(Stack)) {
    for (; Next.Node; Next.Node = Next.Node->Left) {
      ++Next.Depth;
      if (Next.Node->Right)
        Stack.push_back({Next.Node->Right, Next.Depth});
    }
    Deepest = std::max(Deepest, Next.Depth);
    if (Stack.empty())
      return Deepest;
  }
}

void inOrder(const Tree *T, std::vector<int> &Values) {
  StackOf<const Tree *> Stack;
  for (;; T = T->Right) {
    for (; T; T = T->Left)
      Stack.push_back(T);
    if (Stack.empty())
      return;
    T = take(Stack);
    Values.push_back(T->Value);
  }
}

void search(const Graph &Edges, int From, Visits &Found) {
  struct Range {
    const int *Next, *End;
  };
  StackOf<Range> Stack;
  for (;;) {
    Found.Seen[From] = true;
    Found.Order.push_back(From);
    const std::vector<int> &Targets = Edges[From];
    Range Rest = {Targets.data(), Targets.data() + Targets.size()};
    do {
      if (Rest.Next == Rest.End) {
        if (Stack.empty())
          return;
        Rest = take(Stack);
      }
      From = *Rest.Next++;
    } while (Found.Seen[From]);
    if (Rest.Next != Rest.End)
      Stack.push_back(Rest);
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
  StackOf<Pending> Stack;
  for (;;) {
    for (; E->Kind != Operation::Number; E = E->Left)
      Stack.push_back({E->Right, 0, E->Kind});
    std::uint64_t Value = E->Value;
    for (; !Stack.empty() && !Stack.back().Right; Stack.pop_back())
      Value = apply(Stack.back().Kind, Stack.back().Left, Value);
    if (Stack.empty())
      return Value;
    E = Stack.back().Right;
    Stack.back().Right = nullptr;
    Stack.back().Left = Value;
  }
}

} // namespace unrecurse::bench::VARIANT
