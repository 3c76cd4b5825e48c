// What is known about the links of a node that the function has just made.
#include "matchers/ast/Types.h"
#include "matchers/effects/Allocations.h"
#include "matchers/function/Queries.h"
#include "matchers/tails/NodeConstruction.h"
#include "matchers/tails/ResultFlow.h"

namespace clang::unrecurse {

/// Whether the deeper calls may get hold of \p Node, but never read or write a
/// field like \p Link, other than by \p Stores.
static bool isNeverAccessed(const VarDecl *Node, const FieldDecl *Link,
                            ArrayRef<const Expr *> Stores, const Function &F) {
  Effects Rest = F.effectsOf(F.body(), Stores);
  Place Where{Link, Link->getType().getCanonicalType().getTypePtr()};
  return F.instances()[0] == F.decl() && allocationOf(Node, F.decl()) &&
         !Rest.Opaque && !Rest.MayThrow && !Rest.Frees &&
         !mayOverlap(Where, Rest.Reads) && !mayOverlap(Where, Rest.Writes);
}

bool canFillEarly(const VarDecl *Node, const FieldDecl *Link,
                  ArrayRef<const Expr *> Stores, const Function &F) {
  return llvm::all_of(F.instantiationsOf(Node),
                      [&](const Function::InstantiatedVar &Each) {
                        return F.unit().Uses.privateAllocationOf(Each.first,
                                                                 Each.second);
                      }) ||
         isNeverAccessed(Node, Link, Stores, F);
}

static bool isNull(const Expr *E, ASTContext &Ctx) {
  if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(E))
    E = Default->getExpr();
  SmallVector<const Expr *, 4> Parts = writtenArguments(bare(E));
  if (isa<InitListExpr, CXXConstructExpr>(bare(E)) && Parts.size() == 1)
    E = Parts[0];
  return isa<ImplicitValueInitExpr>(E) ||
         (!E->getType()->isArrayType() && isNullValue(E, Ctx));
}

static bool constructsNull(const CXXConstructExpr *Construct,
                           const FieldDecl *Link, const Function &F) {
  const auto *Constructor = cast_or_null<CXXConstructorDecl>(
      Construct->getConstructor()->getDefinition());
  if (Construct->getConstructor()->isTrivial())
    return Construct->requiresZeroInitialization();
  if (!Constructor || F.unit().Configs.mayBeRedefined(Constructor) ||
      !F.unit().Configs.of(Constructor).Unseen.empty())
    return false;
  auto MayWrite = [&](const Stmt *S) {
    return isa<CXXMemberCallExpr>(S) ||
           (isa<MemberExpr>(S) && namedValue(cast<Expr>(S)) == Link);
  };
  bool IsNull = false, IsWritten = findNode(Constructor->getBody(), MayWrite);
  for (const CXXCtorInitializer *Each : Constructor->inits()) {
    IsNull |= Each->getMember() == Link && isNull(Each->getInit(), F.context());
    IsWritten |= findNode(Each->getInit(), MayWrite) != nullptr;
  }
  auto IsThis = llvm::IsaPred<CXXThisExpr>;
  auto IsField = [](const Stmt *S) {
    return isa<MemberExpr>(S) && ownFieldOf(cast<Expr>(S));
  };
  return IsNull && !IsWritten &&
         countNodes(Constructor->getBody(), IsThis) ==
             countNodes(Constructor->getBody(), IsField);
}

/// Whether the \p Allocation leaves \p Link null.
static bool makesNull(const Expr *Allocation, const FieldDecl *Link,
                      const Function &F) {
  const Expr *Made = constructionOf(Allocation);
  const auto *New = dyn_cast<CXXNewExpr>(Made);
  const Expr *Initializer =
      New ? New->getInitializer() : initializerBehind(Made);
  if (!Initializer)
    return false;
  Initializer = Initializer->IgnoreImplicit();
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(Initializer))
    return constructsNull(Construct, Link, F);
  const auto *List = dyn_cast<InitListExpr>(Initializer);
  const auto *Class = Initializer->getType()->getAsCXXRecordDecl();
  return List && Class == Link->getParent() && !Class->getNumBases() &&
         std::ranges::distance(Class->fields()) == List->getNumInits() &&
         isNull(List->getInit(Link->getFieldIndex()), F.context());
}

/// Whether \p Node is used for more than naming its fields, testing it and
/// returning it, or names \p Link twice.
static bool mayBeChanged(const VarDecl *Node, const FieldDecl *Link,
                         const Function &F) {
  unsigned Accesses = 0;
  bool HasOtherUse = findNode(F.body(), [&](const Stmt *S) {
    if (!isa<DeclRefExpr>(S) || variableOf(cast<Expr>(S)) != Node)
      return false;
    const Stmt *User = F.writtenParent(cast<Expr>(S));
    const auto *Member = dyn_cast<MemberExpr>(User);
    Accesses += Member && Member->getMemberDecl() == Link;
    if (Member)
      return !isa<FieldDecl>(Member->getMemberDecl());
    return isa<Expr>(User) && !F.siteAt(cast<Expr>(User)) &&
           !assignmentSides(User).first;
  });
  return HasOtherUse || Accesses != 1;
}

bool startsNull(const VarDecl *Node, const FieldDecl *Link, const Function &F) {
  const Expr *Allocation =
      F.decl()->isDependentContext() ? nullptr : allocationOf(Node, F.decl());
  QualType Class = F.context().getCanonicalTagType(Link->getParent());
  return Allocation && !Link->getType()->isArrayType() &&
         F.variants().Unseen.empty() &&
         F.unit().Configs.variationOf(Class) ==
             Configurations::Variation::None &&
         makesNull(Allocation, Link, F) && !mayBeChanged(Node, Link, F);
}

} // namespace clang::unrecurse
