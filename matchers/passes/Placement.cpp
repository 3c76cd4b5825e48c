// A variable that is not block-local moves to the top of the function or into a
// frame. These passes check that its alignment, attributes and type survive the
// move.
#include "matchers/configurations/Configurations.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/passes/Passes.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/DiagnosticSema.h"
#include "clang/Basic/TargetInfo.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

using StorageKind = Variable::StorageKind;

/// The types of the objects that \p V holds, in all instantiations.
static SmallVector<QualType, 2> typesHeldBy(const Variable &V,
                                            const Function &F) {
  SmallVector<QualType, 2> Types;
  if (V.Storage == StorageKind::Pointer || V.Storage == StorageKind::Closure)
    return Types;
  if (V.Decl) {
    for (const Function::InstantiatedVar &Each : F.instantiationsOf(V.Decl))
      if (!V.Binds || !Each.first->getType()->isReferenceType())
        Types.push_back(Each.first->getType().getNonReferenceType());
  } else if (!V.Type.isNull() && !V.Type->isDependentType()) {
    Types.push_back(V.Type);
  } else if (V.Source) {
    for (const InstantiatedExpr &Each : F.instantiationsOf(V.Source))
      if (!V.Binds || Each.Bare->isPRValue())
        Types.push_back(Each.Bare->getType());
  }
  llvm::erase_if(Types, [](QualType T) {
    return T->isDependentType() || T->isUndeducedType() ||
           T->isPlaceholderType() || T->isIncompleteType();
  });
  return Types;
}

/// Whether memory from the heap may be aligned too weakly for \p Bits.
static bool isOverAligned(unsigned Bits, const ASTContext &Ctx) {
  const TargetInfo &Target = Ctx.getTargetInfo();
  return Bits > (Ctx.getLangOpts().CPlusPlus
                     ? Target.getNewAlign()
                     : std::max(Target.getLongDoubleAlign(),
                                Target.getLongLongAlign()));
}

static void checkAlignment(Variable &V, ArrayRef<QualType> Types,
                           const ASTContext &Ctx) {
  unsigned Bits = V.Decl && V.Obstacle.empty() && !Types.empty() &&
                          !V.Decl->hasDependentAlignment()
                      ? V.Decl->getMaxAlignment()
                      : 0;
  for (QualType T : Types) {
    Bits = std::max(Bits, Ctx.getTypeAlign(T));
    // A template argument loses the attributes of its typedef.
    if (V.Storage == StorageKind::Slot &&
        Ctx.getTypeAlign(T) > Ctx.getTypeAlign(T.getCanonicalType()))
      V.Obstacle = "has its alignment from a typedef";
  }
  if (!isOverAligned(Bits, Ctx))
    return;
  if (!Ctx.getLangOpts().CPlusPlus)
    V.Obstacle = "needs a stricter alignment than malloc gives";
  // Before C++17, std::vector does not align its elements either.
  else if (!Ctx.getLangOpts().CPlusPlus17)
    V.Pinned |= V.Spilled;
}

static bool isRestricted(const CXXMethodDecl *Member) {
  return Member && Member->getAccess() != AS_public;
}

/// Why the support code cannot destroy a \p T or, with \p Moves, move it. Empty
/// if it can.
static StringRef restrictionOf(QualType T, bool Moves) {
  const CXXRecordDecl *Class =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Class || !(Class = Class->getDefinition()))
    return "";
  if (isRestricted(Class->getDestructor()))
    return "has a destructor that is not public";
  bool Hidden = llvm::any_of(Class->ctors(), [&](CXXConstructorDecl *Each) {
    return isRestricted(Each) &&
           (Class->hasMoveConstructor() ? Each->isMoveConstructor()
                                        : Each->isCopyConstructor());
  });
  return Moves && Hidden ? "has a move constructor that is not public" : "";
}

/// Whether Clang's thread-safety analysis follows \p V as a lock.
static bool isCheckedLock(const Variable &V, const ASTContext &Ctx) {
  const CXXRecordDecl *Class =
      V.Decl ? V.Decl->getType()->getAsCXXRecordDecl() : nullptr;
  return Class && Class->hasAttr<ScopedLockableAttr>() &&
         !Ctx.getDiagnostics().isIgnored(diag::warn_variable_requires_lock,
                                         V.Decl->getLocation());
}

static void checkResult(const Plan &P, Verdict &Outcome) {
  const ASTContext &Ctx = P.F.context();
  for (const FunctionDecl *Instance : P.F.instances()) {
    QualType T = Instance->getReturnType();
    if (T->isDependentType() || T->isUndeducedType() || T->isIncompleteType())
      continue;
    StringRef Why = restrictionOf(T, true);
    if (!Ctx.getLangOpts().CPlusPlus && P.RunBy == Runner::Shared &&
        isOverAligned(Ctx.getTypeAlign(T), Ctx))
      Why = "needs a stricter alignment than malloc gives";
    if (!Why.empty())
      Outcome.refuse(P.F.decl()->getLocation(),
                     "its result " + Why + ", so no frame can hold it");
  }
}

/// Whether a `#pragma pack` of its file is in force at the function.
static bool isUnderPack(const Plan &P) {
  StringRef Above = P.Text.buffer().take_front(
      P.Text.extentOf(P.F.body()->getSourceRange()).Begin);
  bool Packed = false;
  SmallVector<bool, 4> Pushed;
  for (StringRef Line : llvm::split(Above, '\n')) {
    auto Take = [&](StringRef Word) {
      return (Line = Line.ltrim()).consume_front(Word);
    };
    if (!Take("#") || !Take("pragma") || !Take("pack") || !Take("("))
      continue;
    if (Take("pop")) {
      Packed = !Pushed.empty() && Pushed.pop_back_val();
    } else if (Take("push")) {
      Pushed.push_back(Packed);
      Packed |= Take(",");
    } else if (!Take("show")) {
      Packed = !Take(")");
    }
  }
  return Packed;
}

