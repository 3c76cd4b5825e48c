#include "matchers/tails/TailCalls.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"
#include "matchers/tails/Accumulators.h"
#include "matchers/tails/Holes.h"
#include "matchers/tails/Links.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

using Kind = PostCallOp::Kind;

static constexpr unsigned SmallStep = 8;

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

/// Whether some configuration may run other code between \p S and the next
/// statement or the end of its block.
static bool variesAfter(const Stmt *S, const Stmt *Next, const Function &F) {
  const SourceManager &SM = F.context().getSourceManager();
  const Stmt *Above = F.parent(S);
  while (isa<LabelStmt, SwitchCase, AttributedStmt>(Above))
    Above = F.parent(Above);
  if (F.variants().Optional.empty() || !isa<CompoundStmt>(Above))
    return false;
  SourceLocation End = SM.getExpansionRange(S->getEndLoc()).getEnd();
  SourceLocation Limit =
      SM.getExpansionLoc(Next ? Next->getBeginLoc() : Above->getEndLoc());
  return F.variants().anyIn(
      {SM.getFileOffset(End) + 1, SM.getFileOffset(Limit)});
}

static const Stmt *nextInBlock(const Stmt *S, const Function &F) {
  while (isa_and_nonnull<LabelStmt, SwitchCase>(F.parent(S)))
    S = F.parent(S);
  const auto *Block = dyn_cast_or_null<CompoundStmt>(F.parent(S));
  const Stmt *const *At = Block ? llvm::find(Block->body(), S) : nullptr;
  return At && At + 1 != Block->body_end() ? At[1] : nullptr;
}

/// The statement that runs after \p S, the body itself for its end, or null
/// where that is the header of a loop or depends on the configuration.
static const Stmt *successorOf(const Stmt *S, const Function &F) {
  while (S != F.body()) {
    const Stmt *Next = nextInBlock(S, F);
    const Stmt *Above = F.parent(S);
    if (variesAfter(S, Next, F))
      return nullptr;
    if (Next && isa<BreakStmt>(unlabelled(Next))) {
      while (!isLoop(Above) && !isa<SwitchStmt>(Above))
        Above = F.parent(Above);
    } else if (isa_and_nonnull<NullStmt>(Next)) {
      Above = Next;
    } else if (Next) {
      return unlabelled(Next);
    } else if (!isa<CompoundStmt, IfStmt, SwitchStmt, LabelStmt, SwitchCase,
                    AttributedStmt>(Above)) {
      return nullptr;
    }
    S = Above;
  }
  return S;
}

