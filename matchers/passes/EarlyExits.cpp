// A search passes one kind of result up through all its callers, and goes on
// after the other. The first kind can leave the whole recursion at once. The
// second is then the only one that a call returns, so its tests fold away.
//
//   if (t->key == key)                       if (t->key == key)
//     return t;                                exit t;
//   if (Tree *found = find(t->left))   ->    find(t->left);
//     return found;                          find(t->right);
//   return find(t->right);
//
// Right if the result to go on with is one constant, and each continuation
// returns any other as it is, with no effect on the way.
#include "matchers/ast/Types.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/passes/Facts.h"
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

static SmallVector<Op *, 8> allOf(Kind Is, Plan &P) {
  SmallVector<Op *, 8> Found;
  forEachOp(P, [&](Op &Each) {
    if (Each.Is == Is)
      Found.push_back(&Each);
  });
  return Found;
}

bool dropEmptyContinuations(Plan &P) {
  bool Changed = false;
  for (Op *Call : allOf(Kind::Call, P)) {
    Facts Known(P, {.IsResult = true});
    const Op *Return = Known.followToReturn(Call->Next->Ops);
    if (!Return || !Call->Held.empty() || Call->SavedSite ||
        (Return->Operand && !Known.of(Return->Operand).IsResult))
      continue;
    Call->Is = Kind::TailCall;
    Call->Next = nullptr;
    Call->Target = nullptr;
    Changed = true;
  }
  return Changed;
}

/// The constants that the function may return; none if it may return others.
static SmallVector<Constant, 2> findResults(Plan &P) {
  const Function &F = P.F;
  SmallVector<Constant, 2> Found;
  auto Add = [&](Constant Number) {
    if (!llvm::is_contained(Found, Number))
      Found.push_back(Number);
    return true;
  };
  llvm::SmallPtrSet<const Variable *, 4> Visited;
  auto Collect = [&](auto &Self, const Value &Given) -> bool {
    if (Fact Known = Facts(P).of(Given); Known.About)
      return Add(*Known.About);
    const Variable *V = P.variableIn(Given);
    if (!V)
      return Given.E && !Given.E->isInstantiationDependent() &&
             bare(Given.E)->isKnownToHaveBooleanValue() && Add({0}) && Add({1});
    if (V->From == Variable::Origin::Result || !Visited.insert(V).second)
      return true;
    bool All = V->From != Variable::Origin::Parameter &&
               (!V->Decl ||
                (V->Decl->hasLocalStorage() && !F.usesOf(V->Decl).Modified)) &&
               !V->Type.isNull() &&
               isSameUnqualified(V->Type, F.decl()->getReturnType()) &&
               !(V->Decl && V->Decl->getType()->isReferenceType());
    for (const Op *Each : allOf(Kind::Initialize, P))
      All &= Each->Target != V || Self(Self, Each->Operand);
    return All;
  };
  if (!llvm::all_of(allOf(Kind::Return, P), [&](const Op *Return) {
        return Collect(Collect, Return->Operand);
      }))
    Found.clear();
  return Found;
}

/// Whether each of the \p Results is 0 or 1, as that of a predicate in C.
static bool areTruthValues(ArrayRef<Constant> Results, const Function &F) {
  auto IsTruth = [](Constant Each) {
    return Each == Constant{0} || Each == Constant{1};
  };
  return F.holdsForResult([](QualType T) { return T->isBooleanType(); }) ||
         (F.decl()->getReturnType()->isIntegerType() && !Results.empty() &&
          llvm::all_of(Results, IsTruth));
}

namespace {

class EarlyExits {
public:
  explicit EarlyExits(Plan &P)
      : P(P), Results(findResults(P)), IsTruth(areTruthValues(Results, P.F)) {}

  /// Returns whether some constant is neutral.
  bool chooseNeutral() {
    SmallVector<Value, 8> Candidates;
    for (const Op *Return : allOf(Kind::Return, P))
      Candidates.push_back(Return->Operand);
    if (llvm::any_of(Candidates, [](const Value &Each) { return !Each; }))
      return false;
    if (IsTruth)
      Candidates = {Value::truth(false), Value::truth(true)};
    else if (P.F.decl()->getReturnType()->isPointerType())
      Candidates.push_back({Value::Kind::Null});
    for (const Value &Each : Candidates)
      if (std::optional<Constant> Number = constantOf(Each);
          Number && passesUpAllBut(*Number)) {
        Neutral = *Number;
        P.Neutral = Each;
        return true;
      }
    return false;
  }

  /// Folds the tests of results in \p Ops, and turns returns into exits.
  void fold(Block &Ops, Facts &Known) {
    for (auto At = Ops.begin(); At != Ops.end();) {
      if (std::optional<bool> Holds = decide(*At, Known)) {
        Block &Arm = *Holds ? At->then() : At->otherwise();
        if (!completes(Arm))
          Ops.erase(std::next(At), Ops.end());
        Ops.splice(std::next(At), Arm);
        At = Ops.erase(At);
      } else if (At->Is == Kind::Return) {
        return foldReturn(Ops, Known);
      } else {
        Known.update(*At);
        foldParts(*At++, Known);
      }
    }
  }

