// The part of BlockWriter that assigns all parameters at once for the next
// call. It uses a temporary only where no order of the assignments would do.
#include "matchers/ast/Types.h"
#include "matchers/function/Parameters.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/passes/Liveness.h"
#include "rewriters/emit/BlockWriter.h"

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

/// Whether something other than its own next value reads the parameter \p V.
/// Otherwise compilers warn that `++n` only sets it.
static bool isReadElsewhere(const Variable &V, const Plan &P) {
  const Function &F = P.F;
  llvm::SmallPtrSet<const Stmt *, 4> NextValues;
  for (const CallSite &Site : F.sites())
    for (auto [Index, Argument] : llvm::enumerate(Site.Arguments))
      if (&P.parameterFor(Site, Index) == &V)
        NextValues.insert(bare(Argument));
  bool Found = false;
  walkEvaluated(F.body(), [&](const Stmt *S) {
    if (NextValues.contains(S))
      return false;
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    Found |= Ref && Ref->getDecl() == V.Decl &&
             !P.Text.isOptional(Ref->getLocation()) &&
             F.instantiationsOf(Ref)[0].Full->isPRValue();
    return !Found;
  });
  return Found;
}

/// Whether `To = E` is built-in arithmetic in the type of \p To, so that the
/// compound operator converts and warns alike.
static bool staysInType(const BinaryOperator *E, const Variable &To,
                        const Function &F) {
  auto IsPlain = [&](QualType T) {
    return (T->isPointerType() || (T->isBuiltinType() && T->isRealType())) &&
           !T.isVolatileQualified() &&
           F.unit().Configs.variationOf(T) == Configurations::Variation::None;
  };
  return (E->isAdditiveOp() || E->isMultiplicativeOp() || E->isShiftOp() ||
          E->isBitwiseOp()) &&
         F.holdsFor(E->getLHS(), IsPlain) && F.holdsFor(E->getRHS(), IsPlain) &&
         llvm::all_of(F.instantiationsOf(E), [&](const InstantiatedExpr &Each) {
           return llvm::any_of(Each.Bare->children(), [&](const Stmt *Side) {
             const Expr *Operand = bare(cast<Expr>(Side));
             const VarDecl *Var = variableOf(Operand);
             return Var && Var->getLocation() == To.Decl->getLocation() &&
                    isSameUnqualified(Operand->getType(), Each.Bare->getType());
           });
         });
}

/// Whether the operators in \p E bind alike in every configuration.
static bool isFreeOfMacros(const Expr *E, const Plan &P) {
  return !P.F.variants().anyIn(P.Text.extentOf(E->getSourceRange())) &&
         !findNode(E, [](const Stmt *S) {
           return S->getBeginLoc().isMacroID() || S->getEndLoc().isMacroID();
         });
}

/// The operand of \p E other than \p To, cut from its \p Text. Empty if \p To
/// is not on a side that a compound assignment can stand for.
static StringRef otherOperand(const BinaryOperator *E, StringRef Text,
                              const Variable &To, FunctionEmitter &FE) {
  std::string Place = FE.Print.place(To);
  auto Trim = [&]() -> StringRef & { return Text = Text.trim(' '); };
  if (variableOf(E->getLHS()) == To.Decl)
    return Text.consume_front(Place) && Trim().consume_front(E->getOpcodeStr())
               ? Trim()
               : StringRef();
  bool Commutes = !E->getType()->isFloatingType() &&
                  (E->isBitwiseOp() ||
                   llvm::is_contained({BO_Add, BO_Mul}, E->getOpcode()));
  return Commutes && Text.consume_back(Place) &&
                 Trim().consume_back(E->getOpcodeStr())
             ? Trim()
             : StringRef();
}

/// `--n` or `n /= 2`, if that means the same as assigning \p Text to \p To for
/// \p Call. Empty otherwise.
static std::string compoundAssignment(const Op &Call, const Variable &To,
                                      StringRef Text, FunctionEmitter &FE) {
  if (To.From == Origin::Added && To.Storage == StorageKind::Value) {
    int Offset = Call.Arguments.back().Offset;
    return Offset == 1 ? "++" + FE.Print.place(To)
                       : FE.Print.place(To) + " += " + std::to_string(Offset);
  }
  const BinaryOperator *E = nullptr;
  for (auto [Index, From] : llvm::enumerate(Call.Arguments))
    if (&FE.P.parameterFor(*Call.Site, Index) == &To)
      E = dyn_cast_or_null<BinaryOperator>(bare(From.E));
  if (!E || To.Storage != StorageKind::Value || !staysInType(E, To, FE.F) ||
      !isFreeOfMacros(E, FE.P) || !isReadElsewhere(To, FE.P))
    return "";
  std::string Other = otherOperand(E, Text, To, FE).str();
  std::string Operator = E->getOpcodeStr().str();
  if (Other == "1" && E->isAdditiveOp() && !E->getType()->isFloatingType())
    return Operator + Operator + FE.Print.place(To);
  return Other.empty() ? ""
                       : FE.Print.place(To) + " " + Operator + "= " + Other;
}

