#include "rewriters/Assignments.h"
#include "matchers/Parameters.h"
#include "matchers/Types.h"
#include "matchers/steps/Hints.h"
#include "matchers/steps/Storage.h"

namespace clang::unrecurse {

static bool isPure(const Value &From, const Function &F) {
  return !From.E || (F.parent(From.E) ? F.effectsOf(From.E).isPure()
                                      : !From.E->HasSideEffects(F.context()));
}

/// Whether \p E is `++x`, `x += y` or the like, and so has the new value of x.
static bool stepsInPlace(const Expr *E, const VarDecl *Var) {
  E = bare(E);
  const Expr *Changed = nullptr;
  if (const auto *Unary = dyn_cast<UnaryOperator>(E);
      Unary && Unary->isPrefix())
    Changed = Unary->getSubExpr();
  else if (const auto *Binary = dyn_cast<BinaryOperator>(E);
           Binary && Binary->isAssignmentOp())
    Changed = Binary->getLHS();
  else if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E);
           Operator && Operator->getNumArgs() == 1 &&
           llvm::is_contained({OO_PlusPlus, OO_MinusMinus},
                              Operator->getOperator()))
    Changed = Operator->getArg(0);
  return Changed && variableOf(Changed) == Var;
}

SmallVector<Assignment, 4> assignmentsOf(Draft &D, const Op &Call,
                                         bool Changed) {
  SmallVector<Assignment, 4> All;
  if (Call.Object && !(Changed && Call.Object.V == D.P.Object))
    All.push_back({D.P.Object,
                   D.Spell.objectPointer(Call.Object, Call.Site->Arrow),
                   usesOf(Call.Object, D.P), isPure(Call.Object, D.F), false});
  for (auto [Index, From] : llvm::enumerate(Call.Arguments)) {
    const Variable &To = D.P.parameterFor(*Call.Site, Index);
    bool PassedOn = From.E && passedVariable(D.F, *Call.Site, Index) == To.Decl;
    if (To.Native || (Changed && PassedOn))
      continue;
    Assignment Each{&To, "", usesOf(From, D.P), isPure(From, D.F), false};
    if (D.Name.of(To).empty() && (From.V || (Each.Pure && Each.Uses.empty())))
      continue;
    Each.From = D.Declare.assignable(To, From);
    Each.Nested = From.E && To.Holds == Variable::Holding::Value &&
                  Each.Uses.contains(&To) && !D.F.isPlain(To.Decl) &&
                  ownedType(To.Decl->getType()).isNull() &&
                  !bare(From.E)->isPRValue();
    // `n = n--` would change n twice at once.
    if (Changed && From.E && To.Holds == Variable::Holding::Value &&
        isReassigned(To.Decl, From.E)) {
      Each.InPlace = stepsInPlace(From.E, To.Decl) &&
                     D.F.holdsFor(To.Decl,
                                  [](QualType T) {
                                    return T->isScalarType() || isStdHandle(T);
                                  }) &&
                     !D.P.Evaluated.contains(bare(From.E));
      Each.Nested |= !Each.InPlace;
    }
    All.push_back(std::move(Each));
  }
  return All;
}

static std::string assign(Draft &D, const Assignment &Each) {
  if (D.Name.of(*Each.To).empty())
    return "(void)(" + Each.From + ");\n";
  if (Each.InPlace)
    return Each.From + ";\n";
  std::string Place = D.Spell.place(*Each.To);
  return Place == Each.From ? "" : Place + " = " + Each.From + ";\n";
}

std::string assignParameters(Draft &D, const Op &Call, bool &Declares,
                             const Variable *Ending, StringRef Between) {
  SmallVector<Assignment, 4> Left = assignmentsOf(D, Call, true);
  bool AnyOrder =
      llvm::all_of(Left, [](const Assignment &Each) { return Each.Pure; });
  auto IsFree = [&](const Assignment &Each) {
    return !Each.Nested && Each.To != Ending &&
           llvm::none_of(Left, [&](const Assignment &Other) {
             return &Other != &Each && Other.Uses.contains(Each.To);
           });
  };
  std::string First;
  std::string Last;
  while (!Left.empty()) {
    Assignment *Next = AnyOrder ? llvm::find_if(Left, IsFree) : Left.begin();
    if (Next != Left.end() && IsFree(*Next)) {
      First += assign(D, *Next);
    } else {
      Next = Left.begin();
      const Variable &To = *Next->To;
      std::string Name = D.Name.fresh("next" + upperCamel(D.Name.of(To)));
      First += D.Declare.storage(To, Name) + " = " + Next->From + ";\n";
      bool Moves = To.Decl && To.Holds == Variable::Holding::Value &&
                   !D.F.isPlain(To.Decl);
      Next->From = Moves ? D.moved(Name) : Name;
      Next->InPlace = false;
      Last += assign(D, *Next);
      Declares = true;
    }
    Left.erase(Next);
  }
  return First + Between.str() + Last;
}

} // namespace clang::unrecurse
