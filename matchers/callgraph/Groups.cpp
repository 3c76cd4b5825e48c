// Builds the call graph, and makes groups of its strongly connected components.
#include "matchers/callgraph/Groups.h"
#include "matchers/callgraph/Unlinking.h"
#include "matchers/callgraph/indirect/IndirectCalls.h"
#include "llvm/ADT/EquivalenceClasses.h"
#include "llvm/ADT/SCCIterator.h"
#include <deque>

namespace clang::unrecurse {
namespace {

struct Node {
  const FunctionDecl *Function = nullptr;
  std::vector<Call> Calls;
  std::vector<Node *> Callees;
};

} // namespace
} // namespace clang::unrecurse

template <> struct llvm::GraphTraits<clang::unrecurse::Node *> {
  using NodeRef = clang::unrecurse::Node *;
  using ChildIteratorType = std::vector<NodeRef>::iterator;
  static NodeRef getEntryNode(NodeRef N) { return N; }
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits fixes the names.
  static ChildIteratorType child_begin(NodeRef N) { return N->Callees.begin(); }
  static ChildIteratorType child_end(NodeRef N) { return N->Callees.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace clang::unrecurse {
namespace {

/// The call graph of all that the user's functions reach, which leaves out most
/// of the standard library. Root has an edge to each of the user's functions.
class Graph {
public:
  explicit Graph(const UserCode &Code, IndirectCalls *Indirect = nullptr) {
    for (const FunctionDecl *F : Code.definitions())
      if (!F->isConsteval())
        Root.Callees.push_back(nodeOf(F));
    // NOLINTNEXTLINE(modernize-loop-convert): Nodes grows meanwhile.
    for (size_t I = 0; I < Nodes.size(); ++I) {
      Node &N = Nodes[I];
      N.Calls = callsOf(N.Function, Code);
      if (Indirect)
        Indirect->addTo(N.Calls, N.Function);
      for (const Call &C : N.Calls)
        N.Callees.push_back(nodeOf(C.Callee));
    }
  }

  Node Root;

private:
  Node *nodeOf(const FunctionDecl *F) {
    Node *&N = ByFunction[F->getCanonicalDecl()];
    if (!N)
      N = &Nodes.emplace_back(Node{F});
    return N;
  }

  std::deque<Node> Nodes;
  llvm::DenseMap<const FunctionDecl *, Node *> ByFunction;
};

} // namespace

/// Whether the certain calls alone form a cycle. Functions without a certain
/// caller are removed, as in a topological sort; if any remain, they do.
static bool hasCertainCycle(ArrayRef<Node *> Component) {
  llvm::DenseMap<const Node *, unsigned> Callers;
  for (const Node *N : Component)
    Callers[N] = 0;
  auto ForCallees = [&](const Node *N, auto Visit) {
    for (auto [C, Callee] : llvm::zip(N->Calls, N->Callees))
      if (C.isCertain() && Callers.contains(Callee))
        Visit(Callee);
  };
  for (const Node *N : Component)
    ForCallees(N, [&](const Node *Callee) { ++Callers[Callee]; });
  std::vector<const Node *> Peeled;
  llvm::copy_if(Component, std::back_inserter(Peeled),
                [&](const Node *N) { return Callers[N] == 0; });
  for (size_t I = 0; I < Peeled.size(); ++I)
    ForCallees(Peeled[I], [&](const Node *Callee) {
      if (--Callers[Callee] == 0)
        Peeled.push_back(Callee);
    });
  return Peeled.size() < Component.size();
}

/// \p PatternOf maps a function to the one to report; null leaves it out.
static Group describe(
    ArrayRef<Node *> Component,
    llvm::function_ref<const FunctionDecl *(const FunctionDecl *)> PatternOf) {
  Group G;
  llvm::SmallPtrSet<const Node *, 8> Members(llvm::from_range, Component);
  for (const Node *N : Component) {
    const FunctionDecl *Pattern = PatternOf(N->Function);
    if (!Pattern)
      continue;
    G.Patterns.push_back(Pattern);
    for (auto [C, Callee] : llvm::zip(N->Calls, N->Callees))
      if (Members.contains(Callee))
        G.Calls.push_back({C, N->Function, Pattern, PatternOf(C.Callee)});
  }
  G.OnlyPossible = !hasCertainCycle(Component);
  return G;
}

/// Whether \p Component has only dependent functions that are also
/// instantiated. Their calls are guesses, and the instantiations are analysed
/// instead.
static bool isSupersededGuess(ArrayRef<Node *> Component,
                              const UserCode &Code) {
  return llvm::all_of(Component, [&](const Node *N) {
    const FunctionDecl *Pattern = Code.patternOf(N->Function);
    return !Pattern ||
           (N->Function->isDependentContext() &&
            (Pattern != N->Function || !Code.instancesOf(Pattern).empty()));
  });
}

/// Identifies a function's source text. The kind is needed because all implicit
/// members of a class have the location of its name.
using TextKey = std::pair<SourceLocation, unsigned>;
static TextKey textOf(const FunctionDecl *F) {
  return {F->getLocation(), F->getKind()};
}

static void sortBySource(std::vector<Group> &Groups, const SourceManager &SM) {
  auto Before = [&](SourceLocation A, SourceLocation B) {
    return A.isValid() && B.isValid() && SM.isBeforeInTranslationUnit(A, B);
  };
  auto Precedes = [&](const FunctionDecl *A, const FunctionDecl *B) {
    return A->getLocation() == B->getLocation()
               ? A->getKind() < B->getKind()
               : Before(A->getLocation(), B->getLocation());
  };
  for (Group &G : Groups) {
    llvm::sort(G.Patterns, Precedes);
    G.Patterns.erase(llvm::unique(G.Patterns,
                                  [](const auto *A, const auto *B) {
                                    return textOf(A) == textOf(B);
                                  }),
                     G.Patterns.end());
    llvm::sort(G.Calls, [&](const CycleCall &A, const CycleCall &B) {
      return Before(A.Where, B.Where);
    });
  }
  llvm::sort(Groups, [&](const Group &A, const Group &B) {
    return Precedes(A.Patterns[0], B.Patterns[0]);
  });
}

/// Joins the components that are instantiations of the same templates, and
/// returns the groups in source order.
static std::vector<Group> joinByText(ArrayRef<Group> Components,
                                     const SourceManager &SM) {
  llvm::EquivalenceClasses<TextKey> Texts;
  for (const Group &G : Components) {
    assert(!G.Patterns.empty() && "a group has a function of the user's");
    for (const FunctionDecl *F : G.Patterns)
      Texts.unionSets(textOf(G.Patterns[0]), textOf(F));
  }
  llvm::MapVector<TextKey, Group> Joined;
  for (const Group &G : Components) {
    Group &Into = Joined[Texts.getLeaderValue(textOf(G.Patterns[0]))];
    llvm::append_range(Into.Patterns, G.Patterns);
    llvm::append_range(Into.Calls, G.Calls);
    Into.OnlyPossible &= G.OnlyPossible;
  }
  std::vector<Group> Result;
  llvm::append_range(Result, llvm::make_second_range(Joined));
  sortBySource(Result, SM);
  return Result;
}

std::vector<Group> findGroups(const UserCode &Code, ASTContext &Ctx) {
  Graph Calls(Code);
  auto PatternOf = [&](const FunctionDecl *F) { return Code.patternOf(F); };
  std::vector<Group> Components;
  for (auto Each = llvm::scc_begin(&Calls.Root); !Each.isAtEnd(); ++Each)
    if (Each.hasCycle() && !isSupersededGuess(*Each, Code))
      Components.push_back(describe(*Each, PatternOf));
  std::vector<Group> Groups = joinByText(Components, Ctx.getSourceManager());
  llvm::erase_if(
      Groups, [&](const Group &G) { return unlinksInLoop(G.Patterns, Code); });
  return Groups;
}

std::vector<Group> findIndirectGroups(const UserCode &Code, ASTContext &Ctx) {
  IndirectCalls Indirect(Code, Ctx);
  Graph Calls(Code, &Indirect);
  auto PatternOf = [&](const FunctionDecl *F) {
    return isSupportCode(F) ? nullptr : Code.patternOf(Indirect.ownerOf(F));
  };
  std::vector<Group> Components;
  for (auto Each = llvm::scc_begin(&Calls.Root); !Each.isAtEnd(); ++Each) {
    if (!Each.hasCycle())
      continue;
    Group G = describe(*Each, PatternOf);
    // findGroups reports the certain cycles in this component.
    G.OnlyPossible = true;
    if (llvm::any_of(G.Calls, std::mem_fn(&Call::isIndirect)))
      Components.push_back(std::move(G));
  }
  return joinByText(Components, Ctx.getSourceManager());
}

} // namespace clang::unrecurse
