#include "matchers/tails/TailCalls.h"
#include "matchers/ast/Types.h"
#include "matchers/function/CallMatchers.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

using Kind = PostCallOp::Kind;

const Expr *TailCallInfo::resolve(const Expr *E) const {
  const Expr *Call = Postponed.lookup(variableOf(withoutMove(E)));
  return bare(Call ? Call : E);
}

Form TailCallInfo::form() const {
  if (Work.empty())
    return Form::TailCall;
  return firstWork()->isHole() ? Form::TailFill : Form::Accumulator;
}

static bool hasResultType(const Expr *E, const Function &F) {
  QualType Written = F.decl()->getReturnType();
  if (const CallSite *Site = F.siteAt(E);
      Site && Site->Callee == &F && Site->KeepsInstance)
    return true;
  return F.isInstantiated()
             ? llvm::all_of(F.instantiationsOf(E),
                            [&](const InstantiatedExpr &Each) {
                              QualType Result = Each.In->getReturnType();
                              return isSameUnqualified(
                                         Each.Bare->getType(),
                                         Result.getNonReferenceType()) &&
                                     (!Result->isReferenceType() ||
                                      Each.Bare->isGLValue());
                            })
             : Written->isPointerType() || Written->isVoidType();
}

bool canReturnArms(const ConditionalOperator *Choice, const Function &F) {
  auto IsCopiedLocal = [&](const Expr *Arm) {
    const VarDecl *Var = variableOf(Arm);
    return Var && Var->hasLocalStorage() &&
           !Var->getType()->isReferenceType() &&
           !F.holdsFor(Var, [&](QualType T) {
             return F.unit().Effects.hasPureCopy(T);
           });
  };
  return (hasResultType(Choice, F) ||
          F.holdsFor(Choice,
                     [&](QualType T) { return isWideInteger(T, F); })) &&
         !IsCopiedLocal(Choice->getTrueExpr()) &&
         !IsCopiedLocal(Choice->getFalseExpr());
}

namespace {

class TailSearch {
public:
  /// Without \p Deeper, only plain tail calls are found.
  TailSearch(const Function &F, const Effects *CalleeEffects,
             Replaceable CanReplace)
      : F(F), CalleeEffects(CalleeEffects), CanReplace(CanReplace) {
    walk(F.body(), [&](const Stmt *S) {
      const auto *E = dyn_cast<Expr>(S);
      if (const auto *Return = dyn_cast<ReturnStmt>(S);
          Return && Return->getRetValue())
        addReturn(Return);
      else if (const auto *Declaration = dyn_cast<DeclStmt>(S);
               Declaration && CalleeEffects)
        tryPostponing(Declaration);
      else if (E && leads(E) && isStatement(E, F))
        addStatement(E);
      return !E;
    });
  }

  TailCallInfo Found;

private:
  /// Whether \p E has a recursive call in it, or a variable that stands for
  /// one.
  bool leads(const Expr *E) const {
    return F.containsSite(E) ||
           (!Found.Postponed.empty() && findNode(E, [&](const Stmt *S) {
             const auto *Ref = dyn_cast<DeclRefExpr>(S);
             return Ref && Found.Postponed.contains(variableOf(Ref));
           }));
  }

  /// The statement that follows \p S in every configuration, or null.
  const Stmt *successorInBlock(const Stmt *S) const {
    const Stmt *Next = nextInBlock(S, F);
    return variesAfter(S, Next, F) ? nullptr : Next;
  }

