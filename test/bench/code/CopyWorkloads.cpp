// Flipping and copying balanced trees, on the arena and with plain new.
#include "test/bench/code/Heap.h"
#include "test/bench/code/Inputs.h"
#include "test/bench/code/Workload.h"

namespace unrecurse::bench {
namespace {

template <class Node> using Copier = Node *(*Variant::*)(const Node *);

/// Visits each node before its subtrees. The visitor may delete it.
template <class Node, class Visitor>
void forEachNode(std::vector<Node *> Pending, Visitor Visit) {
  while (!Pending.empty()) {
    Node *Next = Pending.back();
    Pending.pop_back();
    for (Node *Child : {Next->Right, Next->Left})
      if (Child)
        Pending.push_back(Child);
    Visit(Next);
  }
}

void release(const std::vector<ArenaTree *> &) { Arena::clear(); }

void release(const std::vector<Tree *> &Roots) {
  forEachNode(Roots, [](Tree *Node) { delete Node; });
  mergeFreeBlocks();
}

template <class Node> class CopyBatch : public Batch {
public:
  CopyBatch(Copier<Node> Function, int Size)
      : Batch(Size), Function(Function),
        Nodes(makeTree<Node>(Size, Shape::Balanced)), Made(Calls) {}

  void run(const Variant &Functions) override {
    for (Node *&Root : Made)
      Root = (Functions.*Function)(Nodes.data());
  }
  Results results() const override {
    Results Seen;
    forEachNode(Made, [&](const Node *Each) {
      Seen.push_back(4 * Each->Value + 2 * !Each->Left + !Each->Right);
    });
    return Seen;
  }
  void reset() override { release(Made); }

private:
  Copier<Node> Function;
  std::vector<Node> Nodes;
  std::vector<Node *> Made;
};

template <class Node>
void addSizes(std::vector<Workload> &All, const std::string &Name,
              Copier<Node> Function, const Target &Wanted) {
  auto WithLeaves = [&](int Leaves) {
    return std::make_shared<CopyBatch<Node>>(Function, 2 * Leaves - 1);
  };
  All.push_back({Name, "4 leaves", WithLeaves(4)});
  All.push_back({Name, "2^9 leaves", WithLeaves(1 << 9)});
  All.push_back({Name, "2^16 leaves", WithLeaves(1 << 16), Wanted});
}

} // namespace

void addCopyWorkloads(std::vector<Workload> &All) {
  Target OnArena = {.Text = "0.80 (Lisp: 1.05)", .OfOriginal = 0.8};
  Target WithNew = {.Text = "1.00", .OfOriginal = 1.0};
  addSizes(All, "flip, arena", &Variant::FlipOnArena, OnArena);
  addSizes(All, "copy, arena", &Variant::CopyOnArena, OnArena);
  addSizes(All, "flip, new", &Variant::Flip, WithNew);
  addSizes(All, "copy, new", &Variant::Copy, WithNew);
}

} // namespace unrecurse::bench