  Facts factsOnEntry() const { return Facts(P, {Neutral}); }

private:
  /// The constant that \p Given is, if the result type keeps it as it is.
  std::optional<Constant> constantOf(const Value &Given) const {
    std::optional<Constant> Number = Facts(P).of(Given).About;
    QualType Result = P.F.decl()->getReturnType();
    if (!Number || Given.Is != Value::Kind::Source)
      return Number;
    bool Fits =
        Number->Enumerator
            ? Number->Enumerator->getDeclContext() == Result->getAsEnumDecl()
            : Number->Number >= 0 || Result->isSignedIntegerType();
    return Fits && !bare(Given.E)->getType()->isFloatingType() ? Number
                                                               : std::nullopt;
  }

  /// The only result besides \p Number, if there is just one.
  std::optional<Constant> otherThan(Constant Number) const {
    if (IsTruth)
      return Constant{!Number.Number};
    if (Results.size() != 2 || !llvm::is_contained(Results, Number))
      return std::nullopt;
    Constant Other = Results[Results[0] == Number];
    bool Survives = Other.Enumerator || Other.Number >= 0 ||
                    P.F.decl()->getReturnType()->isSignedIntegerType();
    return Survives && Fact{Other}.equals(Number) == false
               ? std::optional(Other)
               : std::nullopt;
  }

  bool passesUpAllBut(Constant Number) const {
    std::optional<Constant> Other = otherThan(Number);
    Fact Received{Other.value_or(Number), bool(Other), true};
    return llvm::all_of(allOf(Kind::Call, P), [&](const Op *Call) {
      Facts Known(P, Received);
      const Op *Return = Known.followToReturn(Call->Next->Ops);
      Fact Given = Return ? Known.of(Return->Operand) : Fact();
      return Other ? Given.equals(*Other) == true : Given.IsResult;
    });
  }

  /// Only tests of locals are folded, and not those that the user repeats.
  std::optional<bool> decide(const Op &If, const Facts &Known) const {
    if (If.Is != Kind::If || If.Constexpr ||
        llvm::none_of(usesOf(If.Operand, P), [&](const Variable *V) {
          return V->From != Variable::Origin::Parameter &&
                 (!V->Decl || (V->Source && P.F.containsSite(V->Source)) ||
                  isSameUnqualified(V->Decl->getType(),
                                    P.F.decl()->getReturnType()));
        }))
      return std::nullopt;
    return Known.truthOf(If.Operand);
  }

  void foldParts(Op &Single, Facts &Known) {
    for (auto &Exit : Single.Exits) {
      Facts Inner = Known;
      fold(Exit.second, Inner);
    }
    std::optional<Facts> After;
    for (Op::Arm &Arm : Single.Arms) {
      Facts Inner = Known;
      if (Single.Is == Kind::If)
        Inner.assume(Single.Operand, &Arm.Ops == &Single.then());
      fold(Arm.Ops, Inner);
      if (completes(Arm.Ops) && After)
        After->intersect(Inner);
      else if (completes(Arm.Ops))
        After = Inner;
    }
    Known = After.value_or(Known);
  }

  bool isNeverNull(const Value &Given) const {
    const Expr *E = Given.Is == Value::Kind::Source ? bare(Given.E) : nullptr;
    const auto *Address = dyn_cast_or_null<UnaryOperator>(E);
    return P.F.decl()->getReturnType()->isPointerType() &&
           (isa_and_nonnull<CXXThisExpr>(E) ||
            (Address && Address->getOpcode() == UO_AddrOf &&
             isa<DeclRefExpr, MemberExpr>(bare(Address->getSubExpr())) &&
             !E->isTypeDependent()));
  }

  /// Whether the value that \p Return gives is neutral; none if only a test at
  /// run time can tell.
  std::optional<bool> isNeutral(const Op &Return, const Facts &Known) const {
    Fact Given = Known.of(Return.Operand);
    if (isNeverNull(Return.Operand))
      return false;
    if (!IsTruth)
      return Facts(P).of(Return.Operand).About && !constantOf(Return.Operand)
                 ? std::nullopt
                 : Given.equals(Neutral);
    std::optional<bool> Holds = Known.truthOf(Return.Operand);
    return Holds ? std::optional(*Holds == Neutral.Number) : std::nullopt;
  }

  /// A variable of the result's type that has the value of \p Return.
  const Variable &resultOf(Block &Ops) {
    Op &Return = Ops.back();
    QualType Result = P.F.decl()->getReturnType();
    const Variable *Named = P.variableIn(Return.Operand);
    if (Named && Named->Storage == Variable::StorageKind::Value &&
        !Named->Type.isNull() && isSameUnqualified(Named->Type, Result) &&
        !Named->Type.isVolatileQualified())
      return *Named;
    Variable &V = P.Vars.emplace_back();
    V.From = Variable::Origin::Operand;
    V.Hint = "result";
    holdType(V, Result, P.F);
    Ops.insert(std::prev(Ops.end()),
               {Kind::Initialize, Return.Anchor, Return.Operand, &V});
    return V;
  }