/// Whether \p Var is an array whose length comes from its initializer, and may
/// differ in another configuration.
static bool hasVaryingLength(const VarDecl *Var, const Plan &P) {
  const TypeSourceInfo *Written = Var->getTypeSourceInfo();
  if (!Written || !Written->getType()->isIncompleteArrayType() ||
      isa<ParmVarDecl>(Var) || !Var->hasInit())
    return false;
  Span Whole = P.Text.extentOf(Var->getInit()->getSourceRange());
  const auto *List = dyn_cast<InitListExpr>(bare(Var->getInit()));
  return llvm::any_of(P.F.variants().Optional, [&](Span Each) {
    // A macro within a single scalar element cannot change the length.
    auto IsWithin = [&](const Expr *Element) {
      return P.Text.extentOf(Element->getSourceRange()).contains(Each) &&
             !Element->getType()->isArrayType();
    };
    return Whole.contains(Each.Begin) &&
           (!List || llvm::count_if(List->inits(), IsWithin) != 1);
  });
}

/// Refuses a variable whose declaration is only right where it was written.
static void checkMovedVariables(const Plan &P, Verdict &Outcome) {
  for (const Variable &V : P.Vars) {
    if (V.BlockLocal || !V.Decl)
      continue;
    if (P.F.unit().Configs.mayBeReference(V.Decl->getType()))
      Outcome.refuse(V.Decl->getLocation(),
                     "this variable is a reference in only some configurations",
                     "write its type out");
    if (hasVaryingLength(V.Decl, P))
      Outcome.refuse(V.Decl->getLocation(),
                     "the configuration decides the length of this array",
                     "write its bound out");
    if (mustStayConstant(V.Decl, P.F))
      Outcome.refuse(V.Decl->getLocation(),
                     "a constant shares its declaration with a variable that "
                     "moves into a frame",
                     "declare it on its own");
    if (V.Type.isNull() &&
        P.F.instantiationsOf(V.Decl).size() < P.F.instances().size())
      Outcome.refuse(V.Decl->getLocation(),
                     "the type of this value would be deduced outside its "
                     "'if constexpr'",
                     "move that branch into a function of its own");
  }
}

/// Gives an Obstacle to each variable that no frame can hold, and pins those
/// that only resident frames can align.
static void findObstacles(Plan &P, bool HasFrames) {
  for (Variable &V : P.Vars) {
    if (V.BlockLocal)
      continue;
    if (V.From == Variable::Origin::Local && V.Decl->hasLocalStorage() &&
        hasOtherAttribute(V.Decl))
      V.Obstacle = "has an attribute of its own";
    if (isCheckedLock(V, P.F.context()))
      V.Obstacle = "is a lock that -Wthread-safety follows only as a variable";
    SmallVector<QualType, 2> Types = typesHeldBy(V, P.F);
    if (HasFrames)
      checkAlignment(V, Types, P.F.context());
    for (QualType T : Types)
      if (StringRef Why = restrictionOf(T, !V.Decl && !V.Pinned);
          V.Storage == StorageKind::Slot && !Why.empty())
        V.Obstacle = Why;
  }
}

void checkPlacement(Plan &P, Verdict &Outcome) {
  bool HasFrames = P.RunBy == Runner::Shared;
  forEachOp(P, [&](const Op &Each) { HasFrames |= Each.Is == Op::Kind::Call; });
  findObstacles(P, HasFrames);
  if (HasFrames)
    checkResult(P, Outcome);
  // Spilled values are only copied to and from their frames, which packing does
  // not harm.
  if (HasFrames && (P.RunBy == Runner::Shared || P.hasPinnedValues()) &&
      isUnderPack(P))
    Outcome.refuse(
        P.F.decl()->getLocation(),
        "a '#pragma pack' would misalign the variables in its frames",
        "define the function outside the packed region");
  for (const Variable &V : P.Vars)
    if (!V.BlockLocal && !V.Obstacle.empty())
      Outcome.refuse(V.Decl     ? V.Decl->getLocation()
                     : V.Source ? V.Source->getExprLoc()
                                : P.F.decl()->getLocation(),
                     "'" + V.Hint + "' " + V.Obstacle +
                         ", so no frame can hold it");
  checkMovedVariables(P, Outcome);
}

void forgetVaryingTypes(Plan &P, Verdict &Outcome) {
  Configurations &Configs = P.F.unit().Configs;
  for (Variable &V : P.Vars) {
    bool IsWritten =
        V.Decl && (V.BlockLocal || !V.Decl->getType()->getContainedAutoType());
    if (IsWritten || !V.Source || V.Type.isNull() ||
        !(V.Type->isArithmeticType() || V.Decl) ||
        V.From == Variable::Origin::Result ||
        Configs.variationOf(V.Type) != Configurations::Variation::None ||
        !mayHaveOtherTypeElsewhere(V.Source, Configs))
      continue;
    if (P.F.context().getLangOpts().CPlusPlus)
      V.Type = QualType();
    else
      Outcome.refuse(
          V.Source->getExprLoc(),
          "this value may have another type in another configuration",
          "store it in a variable first");
  }
}

} // namespace clang::unrecurse
