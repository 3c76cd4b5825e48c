#include "rewriters/emit/Assignments.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Parameters.h"
#include "matchers/lowering/Liveness.h"
#include "matchers/lowering/NameHints.h"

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

SmallVector<Assignment, 4> assignmentsOf(FunctionEmitter &FE, const Op &Call,
                                         bool Changed) {
  SmallVector<Assignment, 4> All;
  if (Call.Object && !(Changed && Call.Object.V == FE.P.Object))
    All.push_back(
        {FE.P.Object, FE.Print.objectPointer(Call.Object, Call.Site->Arrow),
         usesOf(Call.Object, FE.P), isPure(Call.Object, FE.F), false});
  for (auto [Index, From] : llvm::enumerate(Call.Arguments)) {
    const Variable &To = FE.P.parameterFor(*Call.Site, Index);
    bool PassedOn =
        From.E && passedVariable(FE.F, *Call.Site, Index) == To.Decl;
    if (To.BlockLocal || (Changed && PassedOn))
      continue;
    Assignment Each{&To, "", usesOf(From, FE.P), isPure(From, FE.F), false};
    if (FE.Name.of(To).empty() && (From.V || (Each.Pure && Each.Uses.empty())))
      continue;
    Each.From = FE.Declare.assignable(To, From);
    Each.Nested = From.E && To.Storage == Variable::StorageKind::Value &&
                  Each.Uses.contains(&To) && !FE.F.isPlain(To.Decl) &&
                  ownedType(To.Decl->getType()).isNull() &&
                  !bare(From.E)->isPRValue();
    // `n = n--` would change n twice at once.
    if (Changed && From.E && To.Storage == Variable::StorageKind::Value &&
        isReassigned(To.Decl, From.E)) {
      Each.InPlace = stepsInPlace(From.E, To.Decl) &&
                     FE.F.holdsFor(To.Decl,
                                   [](QualType T) {
                                     return T->isScalarType() || isStdHandle(T);
                                   }) &&
                     !FE.P.Evaluated.contains(bare(From.E));
      Each.Nested |= !Each.InPlace;
    }
    All.push_back(std::move(Each));
  }
  return All;
}

static std::string assign(FunctionEmitter &FE, const Assignment &Each) {
  if (FE.Name.of(*Each.To).empty())
    return "(void)(" + Each.From + ");\n";
  if (Each.InPlace)
    return Each.From + ";\n";
  std::string Place = FE.Print.place(*Each.To);
  return Place == Each.From ? "" : Place + " = " + Each.From + ";\n";
}

std::string assignParameters(FunctionEmitter &FE, const Op &Call,
                             bool &Declares, const Variable *Ending,
                             StringRef Between) {
  SmallVector<Assignment, 4> Left = assignmentsOf(FE, Call, true);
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
      First += assign(FE, *Next);
    } else {
      Next = Left.begin();
      const Variable &To = *Next->To;
      std::string Name = FE.Name.fresh("next" + upperCamel(FE.Name.of(To)));
      First += FE.Declare.storage(To, Name) + " = " + Next->From + ";\n";
      bool Moves = To.Decl && To.Storage == Variable::StorageKind::Value &&
                   !FE.F.isPlain(To.Decl);
      Next->From = Moves ? FE.moved(Name) : Name;
      Next->InPlace = false;
      Last += assign(FE, *Next);
      Declares = true;
    }
    Left.erase(Next);
  }
  return First + Between.str() + Last;
}

} // namespace clang::unrecurse
