// Walks over trees and graphs. Room for their results is set aside beforehand,
// so whatever they allocate is for their stack.
#include "test/bench/code/Inputs.h"
#include "test/bench/code/Workload.h"

namespace unrecurse::bench {
namespace {

/// A \p Folding holds its input, and returns the number that a variant
/// computes.
template <class Folding> class Fold : public Batch {
public:
  Fold(int Size, Folding Call)
      : Batch(Size), Call(std::move(Call)), Numbers(Calls) {}

  void run(const Variant &Functions) override {
    for (std::uint64_t &Number : Numbers)
      Number = Call(Functions);
  }
  Results results() const override { return Numbers; }

private:
  Folding Call;
  Results Numbers;
};

template <class Folding> std::shared_ptr<Batch> fold(int Size, Folding Call) {
  return std::make_shared<Fold<Folding>>(Size, std::move(Call));
}

template <auto Function, auto MakeInput>
std::shared_ptr<Batch> fromRoot(int Size, Shape Form) {
  return fold(Size, [Nodes = MakeInput(Size, Form)](const Variant &Functions) {
    return (Functions.*Function)(Nodes.data());
  });
}

/// The trees are equal, so that all their nodes are compared.
std::shared_ptr<Batch> same(int Size, Shape Form) {
  return fold(Size, [A = makeTree<Tree>(Size, Form),
                     B = makeTree<Tree>(Size, Form)](const Variant &Functions) {
    return Functions.Same(A.data(), B.data());
  });
}

/// Seeks the last folder but one, so that the search ends early, though barely.
std::shared_ptr<Batch> find(int Size, Shape Form) {
  return fold(Size,
              [Size, Root = makeFolders(Size, Form)](const Variant &Functions) {
                const Folder *Found = Functions.Find(*Root, Size - 2);
                return Found ? Found->Value : -1;
              });
}

template <auto Function> class Listing : public Batch {
public:
  Listing(int Size, Shape Form)
      : Batch(Size), Nodes(makeTree<Tree>(Size, Form)) {
    Values.reserve(Calls * Size);
  }

  void run(const Variant &Functions) override {
    for (int I = 0; I < Calls; ++I)
      (Functions.*Function)(Nodes.data(), Values);
  }
  Results results() const override { return {Values.begin(), Values.end()}; }
  void reset() override { Values.clear(); }

private:
  std::vector<Tree> Nodes;
  std::vector<int> Values;
};

template <auto Function> std::shared_ptr<Batch> list(int Size, Shape Form) {
  return std::make_shared<Listing<Function>>(Size, Form);
}

class Search : public Batch {
public:
  explicit Search(int Size) : Batch(Size), Edges(makeGraph(Size)), All(Calls) {
    Search::reset();
  }

  void run(const Variant &Functions) override {
    for (Visits &Found : All)
      Functions.Search(Edges, 0, Found);
  }
  Results results() const override {
    Results Order;
    for (const Visits &Found : All)
      Order.insert(Order.end(), Found.Order.begin(), Found.Order.end());
    return Order;
  }
  void reset() override {
    for (Visits &Found : All) {
      Found.Seen.assign(Edges.size(), false);
      Found.Order.clear();
      Found.Order.reserve(Edges.size());
    }
  }

private:
  Graph Edges;
  std::vector<Visits> All;
};

} // namespace

void addWalkWorkloads(std::vector<Workload> &All) {
  auto Add = [&](const char *Name, auto Make) {
    for (const TreeInput &Each : UsualTrees)
      All.push_back(
          {Name, Each.Name, Make(Each.Size, Each.Form), Family::Walks});
  };
  Add("sum", fromRoot<&Variant::Sum, makeTree<Tree>>);
  Add("same", same);
  Add("find", find);
  Add("pre-order", list<&Variant::PreOrder>);
  Add("in-order", list<&Variant::InOrder>);
  Add("height", fromRoot<&Variant::Height, makeTree<Tree>>);
  Add("evaluate", fromRoot<&Variant::Evaluate, makeExpression>);
  for (auto [Input, Size] :
       {std::pair{"7", 7}, {"1,000", 1000}, {"60,000", 60000}})
    All.push_back(
        {"search", Input, std::make_shared<Search>(Size), Family::Walks});
}

} // namespace unrecurse::bench
