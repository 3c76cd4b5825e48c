#include "test/bench/code/Inputs.h"

namespace unrecurse::bench {

Graph makeGraph(int Vertices) {
  std::mt19937 Random;
  Graph Edges(Vertices);
  for (int From = 0; From < Vertices; ++From)
    Edges[From] = {int(Random() % Vertices), int(Random() % Vertices),
                   (From + 1) % Vertices};
  return Edges;
}

std::vector<Expression> makeExpression(int Size, Shape Form) {
  constexpr Operation Binary[] = {Operation::Add, Operation::Subtract,
                                  Operation::Multiply};
  std::mt19937 Random;
  std::vector<Tree> Outline = makeTree<Tree>(Size, Form);
  std::vector<Expression> Nodes(Size);
  for (const Tree &Node : Outline) {
    Expression &Made = Nodes[Node.Value];
    if (Node.Left && Node.Right)
      Made = {Binary[Random() % 3], 0, &Nodes[Node.Left->Value],
              &Nodes[Node.Right->Value]};
    else if (Node.Left || Node.Right)
      Made = {Operation::Negate, 0, &Nodes[Node.Value + 1], nullptr};
    else
      Made = {Operation::Number, Random(), nullptr, nullptr};
  }
  return Nodes;
}

} // namespace unrecurse::bench