  /// `T rest = f(...); ...; return g(rest);`
  void tryPostponing(const DeclStmt *Declaration) {
    auto Holder = varDecl(hasLocalStorage(), unless(decompositionDecl()),
                          hasInitializer(recursiveCall(F)));
    const auto *Var =
        Match(Declaration, declStmt(hasSingleDecl(Holder.bind("var"))),
              F.context())
            .get<VarDecl>("var");
    if (!Var || !isa<CompoundStmt>(F.parent(Declaration)) ||
        !llvm::all_of(
            F.instantiationsOf(Var), [&](const auto &InstantiatedExpr) {
              QualType T = InstantiatedExpr.first->getType();
              return isSameUnqualified(
                         T, InstantiatedExpr.second->getReturnType()) &&
                     (T->isReferenceType() || !ownedType(T).isNull() ||
                      F.unit().Effects.hasPureCopy(T));
            }))
      return;
    const Expr *Call = Var->getInit();
    auto ContainsCall = [](const Expr *) { return false; };
    CallContext In{F, *CalleeEffects, ContainsCall, nullptr};
    const Stmt *Next = successorInBlock(Declaration);
    for (; isa_and_nonnull<DeclStmt>(Next); Next = successorInBlock(Next))
      if (mentions(Next, Var) || F.containsSite(Next) ||
          hidesNameIn(cast<DeclStmt>(Next), Call) ||
          !In.canPrecede(F.effectsOf(Next), Call))
        return;
    if (countMentions(Next, Var) != 1 || F.containsSite(Next) ||
        llvm::any_of(F.variants().Unseen,
                     [&](const UnseenCode &Each) {
                       return Each.Names.contains(nameOf(Var));
                     }) ||
        (!isa<ReturnStmt>(Next) && !updatesAndReturns(Next, Var)))
      return;
    Found.Postponed[Var] = Call;
    Found.Dropped.insert(Declaration);
    Earlier = Call;
  }

  /// `rest += x; return rest;`
  bool updatesAndReturns(const Stmt *S, const VarDecl *Var) const {
    auto Update =
        binaryOperator(isAssignmentOperator(), unless(hasOperatorName("=")),
                       hasLHS(variable(Var)));
    return matches(S, Update, F.context()) &&
           matches(successorInBlock(S),
                   returnStmt(hasReturnValue(variable(Var))), F.context());
  }

  void addReturn(const ReturnStmt *Return) {
    if (Found.Dropped.contains(Return))
      return;
    At = Return;
    Returned = nullptr;
    follow(Return->getRetValue());
    Earlier = nullptr;
  }

  void addStatement(const Expr *E) {
    const Stmt *Next = successorOf(E, F);
    const auto *Return = dyn_cast_or_null<ReturnStmt>(Next);
    At = E;
    Returned = nullptr;
    bool IsFinal = false;
    if (F.decl()->getReturnType()->isVoidType()) {
      IsFinal =
          (Next == F.body() || (Return && !Return->getRetValue())) && follow(E);
    } else if (Earlier) {
      IsFinal = follow(E);
      // Whatever came of that, the return does not give the call's own result.
      Found.Dropped.insert(Return);
      Earlier = nullptr;
    } else if (std::optional<PostCallOp> Work =
                   Return && CalleeEffects
                       ? matchLink(E, Return->getRetValue(), F)
                       : std::nullopt) {
      Returned = variableOf(Work->Operand);
      IsFinal = followWork(*Work);
    }
    if (!IsFinal)
      return;
    Found.Final.insert(E);
    if (const Stmt *Dead = nextInBlock(E, F);
        isa_and_nonnull<ReturnStmt, BreakStmt>(Dead))
      Found.Dropped.insert(Dead);
  }

  SmallVector<Temporary, 2> temporariesOf(const Expr *E) const {
    return lastingTemporaries(F, E,
                              [&](const Expr *Part) { return F.siteAt(Part); });
  }

  /// For an \p E that runs before the call, which may be left with their
  /// addresses.
  bool hasLastingTemporaries(const Expr *E) const {
    return !temporariesOf(E).empty();
  }

  bool needsLocalsKept(const CallSite &Site) const {
    return llvm::any_of(localsAround(F, At), [&](const VarDecl *Local) {
      if (Found.Postponed.contains(Local))
        return false;
      if (Local == Returned)
        return F.usesOf(Local).Escapes;
      return !canDestroyBefore(Site, Local, F);
    });
  }