SmallVector<BlockWriter::Assignment, 4>
BlockWriter::assignmentsOf(const Op &Call, bool Changed) {
  SmallVector<Assignment, 4> All;
  if (Call.Object && !(Changed && Call.Object.V == P.Object))
    All.push_back(
        {P.Object, FE.Print.objectPointer(Call.Object, Call.Site->Arrow),
         usesOf(Call.Object, FE.P), isPure(Call.Object, FE.F), false});
  for (auto [Index, From] : llvm::enumerate(Call.Arguments)) {
    const Variable &To = P.parameterFor(*Call.Site, Index);
    // The frame takes the caller's object, so the callee needs its own.
    bool PassedOn = From.E && To.Decl &&
                    passedVariable(FE.F, *Call.Site, Index) == To.Decl &&
                    !(To.Moves && Call.Live.contains(&To));
    if (!From || To.BlockLocal || (Changed && PassedOn) ||
        (To.From == Origin::Added && From.V == &To && !From.Offset))
      continue;
    Assignment Each{&To, "", usesOf(From, FE.P), isPure(From, FE.F), false};
    if (FE.Name.of(To).empty() && (From.V || (Each.Pure && Each.Uses.empty())))
      continue;
    Each.From = FE.Declare.assignable(To, From);
    Each.Nested = From.E && To.Storage == StorageKind::Value &&
                  Each.Uses.contains(&To) && !FE.F.isPlain(To.Decl) &&
                  ownedType(To.Decl->getType()).isNull() &&
                  !bare(From.E)->isPRValue();
    // `n = n--` would change n twice at once.
    if (Changed && From.E && To.Decl && To.Storage == StorageKind::Value &&
        isReassigned(To.Decl, From.E)) {
      auto IsCheap = [](QualType T) {
        return T->isScalarType() || isStdHandle(T);
      };
      Each.InPlace = stepsInPlace(From.E, To.Decl) &&
                     FE.F.holdsFor(To.Decl, IsCheap) &&
                     !P.Evaluated.contains(bare(From.E));
      Each.Nested |= !Each.InPlace;
    }
    All.push_back(std::move(Each));
  }
  return All;
}

std::string BlockWriter::assign(const Assignment &Each) {
  if (FE.Name.of(*Each.To).empty())
    return "(void)(" + Each.From + ");\n";
  if (Each.InPlace)
    return Each.From + ";\n";
  std::string Place = FE.Print.place(*Each.To);
  return Place == Each.From ? "" : Place + " = " + Each.From + ";\n";
}

std::string BlockWriter::assignParameters(const Op &Call, const Variables &Kept,
                                          StringRef Between) {
  SmallVector<Assignment, 4> Left = assignmentsOf(Call, true);
  bool AnyOrder =
      llvm::all_of(Left, [](const Assignment &Each) { return Each.Pure; });
  auto IsFree = [&](const Assignment &Each) {
    return !Each.Nested && !Kept.contains(Each.To) &&
           llvm::none_of(Left, [&](const Assignment &Other) {
             return &Other != &Each && Other.Uses.contains(Each.To);
           });
  };
  std::string First;
  std::string Last;
  while (!Left.empty()) {
    Assignment *Next = AnyOrder ? llvm::find_if(Left, IsFree) : Left.begin();
    if (Next != Left.end() && IsFree(*Next)) {
      std::string Short = compoundAssignment(Call, *Next->To, Next->From, FE);
      First += Short.empty() ? assign(*Next) : Short + ";\n";
    } else {
      Next = Left.begin();
      const Variable &To = *Next->To;
      std::string Name = FE.Name.fresh("next" + upperCamel(FE.Name.of(To)));
      First += FE.Declare.storage(To, Name) + " = " + Next->From + ";\n";
      bool Moves = To.Decl && To.Storage == StorageKind::Value &&
                   !FE.F.isPlain(To.Decl) &&
                   !To.Decl->getType().getNonReferenceType()->isScalarType();
      Next->From = Moves ? FE.moved(Name) : Name;
      Next->InPlace = false;
      Last += assign(*Next);
      Declared = true;
    }
    Left.erase(Next);
  }
  return First + Between.str() + Last;
}

} // namespace clang::unrecurse
