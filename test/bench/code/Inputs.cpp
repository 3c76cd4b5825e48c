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

std::unique_ptr<OwnedTree> makeOwnedTree(int Size, Shape Form) {
  std::unique_ptr<OwnedTree> Root;
  std::vector<std::unique_ptr<OwnedTree> *> Holes = {&Root};
  for (int Token : makeTokens(Size, Form)) {
    std::unique_ptr<OwnedTree> &Hole = *Holes.back();
    Holes.pop_back();
    if (Token < 0)
      continue;
    Hole = std::make_unique<OwnedTree>(Token);
    Holes.insert(Holes.end(), {&Hole->Right, &Hole->Left});
  }
  return Root;
}

static std::unique_ptr<Folder> makeFolders(int First, int Size, Shape Form,
                                           std::mt19937 &Random) {
  auto Made = std::make_unique<Folder>(First);
  for (int Done = 1, Room = 4; Done < Size; --Room) {
    int Rest = Size - Done;
    int Share = Form == Shape::Balanced || Room == 1 ? (Rest + Room - 1) / Room
                                                     : 1 + Random() % Rest;
    Made->Children.push_back(makeFolders(First + Done, Share, Form, Random));
    Done += Share;
  }
  return Made;
}

std::unique_ptr<Folder> makeFolders(int Size, Shape Form) {
  std::mt19937 Random;
  return makeFolders(0, Size, Form, Random);
}

std::vector<int> makeTokens(int Size, Shape Form) {
  std::vector<Tree> Nodes = makeTree<Tree>(Size, Form);
  std::vector<int> Tokens;
  for (std::vector<const Tree *> Pending = {Nodes.data()}; !Pending.empty();) {
    const Tree *Next = Pending.back();
    Pending.pop_back();
    Tokens.push_back(Next ? Next->Value : -1);
    if (Next)
      Pending.insert(Pending.end(), {Next->Right, Next->Left});
  }
  return Tokens;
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
