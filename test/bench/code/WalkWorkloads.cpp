// Walks that need frames. Room for their results is set aside beforehand, so
// whatever they allocate is for frames.
#include "test/bench/code/Inputs.h"
#include "test/bench/code/Workload.h"

namespace unrecurse::bench {
namespace {

/// Calls a function that computes a number from a tree.
template <auto Function, auto MakeInput> class Fold : public Batch {
public:
  Fold(int Size, Shape Form)
      : Batch(Size), Nodes(MakeInput(Size, Form)), Numbers(Calls) {}

  void run(const Variant &Functions) override {
    for (std::uint64_t &Number : Numbers)
      Number = (Functions.*Function)(Nodes.data());
  }
  Results results() const override { return Numbers; }

private:
  decltype(MakeInput(0, {})) Nodes;
  Results Numbers;
};

using Height = Fold<&Variant::Height, makeTree<Tree>>;
using Evaluate = Fold<&Variant::Evaluate, makeExpression>;

class InOrder : public Batch {
public:
  InOrder(int Size, Shape Form)
      : Batch(Size), Nodes(makeTree<Tree>(Size, Form)) {
    Values.reserve(Calls * Size);
  }

  void run(const Variant &Functions) override {
    for (int I = 0; I < Calls; ++I)
      Functions.InOrder(Nodes.data(), Values);
  }
  Results results() const override { return {Values.begin(), Values.end()}; }
  void reset() override { Values.clear(); }

private:
  std::vector<Tree> Nodes;
  std::vector<int> Values;
};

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

const Target Usual = {.Text = "1.30", .OfOriginal = 1.3, .InMean = true};
const Target Tiny = {.Text = "header: 1.30, no heap",
                     .OfOriginal = 1.3,
                     .NeedsHeader = true,
                     .InMean = true};

template <class Walk>
void addTrees(std::vector<Workload> &All, const std::string &Name) {
  auto Over = [](int Size, Shape Form) {
    return std::make_shared<Walk>(Size, Form);
  };
  All.push_back({Name, "7", Over(7, Shape::Balanced), Tiny});
  All.push_back({Name, "1,023 balanced", Over(1023, Shape::Balanced), Usual});
  All.push_back({Name, "65,535 random", Over(65535, Shape::Random), Usual});
}

} // namespace

void addWalkWorkloads(std::vector<Workload> &All) {
  addTrees<Height>(All, "height");
  addTrees<InOrder>(All, "in-order");
  addTrees<Evaluate>(All, "evaluate");
  All.push_back({"search", "7", std::make_shared<Search>(7), Tiny});
  All.push_back({"search", "1,000", std::make_shared<Search>(1000), Usual});
  All.push_back({"search", "30,000", std::make_shared<Search>(30000), Usual});
}

} // namespace unrecurse::bench
