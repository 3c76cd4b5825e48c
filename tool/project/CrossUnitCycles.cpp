#include "tool/project/CrossUnitCycles.h"
#include "tool/engine/Proposal.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/FormatVariadic.h"
#include <deque>

namespace clang::unrecurse::tool {

namespace {

struct Node {
  const CallSummary::Function *Function = nullptr;
  size_t Unit = 0;
  std::vector<Node *> Callees;
  /// The call that leads to each of the callees.
  std::vector<const CallSummary::Edge *> Calls;
};

} // namespace
} // namespace clang::unrecurse::tool

template <> struct llvm::GraphTraits<clang::unrecurse::tool::Node *> {
  using NodeRef = clang::unrecurse::tool::Node *;
  using ChildIteratorType = std::vector<NodeRef>::iterator;
  static NodeRef getEntryNode(NodeRef N) { return N; }
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits fixes the names.
  static ChildIteratorType child_begin(NodeRef N) { return N->Callees.begin(); }
  static ChildIteratorType child_end(NodeRef N) { return N->Callees.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace clang::unrecurse::tool {
namespace {

/// Which calls a graph has. Each includes those before it.
enum class Edges { Certain, Possible, Indirect };

class LinkedGraph {
public:
  LinkedGraph(ArrayRef<const CallSummary *> Units, Edges Wanted) {
    std::vector<size_t> FirstOfUnit;
    for (auto [Unit, Summary] : llvm::enumerate(Units)) {
      FirstOfUnit.push_back(Nodes.size());
      for (const CallSummary::Function &F : Summary->Functions)
        add(F, Unit);
    }
    for (Node &Caller : Nodes)
      for (const CallSummary::Edge &Call : Caller.Function->Calls)
        if (Node *Callee =
                resolve(Nodes[FirstOfUnit[Caller.Unit] + Call.Callee]);
            Callee && kindOf(Call) <= Wanted) {
          Caller.Callees.push_back(Callee);
          Caller.Calls.push_back(&Call);
        }
  }

  std::vector<std::vector<Node *>> componentsAcrossUnits() {
    std::vector<std::vector<Node *>> Components;
    for (auto Each = llvm::scc_begin(&Root); !Each.isAtEnd(); ++Each)
      if (!llvm::all_equal(llvm::map_range(*Each, std::mem_fn(&Node::Unit))))
        Components.push_back(*Each);
    return Components;
  }

private:
  static Edges kindOf(const CallSummary::Edge &Call) {
    if (Call.Indirect)
      return Edges::Indirect;
    return Call.Certain ? Edges::Certain : Edges::Possible;
  }

  void add(const CallSummary::Function &F, size_t Unit) {
    Node *Added = &Nodes.emplace_back(Node{&F, Unit});
    Root.Callees.push_back(Added);
    if (!F.Definition || F.Symbol.empty())
      return;
    Node *&Known = Definitions.try_emplace(F.Symbol, Added).first->second;
    if (Known && Known->Function->Definition->Where != F.Definition->Where)
      Known = nullptr;
  }

  Node *resolve(Node &N) const {
    return N.Function->Definition || N.Function->Symbol.empty()
               ? &N
               : Definitions.lookup(N.Function->Symbol);
  }

  std::deque<Node> Nodes;
  Node Root;
  /// Null where there are several.
  llvm::StringMap<Node *> Definitions;
};

} // namespace

static Finding describe(ArrayRef<Node *> Component) {
  using Place = std::tuple<std::string, unsigned, std::string>;
  llvm::SmallPtrSet<const Node *, 8> OnCycle(llvm::from_range, Component);
  std::map<Place, Member> Members;
  std::map<Place, Remark> Calls;
  Finding Found;
  for (const Node *N : Component) {
    const std::optional<Member> &Caller = N->Function->Definition;
    if (!Caller)
      continue;
    Members[{Caller->Where.File, Caller->Where.Offset, Caller->Name}] = *Caller;
    for (auto [Call, Callee] : llvm::zip_equal(N->Calls, N->Callees)) {
      if (!OnCycle.contains(Callee))
        continue;
      const std::optional<Member> &Target = Callee->Function->Definition;
      Found.Indirect |= Call->Indirect;
      std::string Text = llvm::formatv(
          "'{0}' {1} {2}", Caller->Name, Call->Certain ? "calls" : "may call",
          Target ? "'" + Target->Name + "'" : "library code that calls back");
      const Position &Where =
          Call->Where.File.empty() ? Caller->Where : Call->Where;
      Calls[{Where.File, Where.Offset, Text}] = {Where, Text};
    }
  }
  llvm::append_range(Found.Members, llvm::make_second_range(Members));
  llvm::append_range(Found.Calls, llvm::make_second_range(Calls));
  Found.Declined = {Found.Members.front().Where,
                    "the cycle crosses translation units"};
  Found.Advice = "move these functions into one file, then run again";
  if (Found.Indirect) {
    Found.OnlyPossible = true;
    Found.Declined.Text += ", and runs through a pointer or a callback";
    Found.Advice = "have these functions call each other by name in one file; "
                   "if they cannot nest deeply, mark one "
                   "NOLINT(unrecurse-no-fix)";
  }
  return Found;
}

std::vector<CrossUnitCycle>
findCrossUnitCycles(ArrayRef<const CallSummary *> Units) {
  llvm::SmallPtrSet<const CallSummary::Function *, 8> OnCertainCycle;
  LinkedGraph Certain(Units, Edges::Certain);
  for (const std::vector<Node *> &Component : Certain.componentsAcrossUnits())
    OnCertainCycle.insert(Component.front()->Function);
  std::vector<CrossUnitCycle> Cycles;
  LinkedGraph Possible(Units, Edges::Possible);
  for (const std::vector<Node *> &Component :
       Possible.componentsAcrossUnits()) {
    Cycles.push_back({describe(Component), Component.front()->Unit});
    Cycles.back().Found.OnlyPossible =
        llvm::none_of(Component, [&](const Node *N) {
          return OnCertainCycle.contains(N->Function);
        });
  }
  LinkedGraph Indirect(Units, Edges::Indirect);
  for (const std::vector<Node *> &Component : Indirect.componentsAcrossUnits())
    if (Finding Found = describe(Component); Found.Indirect)
      Cycles.push_back({std::move(Found), Component.front()->Unit});
  return Cycles;
}

} // namespace clang::unrecurse::tool
