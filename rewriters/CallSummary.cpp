#include "rewriters/CallSummary.h"
#include "matchers/indirect/IndirectCalls.h"
#include "rewriters/Members.h"
#include "rewriters/Positions.h"
#include "clang/Index/USRGeneration.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

using CallGraph = llvm::MapVector<const FunctionDecl *, std::vector<Call>>;

static bool isDefinedElsewhere(const FunctionDecl *F) {
  return !F->isDefined() && F->isExternallyVisible() && !F->isImplicit() &&
         !F->getASTContext().getSourceManager().isInSystemHeader(
             F->getLocation());
}

/// The calls that callsOf leaves out, because their callees have no body here.
static void addOutgoingCalls(const FunctionDecl *F, const UserCode &Code,
                             std::vector<Call> &Calls) {
  auto Visit = [&](const Stmt *S) {
    const auto *Invocation = dyn_cast<CallExpr>(S);
    const FunctionDecl *Callee =
        Invocation ? Invocation->getDirectCallee() : nullptr;
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
      Callee = Construct->getConstructor();
    if (!Callee || !isDefinedElsewhere(Callee))
      return true;
    const auto *E = cast<Expr>(S);
    const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
    bool Certain = !Method || hasCertainTarget(E, Method, Code);
    Calls.push_back({Callee, E, E->getExprLoc(),
                     Certain ? Call::Kind::Direct : Call::Kind::Virtual});
    return true;
  };
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      walkEvaluated(Initializer->getInit(), Visit);
  walkEvaluated(F->getBody(), Visit);
}

/// Everything that the user's compiled functions reach, by canonical
/// declaration.
static CallGraph reachableFrom(const UserCode &Code, IndirectCalls &Indirect) {
  llvm::SetVector<const FunctionDecl *> Known;
  for (const FunctionDecl *F : Code.definitions())
    if (!F->isDependentContext() && !F->isConsteval())
      Known.insert(F->getCanonicalDecl());
  CallGraph Graph;
  while (Graph.size() < Known.size()) {
    const FunctionDecl *F = Known[Graph.size()];
    const FunctionDecl *Definition = F->getDefinition();
    std::vector<Call> &Calls = Graph[F];
    // Without a body, a destructor still shows the ends of its members.
    Calls = callsOf(Definition ? Definition : F, Code);
    if (Definition) {
      addOutgoingCalls(Definition, Code, Calls);
      Indirect.addTo(Calls, Definition);
    }
    for (const Call &C : Calls)
      Known.insert(C.Callee->getCanonicalDecl());
  }
  return Graph;
}

/// Numbers the functions from which a call leaves the unit.
static llvm::MapVector<const FunctionDecl *, unsigned>
leadingOut(const CallGraph &Graph) {
  llvm::DenseMap<const FunctionDecl *, SmallVector<const FunctionDecl *>>
      Callers;
  llvm::MapVector<const FunctionDecl *, unsigned> Numbers;
  for (const auto &[F, Calls] : Graph) {
    if (isDefinedElsewhere(F))
      Numbers.try_emplace(F, Numbers.size());
    for (const Call &C : Calls)
      Callers[C.Callee->getCanonicalDecl()].push_back(F);
  }
  for (size_t Done = 0; Done < Numbers.size(); ++Done)
    for (const FunctionDecl *Caller :
         Callers[Numbers.getArrayRef()[Done].first])
      Numbers.try_emplace(Caller, Numbers.size());
  return Numbers;
}

/// Every unit that calls an inline function has its own copy.
static bool isLinked(const FunctionDecl *F) {
  return F->isExternallyVisible() && !F->getMostRecentDecl()->isInlined();
}

static std::string symbolOf(const FunctionDecl *F) {
  SmallString<128> Symbol;
  return isLinked(F) && !index::generateUSRForDecl(F, Symbol)
             ? Symbol.str().str()
             : "";
}

CallSummary summarizeCalls(ASTContext &Ctx) {
  UserCode Code(Ctx);
  IndirectCalls Indirect(Code, Ctx);
  CallGraph Graph = reachableFrom(Code, Indirect);
  llvm::MapVector<const FunctionDecl *, unsigned> Numbers = leadingOut(Graph);
  // These close no cycle, but show that a symbol is defined more than once.
  for (const FunctionDecl *F : Code.definitions())
    if (isLinked(F) && !F->isTemplated() && !F->isTemplateInstantiation())
      Numbers.try_emplace(F->getCanonicalDecl(), Numbers.size());
  CallSummary Summary;
  for (const FunctionDecl *F : llvm::make_first_range(Numbers)) {
    CallSummary::Function &Entry = Summary.Functions.emplace_back();
    const FunctionDecl *Definition = F->getDefinition();
    const FunctionDecl *Pattern =
        Definition ? Code.patternOf(Indirect.ownerOf(Definition)) : nullptr;
    if (Pattern)
      Entry.Definition = describeMember(Pattern, Code);
    if (Pattern || !Definition)
      Entry.Symbol = symbolOf(F);
    for (const Call &C : Graph[F])
      if (const auto *Callee = Numbers.find(C.Callee->getCanonicalDecl());
          Callee != Numbers.end())
        Entry.Calls.push_back(
            {Callee->second,
             Pattern ? positionOf(C.Where, Ctx.getSourceManager()) : Position(),
             C.isCertain(), C.isIndirect()});
  }
  return Summary;
}

} // namespace clang::unrecurse
