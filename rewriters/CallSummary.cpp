#include "rewriters/CallSummary.h"
#include "matchers/ast/Types.h"
#include "matchers/callgraph/indirect/IndirectCalls.h"
#include "rewriters/result/Members.h"
#include "rewriters/result/Positions.h"
#include "clang/Index/USRGeneration.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

using CallGraph = llvm::MapVector<const FunctionDecl *, std::vector<Call>>;

using SlotCallMap = llvm::DenseMap<const FunctionDecl *, std::vector<SlotCall>>;
using Numbering = llvm::MapVector<const FunctionDecl *, unsigned>;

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
  for (const Slot &Each : llvm::make_second_range(Indirect.pointers().slots()))
    for (const FunctionDecl *F : Each.Functions)
      Known.insert(F->getCanonicalDecl());
  CallGraph Graph;
  while (Graph.size() < Known.size()) {
    const FunctionDecl *F = Known[Graph.size()];
    const FunctionDecl *Definition = F->getDefinition();
    std::vector<Call> &Calls = Graph[F];
    // Even without a body, a destructor calls the destructors of its members.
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

static bool mayBeOverriddenElsewhere(const CXXMethodDecl *Method) {
  return Method->isVirtual() && !isInSystemHeader(Method) &&
         !isInSourceFile(Method->getParent());
}

/// Whether \p C, a call in \p F, destroys an object by its dynamic type.
static bool isDeletion(const Call &C, const FunctionDecl *F) {
  if (C.How != Call::Kind::Destruction)
    return false;
  const auto *Owner = dyn_cast<CXXDestructorDecl>(F);
  return isa_and_nonnull<CXXDeleteExpr>(C.At) ||
         (Owner &&
          !ownedType(Owner->getFunctionObjectParameterType()).isNull());
}

/// The calls through slots that \p F makes, besides its \p Calls.
static std::vector<SlotCall> slotCallsOf(const FunctionDecl *F,
                                         ArrayRef<Call> Calls,
                                         const UserCode &Code,
                                         const Flow &Pointers) {
  std::vector<SlotCall> Found = Pointers.slotCallsOf(F);
  for (const Call &C : Calls)
    if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(C.Callee);
        Destructor && mayBeOverriddenElsewhere(Destructor) && isDeletion(C, F))
      Found.push_back({Destructor->getCanonicalDecl(), C.Where});
  walkEvaluated(F->getBody(), [&](const Stmt *S) {
    const auto *E = dyn_cast<CallExpr>(S);
    const auto *Method =
        dyn_cast_or_null<CXXMethodDecl>(E ? E->getDirectCallee() : nullptr);
    if (Method && mayBeOverriddenElsewhere(Method) &&
        !hasCertainTarget(E, Method, Code))
      Found.push_back({Method->getCanonicalDecl(), E->getExprLoc()});
    return true;
  });
  return Found;
}

/// Puts each function of \p Graph into the slots of those that it overrides.
static void addOverriders(const CallGraph &Graph, SlotMap &Slots) {
  for (const FunctionDecl *F : llvm::make_first_range(Graph)) {
    const auto *Method = dyn_cast<CXXMethodDecl>(F);
    if (!Method || !Method->isVirtual())
      continue;
    SmallVector<const CXXMethodDecl *> Worklist(Method->overridden_methods());
    while (!Worklist.empty()) {
      const CXXMethodDecl *Base = Worklist.pop_back_val();
      if (mayBeOverriddenElsewhere(Base))
        Slots[Base->getCanonicalDecl()].Functions.insert(F);
      llvm::append_range(Worklist, Base->overridden_methods());
    }
  }
}

/// Numbers the functions from which a call leaves the unit.
static Numbering leadingOut(const CallGraph &Graph,
                            const SlotCallMap &SlotCalls) {
  llvm::DenseMap<const FunctionDecl *, SmallVector<const FunctionDecl *>>
      Callers;
  Numbering Numbers;
  for (const auto &[F, Calls] : Graph) {
    if (isDefinedElsewhere(F) || !SlotCalls.at(F).empty())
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

static std::string usrOf(const Decl *D) {
  SmallString<128> Symbol;
  return index::generateUSRForDecl(D, Symbol) ? "" : Symbol.str().str();
}

static std::string symbolOfSlot(const Decl *D) {
  const auto *Parameter = dyn_cast<ParmVarDecl>(D);
  std::string Symbol = usrOf(Parameter ? cast<Decl>(D->getDeclContext()) : D);
  if (!Parameter || Symbol.empty())
    return Symbol;
  return Symbol + " " + std::to_string(Parameter->getFunctionScopeIndex());
}

/// Appends \p Slots to \p Summary, which has the functions in \p Numbers.
static void addSlots(const SlotMap &Slots, const SlotCallMap &SlotCalls,
                     const Numbering &Numbers, const SourceManager &SM,
                     CallSummary &Summary) {
  auto EdgeTo = [&](const Decl *Through, Position Where) {
    assert(Slots.contains(Through) && "every slot that is used is listed");
    unsigned Index = Numbers.size() + (Slots.find(Through) - Slots.begin());
    return CallSummary::Edge{Index, std::move(Where), false, true};
  };
  for (auto [F, Number] : Numbers) {
    CallSummary::Function &Caller = Summary.Functions[Number];
    for (const SlotCall &C : SlotCalls.lookup(F))
      Caller.Calls.push_back(EdgeTo(
          C.Through, Caller.Definition ? positionOf(C.Where, SM) : Position()));
  }
  for (const auto &[Through, Held] : Slots) {
    CallSummary::Function &Entry = Summary.Functions.emplace_back();
    Entry.IsSlot = true;
    Entry.Symbol = symbolOfSlot(Through);
    for (const FunctionDecl *F : Held.Functions)
      if (const auto *Callee = Numbers.find(F->getCanonicalDecl());
          Callee != Numbers.end())
        Entry.Calls.push_back({Callee->second, Position(), false, true});
    for (const Decl *Source : Held.Sources)
      Entry.Calls.push_back(EdgeTo(Source, Position()));
  }
}

CallSummary summarizeCalls(ASTContext &Ctx) {
  UserCode Code(Ctx);
  IndirectCalls Indirect(Code, Ctx);
  CallGraph Graph = reachableFrom(Code, Indirect);
  SlotMap Slots = Indirect.pointers().slots();
  addOverriders(Graph, Slots);
  SlotCallMap SlotCalls;
  for (const auto &[F, Calls] : Graph) {
    SlotCalls[F] = slotCallsOf(F, Calls, Code, Indirect.pointers());
    for (const SlotCall &C : SlotCalls[F])
      Slots.try_emplace(C.Through);
  }
  Numbering Numbers = leadingOut(Graph, SlotCalls);
  // These are on no cycle, but show that a symbol is defined more than once.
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
    if ((Pattern || !Definition) && isLinked(F))
      Entry.Symbol = usrOf(F);
    for (const Call &C : Graph[F])
      if (const auto *Callee = Numbers.find(C.Callee->getCanonicalDecl());
          Callee != Numbers.end())
        Entry.Calls.push_back(
            {Callee->second,
             Pattern ? positionOf(C.Where, Ctx.getSourceManager()) : Position(),
             C.isCertain(), C.isIndirect()});
  }
  addSlots(Slots, SlotCalls, Numbers, Ctx.getSourceManager(), Summary);
  return Summary;
}

} // namespace clang::unrecurse