  /// A condition may choose another conversion of a class than a `return` does.
  bool canBeCondition(const Value &Returned) const {
    return !Returned.E ||
           llvm::none_of(P.F.instantiationsOf(Returned.E),
                         [](const auto &Each) {
                           return isa<InitListExpr>(Each.Bare) ||
                                  Each.Bare->getType()->isRecordType();
                         });
  }

  /// `if (result != neutral) exit result;` before the last operation.
  void exitUnlessNeutral(Block &Ops) {
    Op If{Kind::If, Ops.back().Anchor, Ops.back().Operand};
    Value Result = P.Neutral.negated();
    if (!IsTruth) {
      Result = If.Operand = Value::of(&resultOf(Ops));
      if (Neutral != Constant())
        If.Operand = {Value::Kind::Differs, P.Neutral.E, Result.V};
    } else {
      if (!canBeCondition(If.Operand))
        If.Operand = Value::of(&resultOf(Ops));
      if (Neutral.Number)
        If.Operand = If.Operand.negated();
    }
    If.Arms.resize(2);
    If.then().push_back({Kind::Exit, nullptr, Result});
    Ops.insert(std::prev(Ops.end()), std::move(If));
  }

  void foldReturn(Block &Ops, const Facts &Known) {
    std::optional<bool> IsNeutral = isNeutral(Ops.back(), Known);
    if (IsNeutral == false) {
      Ops.back().Is = Kind::Exit;
      return;
    }
    if (!IsNeutral)
      exitUnlessNeutral(Ops);
    Ops.back().Operand = {};
  }

  Plan &P;
  SmallVector<Constant, 2> Results;
  bool IsTruth;
  Constant Neutral;
};

} // namespace

/// Drops the copies that nothing reads any more. Returns whether it did.
static bool dropDeadCopies(Plan &P) {
  llvm::DenseSet<const Op *> Dead = findDeadStores(P);
  Variables Used;
  for (const Step &Each : P.Steps)
    Used.set_union(usesOf(Each.Ops, P));
  auto IsNeedless = [&](const Op &Each) {
    if (Each.Is == Kind::Receive)
      return !Used.contains(Each.Target) && !Each.Target->NeedsDestructor;
    auto [Target, From] = copyIn(Each, P);
    if (!Target)
      return false;
    bool IsTrivial = !From || P.variableIn(From) || Facts(P).of(From).About ||
                     (Target->Moves && From.E && !P.F.containsSite(From.E) &&
                      isNullValue(From.E, P.F.context()));
    return Dead.contains(&Each) && IsTrivial && !Target->BlockLocal &&
           !Target->NeedsDestructor && !Target->Pinned &&
           (!Target->Moves || !P.variableIn(From)) &&
           Target->Storage != Variable::StorageKind::Slot &&
           !(Target->Decl && (!Target->Decl->hasLocalStorage() ||
                              Target->Decl->getType().isVolatileQualified())) &&
           (Each.Is != Kind::Initialize || !Used.contains(Target));
  };
  size_t Removed = 0;
  forEachBlock(P, [&](Block &Ops) { Removed += Ops.remove_if(IsNeedless); });
  for (Op *Call : allOf(Kind::Call, P))
    if (!hasOp(Call->Next->Ops, Kind::Receive))
      Call->Target = nullptr;
  return Removed != 0;
}

/// A result that is still used is now a variable with the neutral value.
static void replaceResults(Plan &P) {
  for (Op *Receive : allOf(Kind::Receive, P)) {
    Receive->Is = Kind::Initialize;
    Receive->Operand = P.Neutral;
    Receive->Target->From = Variable::Origin::Operand;
  }
  for (Op *Call : allOf(Kind::Call, P))
    Call->Target = nullptr;
}

void addEarlyExits(Plan &P, Verdict &Outcome) {
  dropEmptyContinuations(P);
  mergeSteps(P, Outcome);
  bool IsScalar = P.F.holdsForResult([&](QualType T) {
    return T->isPointerType() ||
           (!T->isDependentType() && hasBuiltinEquality(T, P.F));
  });
  bool Receives = !allOf(Kind::Receive, P).empty();
  if (IsScalar && Receives)
    if (EarlyExits Exits(P); Exits.chooseNeutral()) {
      for (Step &Each : P.Steps) {
        Facts Known = Exits.factsOnEntry();
        Exits.fold(Each.Ops, Known);
      }
      replaceResults(P);
      mergeSteps(P, Outcome);
    }
  while (dropDeadCopies(P))
    mergeSteps(P, Outcome);
}

} // namespace clang::unrecurse