/// Whether \p Call would mean something else below \p Declaration.
static bool hidesNameIn(const DeclStmt *Declaration, const Expr *Call) {
  llvm::StringSet<> Names;
  walk(Call, [&](const Stmt *S) {
    if (std::optional<MemberAccess> Access = memberAccess(S);
        Access && !Access->Base)
      Names.insert(Access->Name.getAsString());
    else if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
      Names.insert(nameOf(Ref->getDecl()));
    else if (const auto *Lookup = dyn_cast<UnresolvedLookupExpr>(S))
      Names.insert(Lookup->getName().getAsString());
    return true;
  });
  auto Hides = [&](const NamedDecl *D) { return Names.contains(nameOf(D)); };
  return llvm::any_of(Declaration->decls(), [&](const Decl *D) {
    if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
      return llvm::any_of(Parts->bindings(), Hides);
    return !isa<VarDecl>(D) || Hides(cast<VarDecl>(D));
  });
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
    const auto *Var = Declaration->isSingleDecl()
                          ? dyn_cast<VarDecl>(Declaration->getSingleDecl())
                          : nullptr;
    const Expr *Call = Var ? Var->getInit() : nullptr;
    if (!Call || !F.siteAt(Call) || !Var->hasLocalStorage() ||
        isa<DecompositionDecl>(Var) ||
        !isa<CompoundStmt>(F.parent(Declaration)) ||
        !llvm::all_of(
            F.instantiationsOf(Var), [&](const auto &InstantiatedExpr) {
              QualType T = InstantiatedExpr.first->getType();
              return isSameUnqualified(
                         T, InstantiatedExpr.second->getReturnType()) &&
                     (T->isReferenceType() || !ownedType(T).isNull() ||
                      F.unit().Effects.hasPureCopy(T));
            }))
      return;
    auto Leads = [](const Expr *) { return false; };
    CallContext In{F, *CalleeEffects, Leads, nullptr};
    const Stmt *Next = successorInBlock(Declaration);
    for (; isa_and_nonnull<DeclStmt>(Next); Next = successorInBlock(Next))
      if (mentions(Next, Var) || F.containsSite(Next) ||
          hidesNameIn(cast<DeclStmt>(Next), Call) ||
          !In.canPrecede(F.effectsOf(Next), Call))
        return;
    unsigned Uses = 0;
    walk(Next, [&](const Stmt *S) {
      Uses += isa<DeclRefExpr>(S) && variableOf(cast<Expr>(S)) == Var;
      return true;
    });
    if (!Next || Uses != 1 || F.containsSite(Next) ||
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
    const auto *Update = dyn_cast<CompoundAssignOperator>(S);
    const auto *Return = dyn_cast_or_null<ReturnStmt>(successorInBlock(S));
    return Update && Return && variableOf(Update->getLHS()) == Var &&
           variableOf(Return->getRetValue()) == Var;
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
    bool Ends = false;
    if (F.decl()->getReturnType()->isVoidType()) {
      Ends =
          (Next == F.body() || (Return && !Return->getRetValue())) && follow(E);
    } else if (Earlier) {
      Ends = follow(E);
      // Whatever came of that, the return does not give the call's own result.
      Found.Dropped.insert(Return);
      Earlier = nullptr;
    } else if (std::optional<PostCallOp> Work = Return && CalleeEffects
                                                    ? matchLink(E, Return, F)
                                                    : std::nullopt) {
      Returned = variableOf(Work->Operand);
      Ends = followWork(*Work);
    }
    if (!Ends)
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

  /// For \p E that runs before the call, and so may leave addresses to it.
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
    auto Leads = [&](const Expr *Part) { return leads(Part); };
    CallContext In{F, *CalleeEffects, Leads, Earlier};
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

static bool mergeIntoOne(const PostCallOp *A, const PostCallOp *B) {
  return A->Is == B->Is || (A->isAffine() && B->isAffine()) ||
         (A->isHole() && B->isHole());
}

static bool settleAccumulator(TailCallInfo &Found,
                              ArrayRef<const PostCallOp *> All,
                              const Function &F, const Effects &CalleeEffects) {
  QualType Result = F.decl()->getReturnType();
  auto IsResult = [&](QualType T) { return isSameUnqualified(T, Result); };
  // A jump would lose the string, and another type may not be regrouped.
  if ((All[0]->Is == Kind::Prepend && findLongJump(F)) ||
      F.unit().Configs.variationOf(Result) != Configurations::Variation::None ||
      hasResultOfVaryingMacro(F.decl(), F.unit().Configs.Files) ||
      llvm::any_of(All, [&](const PostCallOp *Work) {
        return mayHaveOtherTypeElsewhere(Work->Whole, F.unit().Configs);
      }))
    return false;
  // With no result to return, compilers would warn that the sum is unused.
  auto Throws = [](const Expr *Base) { return isa<CXXThrowExpr>(bare(Base)); };
  auto ShortCircuits = [&](const Expr *E) {
    const auto *Binary = dyn_cast<BinaryOperator>(E);
    return Binary && Binary->isLogicalOp() && !Found.Work.contains(E);
  };
  if (llvm::all_of(Found.Bases, Throws) &&
      llvm::none_of(Found.Spine, ShortCircuits))
    return false;
  bool Fits = llvm::all_of(Found.Bases, [&](const Expr *Base) {
    return Throws(Base) || F.holdsFor(Base, [&](QualType T) {
      if (All[0]->Is == Kind::Prepend)
        return IsResult(T) || T->isPointerType() || T->isArrayType();
      return Result->isIntegerType() ? T->isIntegralOrUnscopedEnumerationType()
                                     : T->isArithmeticType();
    });
  });
  // A sum of values that are never negative peaks at its end. The source may
  // never get to add them; small ones then overflow its stack first.
  auto IsLarge = [&](const Stmt *S) {
    const auto *Literal = dyn_cast<IntegerLiteral>(S);
    return Literal && Literal->getValue().ugt(SmallStep) &&
           (CalleeEffects.MayThrow || CalleeEffects.MayExit);
  };
  bool Monotonic = llvm::all_of(All,
                                [&](const PostCallOp *Work) {
                                  return Work->Is == Kind::Add &&
                                         isNeverNegative(Work->Operand) &&
                                         !findNode(Work->Operand, IsLarge) &&
                                         F.holdsFor(Work->Whole, IsResult);
                                }) &&
                   llvm::all_of(Found.Bases, [&](const Expr *E) {
                     return isNeverNegative(E);
                   });
  Found.Wraps = All[0]->isAffine() && Result->isIntegerType() && !Monotonic &&
                (Result->isSignedIntegerType() ||
                 F.context().isPromotableIntegerType(Result));
  return Fits;
}

static bool settleHoles(TailCallInfo &Found, ArrayRef<const PostCallOp *> All,
                        const Function &F, const Effects &CalleeEffects) {
  if (!canLinkEarly(All, F) || findLongJump(F))
    return false;
  bool Owning = !F.instances()[0]->getReturnType()->isPointerType();
  bool Silent = F.holdsForResult(
      [&](QualType T) { return F.unit().Effects.hasPureDestructor(T); });
  auto IsFill = [](const PostCallOp *Work) { return Work->Is == Kind::Fill; };
  // Filling a link that is not empty would end its node at another time.
  if (Owning && !Silent && !llvm::all_of(All, [&](const PostCallOp *Work) {
        return IsFill(Work) || !isa<ParmVarDecl>(variableOf(Work->Operand));
      }))
    return false;
  if (!CalleeEffects.MayThrow || F.isNoexcept())
    return true;
  bool OneLink = llvm::all_of(All, [&](const PostCallOp *Work) {
    return Work->Link->getName() == All[0]->Link->getName() &&
           (!IsFill(Work) ||
            isSameUnqualified(
                Work->Node, linkedType(F.instances().back()->getReturnType())));
  });
  if (Owning) {
    Found.FreesOnThrow = OneLink && !F.isConstexpr();
    return Silent;
  }
  Found.FreesOnThrow = llvm::any_of(All, IsFill);
  return !Found.FreesOnThrow ||
         (OneLink && !F.isConstexpr() &&
          llvm::all_of(All, [&](const PostCallOp *Work) {
            return IsFill(Work) && isUndoneByDelete(Work->Whole, F);
          }));
}

std::optional<TailCallInfo> findLoop(const Function &F,
                                     const Effects &CalleeEffects,
                                     Replaceable CanReplace) {
  TailSearch Search(F, &CalleeEffects, CanReplace);
  if (Search.Found.Calls.size() != F.sites().size())
    return std::nullopt;
  SmallVector<const PostCallOp *, 4> All;
  for (const auto &[Whole, Work] : Search.Found.Work)
    All.push_back(&Work);
  if (All.empty())
    return std::move(Search.Found);
  bool Settled = llvm::all_of(All,
                              [&](const PostCallOp *Work) {
                                return mergeIntoOne(All[0], Work);
                              }) &&
                 !canComplete(F.body()) &&
                 (All[0]->isHole()
                      ? settleHoles(Search.Found, All, F, CalleeEffects)
                      : settleAccumulator(Search.Found, All, F, CalleeEffects));
  // The release needs a `try`, which not all configurations may allow.
  if (Settled && Search.Found.FreesOnThrow)
    Settled = !F.unit().Configs.Files.hasConditionalOn("exception");
  return Settled ? std::optional(std::move(Search.Found)) : std::nullopt;
}

} // namespace clang::unrecurse
