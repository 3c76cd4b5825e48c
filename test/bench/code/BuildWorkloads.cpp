// Building and copying trees, on the arena and with plain new.
#include "test/bench/code/Heap.h"
#include "test/bench/code/Inputs.h"
#include "test/bench/code/Workload.h"
#include <numeric>

namespace unrecurse::bench {
namespace {

/// Writes down the values and the shape. \p Root may be null.
template <class Link> void describe(const Link &Root, Results &Into) {
  Into.push_back(Root ? Root->Value : -1);
  if (!Root)
    return;
  describe(Root->Left, Into);
  describe(Root->Right, Into);
}

void describe(const std::unique_ptr<Folder> &Root, Results &Into) {
  Into.push_back(Root->Value);
  Into.push_back(Root->Children.size());
  for (const std::unique_ptr<Folder> &Child : Root->Children)
    describe(Child, Into);
}

void release(ArenaTree *) { Arena::clear(); }

void release(Tree *Root) {
  if (!Root)
    return;
  release(Root->Left);
  release(Root->Right);
  delete Root;
}

template <class Node> void release(std::unique_ptr<Node> &Root) {
  Root.reset();
}

/// A \p Builder holds its input, and returns what a variant makes of it.
template <class Builder> class Build : public Batch {
public:
  Build(int Size, Builder Call)
      : Batch(Size), Call(std::move(Call)), Made(Calls) {}

  void run(const Variant &Functions) override {
    for (auto &Root : Made)
      Root = Call(Functions);
  }
  Results results() const override {
    Results Seen;
    for (const auto &Root : Made)
      describe(Root, Seen);
    return Seen;
  }
  void reset() override {
    for (auto &Root : Made)
      release(Root);
    mergeFreeBlocks();
  }

private:
  Builder Call;
  std::vector<std::invoke_result_t<Builder, const Variant &>> Made;
};

template <class Builder> std::shared_ptr<Batch> build(int Size, Builder Call) {
  return std::make_shared<Build<Builder>>(Size, std::move(Call));
}

template <class Node, auto Function>
std::shared_ptr<Batch> copy(int Size, Shape Form) {
  return build(Size,
               [Nodes = makeTree<Node>(Size, Form)](const Variant &Functions) {
                 return (Functions.*Function)(Nodes.data());
               });
}

std::shared_ptr<Batch> balanced(int Size, Shape) {
  std::vector<int> Sorted(Size);
  std::iota(Sorted.begin(), Sorted.end(), 0);
  return build(Size, [=](const Variant &Functions) {
    return Functions.Balanced(Sorted, 0, Size - 1);
  });
}

std::shared_ptr<Batch> decode(int Size, Shape Form) {
  return build(Size,
               [Tokens = makeTokens(Size, Form)](const Variant &Functions) {
                 std::size_t At = 0;
                 return Functions.Decode(Tokens, At);
               });
}

std::shared_ptr<Batch> cloneTree(int Size, Shape Form) {
  return build(Size,
               [Root = makeOwnedTree(Size, Form)](const Variant &Functions) {
                 return Functions.CloneTree(Root.get());
               });
}

std::shared_ptr<Batch> cloneFolders(int Size, Shape Form) {
  return build(Size,
               [Root = makeFolders(Size, Form)](const Variant &Functions) {
                 return Functions.CloneFolder(*Root);
               });
}

constexpr TreeInput ByLeaves[] = {{"4 leaves", 7, Shape::Balanced},
                                  {"2^9 leaves", 1023, Shape::Balanced},
                                  {"2^16 leaves", 131071, Shape::Balanced}};

constexpr TreeInput AllBalanced[] = {{"7", 7, Shape::Balanced},
                                     {"1,023", 1023, Shape::Balanced},
                                     {"65,535", 65535, Shape::Balanced}};

} // namespace

void addBuildWorkloads(std::vector<Workload> &All) {
  auto Add = [&](const char *Name, const auto &Inputs, auto Make) {
    for (const TreeInput &Each : Inputs)
      All.push_back({Name, Each.Name, Make(Each.Size, Each.Form)});
  };
  Add("flip, arena", ByLeaves, copy<ArenaTree, &Variant::FlipOnArena>);
  Add("copy, arena", ByLeaves, copy<ArenaTree, &Variant::CopyOnArena>);
  Add("flip, new", ByLeaves, copy<Tree, &Variant::Flip>);
  Add("copy, new", ByLeaves, copy<Tree, &Variant::Copy>);
  Add("balanced, arena", AllBalanced, balanced);
  Add("decode, arena", UsualTrees, decode);
  Add("clone, unique_ptr", UsualTrees, cloneTree);
  Add("clone, children", UsualTrees, cloneFolders);
}

} // namespace unrecurse::bench