  /// A loop assigns over the parameters that are not handed on.
  bool needsParametersKept(const CallSite &Site) const {
    return CalleeEffects &&
           llvm::any_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
             return !Each->getType()->isReferenceType() && Each != Returned &&
                    !Each->isParameterPack() && !F.isPlain(Each) &&
                    !passesOn(F, Site, Each->getFunctionScopeIndex()) &&
                    !canDestroyBefore(Site, Each, F);
           });
  }

  bool isTailCall(const CallSite &Site) const {
    bool SameKind = Site.Callee->decl()->getReturnType()->isReferenceType() ==
                    F.decl()->getReturnType()->isReferenceType();
    return SameKind && hasResultType(Site.Call, F) && !Site.MayLeaveGroup &&
           (F.isInstantiated() || Site.Callee == &F) && !isInsideTry(F, At) &&
           !needsLocalsKept(Site) && !needsParametersKept(Site) &&
           !keepsTemporaries(F, Site) && CanReplace(Site);
  }

  /// Returns whether \p Full leads to a call that needs no frame.
  bool follow(const Expr *Full) {
    if (!leads(Full)) {
      Found.Bases.push_back(Full);
      return false;
    }
    const Expr *E = Found.resolve(Full);
    if (!followBare(E))
      return false;
    Found.Spine.insert(E);
    return true;
  }

  bool followBare(const Expr *E) {
    if (const CallSite *Site = F.siteAt(E))
      return isTailCall(*Site) && Found.Calls.insert(E).second;
    if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
      if (Earlier || !canReturnArms(Choice, F) ||
          hasLastingTemporaries(Choice->getCond()))
        return false;
      bool First = follow(Choice->getTrueExpr());
      return follow(Choice->getFalseExpr()) || First;
    }
    const auto *Binary = dyn_cast<BinaryOperator>(E);
    if (Binary && !Earlier && leads(Binary->getRHS()) &&
        (Binary->isCommaOp() || Binary->isLogicalOp()))
      return isBuiltin(F, Binary) &&
             (Binary->isCommaOp() ||
              F.decl()->getReturnType()->isBooleanType()) &&
             !hasLastingTemporaries(Binary->getLHS()) &&
             F.holdsFor(Binary->getLHS(),
                        [&](QualType T) {
                          return Binary->isLogicalOp() || !destructorOf(T);
                        }) &&
             follow(Binary->getRHS());
    if (!CalleeEffects)
      return false;
    auto ContainsCall = [&](const Expr *Part) { return leads(Part); };
    CallContext In{F, *CalleeEffects, ContainsCall, Earlier};
    std::optional<PostCallOp> Work = matchAccumulator(E, In);
    if (!Work)
      Work = matchHole(E, In);
    return Work &&
           (Work->isHole()
                ? !hasOtherTemporaries(*Work)
                : !Work->Operand ||
                      llvm::none_of(temporariesOf(Work->Operand),
                                    std::mem_fn(&Temporary::IsObservable))) &&
           followWork(*Work);
  }

  /// The owner that the call returns is a temporary too, but ends up empty.
  bool hasOtherTemporaries(const PostCallOp &Work) const {
    auto IsRest = [&](const Expr *Part) { return Part == bare(Work.Rest); };
    return llvm::any_of(
        lastingTemporaries(F, Work.Whole, IsRest), [&](const Temporary &Each) {
          return !IsRest(Each.Written) && Each.Written != Work.Whole &&
                 Each.IsObservable;
        });
  }

  bool followWork(const PostCallOp &Work) {
    // Truncation keeps sums and products, but not an order.
    bool Ordered = Work.Is == Kind::Min || Work.Is == Kind::Max;
    if ((Ordered && !hasResultType(Work.Rest, F)) || !follow(Work.Rest))
      return false;
    Found.Work.insert({Work.Whole, Work});
    Found.Spine.insert(Work.Whole);
    return true;
  }

  const Function &F;
  const Effects *CalleeEffects;
  Replaceable CanReplace;
  /// The statement being followed, and the node that it returns, if any.
  const Stmt *At = nullptr;
  const VarDecl *Returned = nullptr;
  const Expr *Earlier = nullptr;
};

} // namespace

TailCallInfo findTailCalls(const Function &F, Replaceable CanReplace) {
  return TailSearch(F, nullptr, CanReplace).Found;
}

std::optional<TailCallInfo> findLoop(const Function &F,
                                     const Effects &CalleeEffects,
                                     Replaceable CanReplace) {
  TailSearch Search(F, &CalleeEffects, CanReplace);
  if (Search.Found.Calls.size() != F.sites().size())
    return std::nullopt;
  if (!canDoWorkFirst(Search.Found, F, CalleeEffects))
    return std::nullopt;
  return std::move(Search.Found);
}

} // namespace clang::unrecurse
