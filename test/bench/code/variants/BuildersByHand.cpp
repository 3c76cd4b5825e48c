// The builders that need a stack, as hand-written loops. They make their nodes
// in the order of the recursion.
#include "test/bench/code/variants/Functions.h"
#include "test/bench/code/variants/InlineStack.h"

namespace unrecurse::bench::VARIANT {

ArenaTree *balanced(const std::vector<int> &Sorted, int Low, int High) {
  struct Pending {
    ArenaTree **Hole;
    int Low, High;
  };
  StackOf<Pending> Stack;
  ArenaTree *Result = nullptr;
  for (Pending Next = {&Result, Low, High};; Next = take(Stack)) {
    while (Next.Low <= Next.High) {
      int Middle = Next.Low + (Next.High - Next.Low) / 2;
      auto *Made = *Next.Hole = new ArenaTree{Sorted[Middle], nullptr, nullptr};
      if (Middle < Next.High)
        Stack.push_back({&Made->Right, Middle + 1, Next.High});
      Next = {&Made->Left, Next.Low, Middle - 1};
    }
    if (Stack.empty())
      return Result;
  }
}

ArenaTree *decode(const std::vector<int> &Tokens, std::size_t &At) {
  StackOf<ArenaTree **> Stack;
  ArenaTree *Result = nullptr;
  for (ArenaTree **Hole = &Result;; Hole = take(Stack)) {
    for (int Token; (Token = Tokens[At++]) >= 0;) {
      auto *Made = *Hole = new ArenaTree{Token, nullptr, nullptr};
      Stack.push_back(&Made->Right);
      Hole = &Made->Left;
    }
    if (Stack.empty())
      return Result;
  }
}

std::unique_ptr<OwnedTree> clone(const OwnedTree *T) {
  struct Pending {
    std::unique_ptr<OwnedTree> *Hole;
    const OwnedTree *From;
  };
  StackOf<Pending> Stack;
  std::unique_ptr<OwnedTree> Result;
  for (Pending Next = {&Result, T};; Next = take(Stack)) {
    while (const OwnedTree *From = Next.From) {
      auto *Made = new OwnedTree(From->Value);
      Next.Hole->reset(Made);
      if (From->Right)
        Stack.push_back({&Made->Right, From->Right.get()});
      Next = {&Made->Left, From->Left.get()};
    }
    if (Stack.empty())
      return Result;
  }
}

std::unique_ptr<Folder> clone(const Folder &From) {
  struct Range {
    Folder *Parent;
    std::vector<std::unique_ptr<Folder>>::const_iterator Next, End;
  };
  StackOf<Range> Stack;
  auto Result = std::make_unique<Folder>(From.Value);
  Range Rest = {Result.get(), From.Children.begin(), From.Children.end()};
  for (;; Rest = take(Stack)) {
    while (Rest.Next != Rest.End) {
      const Folder &Child = **Rest.Next++;
      Rest.Parent->Children.push_back(std::make_unique<Folder>(Child.Value));
      if (Child.Children.empty())
        continue;
      if (Rest.Next != Rest.End)
        Stack.push_back(Rest);
      Rest = {Rest.Parent->Children.back().get(), Child.Children.begin(),
              Child.Children.end()};
    }
    if (Stack.empty())
      return Result;
  }
}

} // namespace unrecurse::bench::VARIANT
