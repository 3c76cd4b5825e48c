#include "matchers/lowering/Placement.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/DiagnosticSema.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Basic/TargetInfo.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

using StorageKind = Variable::StorageKind;

bool hasOtherAttribute(const VarDecl *Var) {
  return llvm::any_of(Var->attrs(), [](const Attr *Each) {
    return !Each->isImplicit() && !isa<UnusedAttr, AlignedAttr>(Each);
  });
}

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

/// Why the support code cannot end, or with \p Moves move, a \p T; or empty.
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

void checkPlacement(Plan &P, Verdict &Outcome) {
  bool HasFrames = P.RunBy == Runner::Shared;
  for (const Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      HasFrames |= Single.Is == Op::Kind::Call;
    });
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
  if (!HasFrames)
    return;
  checkResult(P, Outcome);
  // Saved frames are only copied to and from, which packing does not harm.
  if ((P.RunBy == Runner::Shared || P.hasPinnedValues()) && isUnderPack(P))
    Outcome.refuse(
        P.F.decl()->getLocation(),
        "a '#pragma pack' would misalign the variables in its frames",
        "define the function outside the packed region");
}

} // namespace clang::unrecurse
