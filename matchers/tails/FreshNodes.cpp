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

/// Whether \p Value is only assigned to a field of \p Node, or initializes one.
static bool onlyStoresIn(const VarDecl *Node, const Expr *Value,
                         const Function &F) {
  const Stmt *User = F.writtenParent(Value);
  if (auto [To, From] = assignmentSides(User); To) {
    const auto *Field = dyn_cast<MemberExpr>(bare(To));
    return bare(From) == Value && Field && Field->isArrow() &&
           variableOf(Field->getBase()) == Node &&
           Field->getType()->isPointerType() &&
           isDiscarded(cast<Expr>(User), F);
  }
  const Expr *Allocation = allocationOf(Node, F.decl());
  SmallVector<const Expr *, 4> Operands =
      operandsOf(constructionOf(Allocation));
  auto *At = llvm::find(llvm::map_range(Operands, bare), Value).getCurrent();
  return At != Operands.end() && storeOf(Allocation, At - Operands.begin(), F);
}

/// Whether \p Use passes \p Node to the next call, which only stores it in its
/// own node.
static bool isHandedDown(const Expr *Use, const VarDecl *Node,
                         const Function &F) {
  const auto *Call = dyn_cast<Expr>(F.writtenParent(Use));
  const CallSite *Site = Call ? F.siteAt(Call) : nullptr;
  if (!Site)
    return false;
  return llvm::any_of(F.decl()->parameters(), [&](const ParmVarDecl *Parent) {
    return bare(Site->Arguments[Parent->getFunctionScopeIndex()]) == Use &&
           Parent->getType()->isPointerType() &&
           !findNode(F.body(), [&](const Stmt *S) {
             return isa<DeclRefExpr>(S) &&
                    variableOf(cast<Expr>(S)) == Parent &&
                    !onlyStoresIn(Node, cast<Expr>(S), F);
           });
  });
}

/// Whether \p Node is only assigned fields, returned, and made the parent of
/// the nodes below it. No call can then follow a pointer to it.
static bool isOnlyParent(const VarDecl *Node, const Function &F) {
  auto IsHarmless = [&](const Expr *Use) {
    const Stmt *User = F.writtenParent(Use);
    const auto *Member = dyn_cast<MemberExpr>(User);
    if (!Member)
      return returnedBy(User, F) || isHandedDown(Use, Node, F);
    const auto *Above = dyn_cast<Expr>(F.writtenParent(Member));
    if (!Member->isArrow())
      return nameOf(Member->getMemberDecl()) == "get" && Above &&
             isHandedDown(Above, Node, F);
    return Above && bare(assignmentSides(Above).first) == Member &&
           (Member->getType()->isScalarType() ||
            !stdClassName(Member->getType()).empty()) &&
           isDiscarded(Above, F);
  };
  const Expr *Allocation = allocationOf(Node, F.decl());
  return F.instances()[0] == F.decl() && F.variants().Unseen.empty() &&
         Allocation &&
         !F.unit().Uses.constructionEscapes(linkedType(Node->getType())) &&
         isSameUnqualified(bare(Allocation)->getType(), Node->getType()) &&
         !findNode(F.body(), [&](const Stmt *S) {
           return isa<DeclRefExpr>(S) && variableOf(cast<Expr>(S)) == Node &&
                  !IsHarmless(cast<Expr>(S));
         });
}

bool canFillEarly(const VarDecl *Node, const FieldDecl *Link,
                  ArrayRef<const Expr *> Stores, const Function &F) {
  return llvm::all_of(F.instantiationsOf(Node),
                      [&](const Function::InstantiatedVar &Each) {
                        return F.unit().Uses.privateAllocationOf(Each.first,
                                                                 Each.second);
                      }) ||
         isOnlyParent(Node, F) || isNeverAccessed(Node, Link, Stores, F);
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
  // A function that is handed `this` may write the link as well.
  auto MayWrite = [&](const Stmt *Root) {
    auto IsField = [](const Stmt *S) {
      return isa<MemberExpr>(S) && ownFieldOf(cast<Expr>(S));
    };
    auto NamesLink = [&](const Stmt *S) {
      return isa<CXXMemberCallExpr>(S) ||
             (isa<MemberExpr>(S) && namedValue(cast<Expr>(S)) == Link);
    };
    return findNode(Root, NamesLink) ||
           countNodes(Root, llvm::IsaPred<CXXThisExpr>) !=
               countNodes(Root, IsField);
  };
  bool IsNull = false, IsWritten = MayWrite(Constructor->getBody());
  for (const CXXCtorInitializer *Each : Constructor->inits()) {
    IsNull |= Each->getMember() == Link && isNull(Each->getInit(), F.context());
    IsWritten |= MayWrite(Each->getInit());
  }
  return IsNull && !IsWritten;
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
