// Lists, trees, graphs and expressions that are the same in every run.
#ifndef UNRECURSE_TEST_BENCH_CODE_INPUTS_H
#define UNRECURSE_TEST_BENCH_CODE_INPUTS_H

#include "test/bench/code/Data.h"
#include <random>

namespace unrecurse::bench {

enum class Shape { Balanced, Random };

struct TreeInput {
  const char *Name;
  int Size;
  Shape Form;
};

inline constexpr TreeInput UsualTrees[] = {
    {"7", 7, Shape::Balanced},
    {"1,023 balanced", 1023, Shape::Balanced},
    {"65,535 random", 65535, Shape::Random}};

/// Lists of \p Length random numbers, one after another.
template <class Node> std::vector<Node> makeLists(int Count, int Length) {
  std::mt19937 Random;
  std::vector<Node> Cells(Count * Length);
  for (int I = 0; I < Count * Length; ++I)
    Cells[I] = {int(Random() >> 1), (I + 1) % Length ? &Cells[I + 1] : nullptr};
  return Cells;
}

/// Every vertex can be reached from vertex 0.
Graph makeGraph(int Vertices);

std::unique_ptr<OwnedTree> makeOwnedTree(int Size, Shape Form);

/// Each folder has up to four children, and its place in pre-order as its
/// value.
std::unique_ptr<Folder> makeFolders(int Size, Shape Form);

/// A tree's values in pre-order, with -1 for each missing child.
std::vector<int> makeTokens(int Size, Shape Form);

/// The root comes first.
std::vector<Expression> makeExpression(int Size, Shape Form);

/// The root comes first, and each node before its subtrees.
template <class Node> std::vector<Node> makeTree(int Size, Shape Form) {
  std::mt19937 Random;
  std::vector<Node> Nodes(Size);
  std::vector<int> Sizes(Size, Size);
  auto Subtree = [&](int Root, int Count) -> Node * {
    if (Count == 0)
      return nullptr;
    Sizes[Root] = Count;
    return &Nodes[Root];
  };
  for (int I = 0; I < Size; ++I) {
    int Left = Form == Shape::Balanced ? Sizes[I] / 2 : Random() % Sizes[I];
    Nodes[I] = {I, Subtree(I + 1, Left),
                Subtree(I + 1 + Left, Sizes[I] - 1 - Left)};
  }
  return Nodes;
}

} // namespace unrecurse::bench

#endif
