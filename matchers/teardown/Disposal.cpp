// Plans a teardown by `unrecurse::dispose`, which suits any structure but does
// not keep the order of destruction.
#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

/// Whether a \p T keeps objects on the heap, which a move hands on untouched.
static bool holdsOnHeap(QualType T) {
  T = elementOf(T);
  if (isStdWrapper(T))
    return llvm::any_of(typeArguments(T), holdsOnHeap);
  return !ownedType(T).isNull() ||
         (isStdValue(T) && stdClassName(T) != "basic_string");
}

/// Whether moving from a \p T empties it, and runs no code of the user's.
static bool hasPureMove(QualType T, const ASTContext &Ctx) {
  T = Ctx.getBaseElementType(T);
  if (T.isConstQualified() || T.isVolatileQualified())
    return false;
  if (isStdWrapper(T))
    return llvm::all_of(typeArguments(T),
                        [&](QualType Part) { return hasPureMove(Part, Ctx); });
  return isStdValue(T) || !ownedType(T).isNull() ||
         T.isTriviallyCopyableType(Ctx);
}

/// Whether \p Field is to be passed to the support code. If not, it holds a
/// class by value, which is on the cycle itself and has the link.
static bool isDisposable(const FieldDecl *Field, const TeardownContext &S,
                         Verdict &Outcome) {
  bool OnHeap = false;
  for (const CXXRecordDecl *Instance :
       S.Usage.instancesOf(cast<CXXRecordDecl>(Field->getParent()))) {
    QualType T = fieldIn(Instance, Field)->getType();
    const CXXRecordDecl *Class = elementOf(T)->getAsCXXRecordDecl();
    if (holdsOnHeap(T)) {
      OnHeap = true;
      if (!hasPureMove(T, S.TheUnit.Ctx) || Field->getName().empty())
        Outcome.refuse(Field->getLocation(),
                       "'" + Field->getName() +
                           "' is const, or holds a class of yours by value, so "
                           "its nodes cannot be moved out of it",
                       "make it a plain owner or container");
    } else if (Class && isInSystemHeader(Class) &&
               !isStdWrapper(elementOf(T))) {
      Outcome.refuse(Field->getLocation(),
                     "'" + Field->getName() +
                         "' owns its nodes through a type that is not known",
                     "use a standard container, or a standard owner with the "
                     "default deleter");
    }
  }
  if (OnHeap && !holdsOnHeap(Field->getType()))
    Outcome.refuse(Field->getLocation(),
                   "whether '" + Field->getName() +
                       "' owns nodes depends on the template arguments");
  return OnHeap;
}

static void checkDelete(const CXXDeleteExpr *Delete, const TeardownContext &S,
                        Verdict &Outcome) {
  SourceLocation Where = Delete->getBeginLoc();
  if (Delete->isArrayForm() || Delete->isGlobalDelete() ||
      !bare(Delete->getArgument())->getType()->isPointerType())
    Outcome.refuse(Where, "it is not a plain delete of a pointer",
                   "keep the nodes in a std::vector or a std::unique_ptr");
  const CXXDestructorDecl *Destructor =
      destructorOf(Delete->getDestroyedType());
  if (Destructor && Destructor->getAccess() != AS_public)
    Outcome.refuse(Where,
                   "the destructor is not public, so the support code cannot "
                   "call it",
                   "make it public");
  if (Destructor && !Destructor->isVirtual() &&
      !S.Usage.derivedFrom(Destructor->getParent()).empty() &&
      Destructor->getParent()->isPolymorphic())
    Outcome.refuse(Where, "it deletes a base whose destructor is not virtual",
                   "make the destructor virtual");
}

static void addRelease(const CycleCall &C, const TeardownContext &S,
                       Teardown &Plan, Verdict &Outcome) {
  const auto *Delete = dyn_cast<CXXDeleteExpr>(C.At);
  if (!Delete && C.CalleePattern && C.How == Call::Kind::Direct)
    return;
  if (Delete && C.Caller->isConstexpr())
    Outcome.refuse(C.Where,
                   "the support code cannot delete in a constexpr function",
                   "drop constexpr");
  if (Delete)
    checkDelete(Delete, S, Outcome);
  else if (const Expr *Emptied = emptiedBy(C.At, S.TheUnit.Ctx);
           !Emptied || !isa<CXXDestructorDecl>(C.Caller) ||
           !hasPureMove(Emptied->getType(), S.TheUnit.Ctx))
    return Outcome.refuse(C.Where,
                          "nodes end here other than by delete, or by reset() "
                          "or clear() in the destructor");
  if (llvm::none_of(Plan.Releases, [&](const Expr *Known) {
        return Known->getSourceRange() == C.At->getSourceRange();
      }))
    Plan.Releases.push_back(C.At);
}

/// Whether a statement that always runs already releases \p Field.
static bool isReleased(const FieldDecl *Field, const Owner &Node) {
  return llvm::any_of(statementsOf(Node.Destructor), [&](const Stmt *S) {
    return ownFieldOf(emptiedBy(S, Field->getASTContext())) == Field;
  });
}

Teardown planDisposal(const TeardownContext &S, Verdict &Outcome) {
  Teardown Plan;
  for (const CycleCall &C : S.G.Calls)
    if (C.At)
      addRelease(C, S, Plan, Outcome);
  for (const CXXRecordDecl *Class : S.Classes) {
    Owner Node = ownerFor(Class);
    for (const FieldDecl *Field : S.fieldsOnCycle(Class))
      if (isDisposable(Field, S, Outcome) && !isReleased(Field, Node))
        Node.Links.push_back(Field);
    if (!Node.Links.empty())
      Plan.Owners.push_back(std::move(Node));
  }
  return Plan;
}

} // namespace clang::unrecurse
