// Links the call graphs of translation units, and finds the cycles across them.
#include "tool/project/Merging.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/FormatVariadic.h"
#include <deque>
#include <set>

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

bool isInOneUnit(ArrayRef<Node *> Nodes) {
  return llvm::all_equal(llvm::map_range(Nodes, std::mem_fn(&Node::Unit)));
}

/// Which calls a graph has. Each includes those before it.
enum class Edges {
  Certain,
  Possible,
  Indirect,
  /// Calls through a slot, such as a function pointer, to what the same unit
  /// stores there.
  OwnSlots,
  /// Calls through a slot to what any unit stores there.
  AllSlots
};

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
            Callee && kindOf(Call, *Callee) <= Wanted) {
          Caller.Callees.push_back(Callee);
          Caller.Calls.push_back(&Call);
        }
    if (Wanted == Edges::AllSlots)
      joinSlots();
  }

  std::vector<std::vector<Node *>> cycles() {
    std::vector<std::vector<Node *>> Components;
    for (auto Each = llvm::scc_begin(&Root); !Each.isAtEnd(); ++Each)
      if (Each.hasCycle())
        Components.push_back(*Each);
    return Components;
  }

  std::vector<std::vector<Node *>> componentsAcrossUnits() {
    std::vector<std::vector<Node *>> Components = cycles();
    llvm::erase_if(Components, isInOneUnit);
    return Components;
  }

private:
  static Edges kindOf(const CallSummary::Edge &Call, const Node &Callee) {
    if (Callee.Function->IsSlot)
      return Edges::OwnSlots;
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

  /// Links the copies of each slot in a ring.
  void joinSlots() {
    static const CallSummary::Edge Link{0, {}, false, true};
    llvm::StringMap<std::vector<Node *>> Copies;
    for (Node &N : Nodes)
      if (N.Function->IsSlot && !N.Function->Symbol.empty())
        Copies[N.Function->Symbol].push_back(&N);
    for (const auto &[Symbol, Ring] : Copies)
      for (auto [Index, N] : llvm::enumerate(Ring)) {
        N->Callees.push_back(Ring[(Index + 1) % Ring.size()]);
        N->Calls.push_back(&Link);
      }
  }

  Node *resolve(Node &N) const {
    return N.Function->Definition || N.Function->IsSlot ||
                   N.Function->Symbol.empty()
               ? &N
               : Definitions.lookup(N.Function->Symbol);
  }

  std::deque<Node> Nodes;
  Node Root;
  /// The definition of each symbol, or null if it has several.
  llvm::StringMap<Node *> Definitions;
};

} // namespace

using Place = std::tuple<std::string, unsigned, std::string>;

/// Identifies a component even where units have their own copies of a function
/// from a header.
static std::set<Place> placesOf(ArrayRef<Node *> Component) {
  std::set<Place> Places;
  for (const Node *N : Component)
    if (const std::optional<Member> &Each = N->Function->Definition)
      Places.emplace(Each->Where.File, Each->Where.Offset, Each->Name);
  return Places;
}

static std::string nameOf(const CallSummary::Function &Callee) {
  if (Callee.Definition)
    return "'" + Callee.Definition->Name + "'";
  return Callee.IsSlot ? "a function that another file provides"
                       : "library code that calls back";
}

static Finding describe(ArrayRef<Node *> Component) {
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
      Found.Indirect |= Call->Indirect;
      std::string Text = llvm::formatv("'{0}' {1} {2}", Caller->Name,
                                       Call->Certain ? "calls" : "may call",
                                       nameOf(*Callee->Function));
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

/// Adds the cycles that need one unit to call what another puts into a slot.
static void addCyclesThroughSlots(ArrayRef<const CallSummary *> Units,
                                  std::vector<CrossUnitCycle> &Cycles) {
  std::set<std::set<Place>> Known;
  LinkedGraph Apart(Units, Edges::OwnSlots);
  for (ArrayRef<Node *> Component : Apart.cycles())
    if (isInOneUnit(Component))
      Known.insert(placesOf(Component));
  LinkedGraph Reported(Units, Edges::Indirect);
  for (ArrayRef<Node *> Component : Reported.cycles())
    Known.insert(placesOf(Component));
  LinkedGraph Joined(Units, Edges::AllSlots);
  for (ArrayRef<Node *> Component : Joined.componentsAcrossUnits()) {
    const auto *Defined = llvm::find_if(Component, [](const Node *N) {
      return N->Function->Definition.has_value();
    });
    if (Defined != Component.end() && !Known.contains(placesOf(Component)))
      Cycles.push_back({describe(Component), (*Defined)->Unit});
  }
}

std::vector<CrossUnitCycle>
findCrossUnitCycles(ArrayRef<const CallSummary *> Units) {
  llvm::SmallPtrSet<const CallSummary::Function *, 8> OnCertainCycle;
  LinkedGraph Certain(Units, Edges::Certain);
  for (ArrayRef<Node *> Component : Certain.componentsAcrossUnits())
    OnCertainCycle.insert(Component.front()->Function);
  std::vector<CrossUnitCycle> Cycles;
  LinkedGraph Possible(Units, Edges::Possible);
  for (ArrayRef<Node *> Component : Possible.componentsAcrossUnits()) {
    Cycles.push_back({describe(Component), Component.front()->Unit});
    Cycles.back().Found.OnlyPossible =
        llvm::none_of(Component, [&](const Node *N) {
          return OnCertainCycle.contains(N->Function);
        });
  }
  LinkedGraph Indirect(Units, Edges::Indirect);
  for (ArrayRef<Node *> Component : Indirect.componentsAcrossUnits())
    if (Finding Found = describe(Component); Found.Indirect)
      Cycles.push_back({std::move(Found), Component.front()->Unit});
  addCyclesThroughSlots(Units, Cycles);
  return Cycles;
}

} // namespace clang::unrecurse::tool
