// Half of the calls in a walk over a binary tree only reach its base case.
// Making that test before the call saves their frames, so that a leaf pushes
// nothing.
//
//   push t->right;        ->    if (t->right) push t->right;
//   print(t->left);       ->    if (t->left) print(t->left);
//
// Right if the function begins with a test that has no effect, and then returns
// a constant, and the arguments can be evaluated twice or not at all. Once all
// calls make the test, only the outermost one needs it on entry.
#include "matchers/ast/Types.h"
#include "matchers/function/Queries.h"
#include "matchers/passes/Facts.h"
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"
#include <set>

namespace clang::unrecurse {

using Kind = Op::Kind;

namespace {

/// The test with which the function begins.
struct BaseCase {
  Block::iterator If;
  /// The condition under which the function goes on.
  Value GoesOn;
  /// What it does otherwise: at most a store of null or a term, and a Return.
  Block Ops;
  /// The parameter, if the test is one for null.
  const ParmVarDecl *Pointer = nullptr;
};

} // namespace

static bool isTrivialReturn(OpRange Ops, const Plan &P) {
  auto At = Ops.begin();
  if (At != Ops.end() &&
      ((At->Is == Kind::Store && At->Operand.Is == Value::Kind::Null &&
        P.Added.size() == 1) ||
       (At->Is == Kind::Defer && !P.Added.empty())))
    ++At;
  return At != Ops.end() && At->Is == Kind::Return &&
         (!At->Operand ||
          (Facts(P).of(At->Operand).About &&
           P.F.holdsForResult([](QualType T) { return T->isScalarType(); })));
}

/// Whether \p E can be evaluated twice, or not at all.
static bool isRepeatable(const Expr *E, const Function &F) {
  auto MayAllocate = [](const Stmt *S) {
    return isa<CXXNewExpr, CXXConstructExpr, LambdaExpr, CallExpr>(S);
  };
  auto MayMakeObject = [&](const Stmt *S) {
    const FunctionDecl *Callee = calleeOf(dyn_cast<CallExpr>(S));
    if (!Callee)
      return MayAllocate(S);
    return isInStandardLibrary(Callee)
               ? !isa<CXXMethodDecl>(Callee) && !Callee->isOverloadedOperator()
               : findNode(Callee->getBody(), MayAllocate) != nullptr;
  };
  return F.parent(E) && !F.containsSite(E) && F.effectsOf(E).isPure() &&
         !findNode(bare(E), MayMakeObject);
}

static std::optional<BaseCase> findBaseCase(Plan &P) {
  const Function &F = P.F;
  Block &Entry = P.Steps.front().Ops;
  auto If = llvm::find_if(Entry, [](const Op &Each) {
    return Each.Is != Kind::Initialize || Each.Operand;
  });
  auto IsParameter = [](const Variable *V) {
    return V->From == Variable::Origin::Parameter;
  };
  if (If->Is != Kind::If || If->Constexpr ||
      If->Operand.Is != Value::Kind::Source || !If->otherwise().empty() ||
      !isRepeatable(If->Operand.E, F) ||
      F.variants().anyIn(P.Text.extentOf(If->Operand.E)) ||
      !llvm::all_of(usesOf(If->Operand, P), IsParameter))
    return std::nullopt;
  BaseCase Base{If, If->Operand.negated(), If->then()};
  if (!isTrivialReturn(Base.Ops, P))
    Base = {If, If->Operand, {std::next(If), Entry.end()}};
  if (!isTrivialReturn(Base.Ops, P))
    return std::nullopt;
  if (auto [Tested, IfSet] = pointerTestedBy(Base.GoesOn, F); Tested && IfSet)
    Base.Pointer = dyn_cast_or_null<ParmVarDecl>(variableOf(Tested));
  return Base;
}

/// Whether \p E can stand in a condition for the parameter that it is passed
/// as. Compilers warn of a test whose outcome they can see.
static bool canStandIn(const Expr *E, const Function &F) {
  const auto *Unary = dyn_cast<UnaryOperator>(bare(E));
  auto KeepsType = [](const InstantiatedExpr &Each) {
    QualType Given = Each.Bare->getType(), Wanted = Each.Full->getType();
    if (Each.Bare->refersToBitField() || isa<InitListExpr>(Each.Bare))
      return false;
    return isSameUnqualified(Given, Wanted) ||
           (Given->isPointerType() && Wanted->isPointerType() &&
            isSameUnqualified(Given->getPointeeType(),
                              Wanted->getPointeeType()));
  };
  return llvm::all_of(F.instantiationsOf(E), KeepsType) &&
         findNode(E, llvm::IsaPred<DeclRefExpr, MemberExpr,
                                   CXXDependentScopeMemberExpr>) &&
         !(Unary && Unary->getOpcode() == UO_AddrOf);
}

static bool hasRepeatableArguments(const CallSite &Site, const Function &F) {
  auto IsRepeatable = [&](const Expr *E) { return isRepeatable(E, F); };
  return (!Site.Object || IsRepeatable(Site.Object)) &&
         llvm::all_of(Site.Arguments, IsRepeatable);
}

/// Identifies the pointer \p E, or the owner that it is taken from.
static llvm::FoldingSetNodeID identityOf(const Expr *E, const Function &F) {
  const auto *Get = dyn_cast<CXXMemberCallExpr>(bare(E));
  if (Get && nameOf(Get->getMethodDecl()) == "get" &&
      !ownedType(Get->getObjectType()).isNull())
    E = Get->getImplicitObjectArgument();
  llvm::FoldingSetNodeID ID;
  bare(E)->Profile(ID, F.context(), true);
  return ID;
}

/// Whether \p Test uses \p Var as a truth value, or compares it for equality.
static bool testsItself(const Expr *Test, const VarDecl *Var,
                        const Function &F) {
  return findNode(Test, [&](const Stmt *S) {
    if (!isa<DeclRefExpr>(S) || variableOf(cast<Expr>(S)) != Var)
      return false;
    const Stmt *User = F.writtenParent(cast<Expr>(S));
    if (const auto *Binary = dyn_cast<BinaryOperator>(User))
      return Binary->isLogicalOp() || Binary->isEqualityOp();
    const auto *Unary = dyn_cast<UnaryOperator>(User);
    return Unary ? Unary->getOpcode() == UO_LNot
                 : !isa<Expr>(User) || isa<ConditionalOperator>(User);
  });
}

/// Whether compilers may warn of a test of \p E itself, as of `if (p + 1)`.
static bool isSuspectInTest(const Expr *E) {
  const auto *Binary = dyn_cast<BinaryOperator>(bare(E));
  return Binary &&
         (Binary->getType()->isPointerType() || Binary->isBitwiseOp() ||
          llvm::is_contained({BO_Mul, BO_Shl}, Binary->getOpcode()));
}

/// The condition under which the call \p Site gets past \p Base; none if it
/// cannot be written at the call.
static Value testAt(const CallSite &Site, const BaseCase &Base, const Plan &P) {
  bool Changes = false;
  std::set<llvm::FoldingSetNodeID> Seen;
  for (const Variable *V : usesOf(Base.GoesOn, P)) {
    unsigned Index = cast<ParmVarDecl>(V->Decl)->getFunctionScopeIndex();
    const Expr *Given = Site.Arguments[Index];
    if (!canStandIn(Given, P.F) ||
        !Seen.insert(identityOf(Given, P.F)).second ||
        (isSuspectInTest(Given) && testsItself(Base.GoesOn.E, V->Decl, P.F)))
      return {};
    Changes |= !passesOn(P.F, Site, Index);
  }
  auto IsInMacro = [](const Stmt *S) {
    return isa<DeclRefExpr>(S) && S->getBeginLoc().isMacroID();
  };
  if (!Changes || !hasRepeatableArguments(Site, P.F) ||
      findNode(Base.GoesOn.E, IsInMacro))
    return {};
  return {Value::Kind::Substituted, Base.GoesOn.E, nullptr, nullptr,
          Base.GoesOn.Negated,      nullptr,       &Site};
}

/// Whether the call \p Site does nothing if all pointers that it moves are
/// null.
static bool endsAtNulls(const CallSite &Site, const Plan &P) {
  Facts Known(P);
  unsigned Pointers = 0;
  for (auto [Index, Argument] : llvm::enumerate(Site.Arguments)) {
    const Variable &V = P.parameter(Index);
    if (!V.Decl->getType()->isPointerType() || passesOn(P.F, Site, Index))
      continue;
    if (!canStandIn(Argument, P.F) || isSuspectInTest(Argument))
      return false;
    Known.set(&V, {Constant()});
    ++Pointers;
  }
  const Op *Return = Known.followToReturn(P.Steps.front().Ops);
  return Pointers && Return && !Return->Operand &&
         hasRepeatableArguments(Site, P.F);
}

/// What \p Base would do for the call whose hole is \p Hole, before it returns.
static Block workOf(const BaseCase &Base, const Value &Hole) {
  Block Ops(Base.Ops.begin(), std::prev(Base.Ops.end()));
  for (Op &Store : Ops) {
    Store.Anchor = nullptr;
    Store.Object = Hole;
  }
  return Ops;
}

/// Whether the term of \p Base adds nothing to a maximum, since \p Call, which
/// comes first, gives at least as much.
static bool isOutdone(const BaseCase &Base, const Op &Call, const Plan &P) {
  return P.Flow->Offsets.lookup(bare(Base.Ops.front().Operand.E)) ==
             P.Flow->LeastTerm &&
         Call.Arguments.back().Offset >= Call.Saved.lookup(P.Added[0]).Offset;
}

/// Whether the holes \p A and \p B are known to be two different links.
static bool areDistinct(const Value &A, const Value &B, const Function &F) {
  if (A.Is != B.Is || A.Is != Value::Kind::Source)
    return A.Is == Value::Kind::Link && B.Is == A.Is && A.To != B.To;
  const Expr *First = F.instantiationsOf(A.E)[0].Bare;
  const Expr *Second = F.instantiationsOf(B.E)[0].Bare;
  if (isa<MemberExpr>(First) && isa<MemberExpr>(Second))
    return namedValue(First) != namedValue(Second);
  auto IndexOf = [](const Expr *Element) {
    const auto *Index = cast<Expr>(llvm::to_vector(Element->children()).back());
    return isa<MemberExpr>(Element) ? nullptr
                                    : dyn_cast<IntegerLiteral>(bare(Index));
  };
  return IndexOf(First) && IndexOf(Second) &&
         !llvm::APInt::isSameValue(IndexOf(First)->getValue(),
                                   IndexOf(Second)->getValue());
}

/// Whether the work of \p Base for the saved call can precede \p Call.
static bool canSkipSavedCall(const BaseCase &Base, const Op &Call,
                             const Plan &P) {
  Effects Testing = P.F.effectsOf(Base.GoesOn.E);
  if (!Testing.Reads.empty() || Testing.MayTrap || Base.Ops.back().Operand)
    return false;
  if (Base.Ops.front().Is == Kind::Store)
    return areDistinct(Call.Arguments.back(), Call.Saved.lookup(P.Added[0]),
                       P.F);
  return Base.Ops.front().Is != Kind::Defer || isOutdone(Base, Call, P);
}

/// The call that ends \p Ops saves the arguments of another, if that goes on.
static void guardSavedCall(Block &Ops, const std::optional<BaseCase> &Base,
                           const Plan &P) {
  Op &Call = Ops.back();
  const CallSite &Site = *Call.SavedSite;
  if (Base && canSkipSavedCall(*Base, Call, P))
    Call.Operand = testAt(Site, *Base, P);
  if (Call.Operand && Base->Ops.front().Is == Kind::Store)
    Ops.splice(std::prev(Ops.end()),
               workOf(*Base, Call.Saved.lookup(P.Added[0])));
  if (!Call.Operand && endsAtNulls(Site, P))
    Call.Operand = {.Is = Value::Kind::AnyPointer, .Site = &Site};
}

/// The last call of a loop over a range needs no frame, if nothing follows.
static void guardLastElement(Op &Call) {
  const Op &Head = Call.Next->Ops.front();
  if (Head.Is == Kind::If && Head.Operand.Is == Value::Kind::More &&
      Head.Operand.Negated && Head.then().front().Is == Kind::Return &&
      !Head.then().front().Operand && Call.Held.empty())
    Call.Operand = Head.Operand.negated();
}

/// Collects the blocks that end in a call which may pass null to \p Base.
/// \p Tested is the pointer that has just been found not to be null, if any.
static void findUntestedCalls(Block &Ops, const Expr *Tested,
                              const BaseCase &Base, const Function &F,
                              SmallVectorImpl<Block *> &Found) {
  for (Op &Each : Ops) {
    if (Each.Is == Kind::Call || Each.Is == Kind::TailCall) {
      const Expr *Given =
          Each.Site->Arguments[Base.Pointer->getFunctionScopeIndex()];
      if (!Tested || identityOf(Tested, F) != identityOf(Given, F) ||
          !hasRepeatableArguments(*Each.Site, F))
        Found.push_back(&Ops);
    }
    auto [Pointer, IfSet] = Each.Is == Kind::If
                                ? pointerTestedBy(Each.Operand, F)
                                : std::pair<const Expr *, bool>();
    for (Op::Arm &Arm : Each.Arms)
      findUntestedCalls(Arm.Ops,
                        IfSet == (&Arm.Ops == &Each.then()) ? Pointer : nullptr,
                        Base, F, Found);
    for (auto &Exit : Each.Exits)
      findUntestedCalls(Exit.second, nullptr, Base, F, Found);
    bool Remains = Pointer && !IfSet && !completes(Each.then()) &&
                   Each.otherwise().empty();
    Tested = Remains ? Pointer : nullptr;
  }
}

/// Makes the call that ends \p Ops only if it gets past \p Base.
static void testBeforeCall(Block &Ops, const BaseCase &Base, const Plan &P) {
  Op &Call = Ops.back();
  Op If{Kind::If, Call.Anchor, testAt(*Call.Site, Base, P)};
  If.Arms.resize(2);
  If.then().splice(If.then().end(), Ops, std::prev(Ops.end()));
  Ops.push_back(std::move(If));
  Ops.splice(Ops.end(), workOf(Base, Call.Arguments.back()));
  Value Result = Base.Ops.back().Operand;
  if (Call.Is == Kind::TailCall)
    return Ops.push_back({Kind::Return, nullptr, Result});
  if (Call.Target)
    Ops.push_back({Kind::SetResult, nullptr, Result});
  Ops.push_back({.Is = Kind::Jump, .Next = Call.Next});
}

/// Moves the test out of the steps, so that it is made only once.
static void peel(BaseCase &Base, Plan &P) {
  Op &If = P.Prologue.emplace_back(
      Op{Kind::If, Base.If->Anchor, Base.GoesOn.negated()});
  If.Arms.resize(2);
  If.then() = Base.Ops;
  // The result starts as null.
  If.then().remove_if([](const Op &Each) { return Each.Is == Kind::Store; });
  If.then().back().Is = Kind::Exit;
  Block &Entry = P.Steps.front().Ops;
  if (Base.GoesOn.Negated == Base.If->Operand.Negated) {
    if (!completes(Base.If->then()))
      Entry.erase(std::next(Base.If), Entry.end());
    Entry.splice(std::next(Base.If), Base.If->then());
  }
  Entry.erase(Base.If);
}

static void testNullChildren(BaseCase &Base, Plan &P) {
  const Function &F = P.F;
  SmallVector<Block *, 4> Untested;
  for (Step &Each : P.Steps)
    findUntestedCalls(Each.Ops, nullptr, Base, F, Untested);
  bool Reenters = false;
  forEachOp(P,
            [&](const Op &Each) { Reenters |= Each.Next == &P.Steps.front(); });
  size_t Kinds = P.resumePoints().size();
  // The tests would make the code for frames with a tag much longer.
  bool IsWorthIt = branches(F) && (Kinds == 1 || F.unit().HasInlineStack);
  auto CanTest = [&](const Block *Ops) {
    return bool(testAt(*Ops->back().Site, Base, P));
  };
  if (!Kinds || Reenters || Base.Ops.front().Is == Kind::Defer ||
      (!Untested.empty() && !IsWorthIt) || !llvm::all_of(Untested, CanTest))
    return;
  for (Block *Ops : Untested)
    testBeforeCall(*Ops, Base, P);
  peel(Base, P);
}

void testBaseCasesEarly(Plan &P, Verdict &) {
  std::optional<BaseCase> Base = findBaseCase(P);
  if (Base && Base->Pointer)
    testNullChildren(*Base, P);
  forEachBlock(P, [&](Block &Ops) {
    if (Ops.empty() || Ops.back().Is != Kind::Call)
      return;
    if (Ops.back().SavedSite)
      guardSavedCall(Ops, Base, P);
    else
      guardLastElement(Ops.back());
  });
}

} // namespace clang::unrecurse
