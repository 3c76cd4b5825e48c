#include "matchers/ast/Types.h"
#include "matchers/effects/destruction/Destruction.h"
#include "matchers/effects/destruction/Releases.h"

namespace clang::unrecurse {

static void note(SourceLocation &First, SourceLocation Where) {
  if (First.isInvalid())
    First = Where;
}

static bool isStream(QualType T) { return isStdStream(T) || isCStream(T); }

static bool isLock(QualType T) {
  return stdClassName(T).ends_with("mutex") || stdClassName(T).contains("lock");
}

/// A stream is exempt: one in a node has effects of its own, so a loop destroys
/// it in the original order.
static bool mayPointIntoNode(QualType T) {
  QualType Target = T->getPointeeType();
  return Target.isNull() ? !isStream(T) && !isLock(T) && mayBorrow(T)
                         : !isStream(Target);
}

/// Whether \p F is library code that reaches the user's code only through its
/// operands.
static bool isStandard(const FunctionDecl *F) {
  if (!isInSystemHeader(F) && !F->getBuiltinID())
    return false;
  std::string Name = F->getQualifiedNameAsString();
  return F->isExternC() || Name.starts_with("std::") || Name.starts_with("__");
}

bool DestructorAccessInfo::leadsToNode(QualType T) const {
  T = elementOf(T);
  if (!T->getPointeeType().isNull())
    return leadsToNode(T->getPointeeType());
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (Class && llvm::is_contained(NodeClasses, writtenClass(Class)))
    return true;
  return Class && isInSystemHeader(Class) &&
         llvm::any_of(typeArguments(T),
                      [&](QualType Part) { return leadsToNode(Part); });
}

void DestructorAccessInfo::addStatement(const Stmt *Root) {
  walkEvaluated(Root, [&](const Stmt *Each) {
    const FieldDecl *Released = releasedBy(Each, Usage.context());
    if (!Released) {
      addNode(Each);
      return true;
    }
    QualType T = Released->getType();
    T->isPointerType() ? addDeletion(T->getPointeeType(), Each->getBeginLoc())
                       : addDestruction(T, Each->getBeginLoc());
    return false;
  });
}

void DestructorAccessInfo::addNode(const Stmt *Each) {
  if (const auto *Declaration = dyn_cast<DeclStmt>(Each))
    for (const Decl *D : Declaration->decls())
      if (const auto *Var = dyn_cast<VarDecl>(D))
        addDestruction(Var->getType(), Var->getLocation());
  const auto *E = dyn_cast<Expr>(Each);
  if (!E || isa<CXXThisExpr>(bare(E)) || E->getType().isNull())
    return;
  SourceLocation Where = E->getExprLoc();
  if (leadsToNode(E->getType()))
    note(Nodes, Where);
  if (const auto *Ref = dyn_cast<DeclRefExpr>(E)) {
    addMention(E, Ref->getDecl());
  } else if (const auto *Member = dyn_cast<MemberExpr>(E)) {
    if (!Member->isArrow() && !isInSystemHeader(Member->getMemberDecl()))
      Unfollowed.insert(bare(Member->getBase()));
    addMention(E, Member->getMemberDecl());
  } else if (isa<CallExpr, CXXConstructExpr>(E)) {
    addCall(E, calleeOf(E));
  } else if (const auto *Delete = dyn_cast<CXXDeleteExpr>(E)) {
    Unfollowed.insert(bare(Delete->getArgument()));
    addDeletion(Delete->getDestroyedType(), Where);
  } else if (isa<CXXBindTemporaryExpr>(E)) {
    addDestruction(E->getType(), Where);
  } else if (const auto *Cast = dyn_cast<CastExpr>(E);
             Cast && Cast->getCastKind() == CK_IntegralToPointer) {
    note(Borrowed, Where);
  }
}

/// Locals and parameters hold only what was taken from some other name.
void DestructorAccessInfo::addMention(const Expr *E, const ValueDecl *Named) {
  const auto *Var = dyn_cast<VarDecl>(Named);
  bool Stored = isa<FieldDecl>(Named) ||
                (Var && !Var->hasLocalStorage() && !Var->isConstexpr());
  QualType T = Named->getType();
  if (Stored && mayPointIntoNode(T) &&
      (T->isReferenceType() || !Unfollowed.contains(E)))
    note(Borrowed, E->getExprLoc());
}

void DestructorAccessInfo::addCall(const Expr *E, const FunctionDecl *Callee) {
  SourceLocation Where = E->getExprLoc();
  if (!Callee)
    return note(Unknown, Where);
  if (isStandard(Callee))
    return addLibraryCall(E, Callee);
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  if (Method && !hasCertainTarget(E, Method, Usage.Code)) {
    if (Usage.isVisibleElsewhere(Method->getParent()))
      return note(Unknown, Where);
    for (const CXXMethodDecl *Each : Usage.Code.overridersOf(Method))
      addFunction(Each, Where);
  }
  addFunction(Callee, Where);
}

void DestructorAccessInfo::addLibraryCall(const Expr *E,
                                          const FunctionDecl *Callee) {
  SourceLocation Where = E->getExprLoc();
  if (nameOf(Callee) == "use_count" || nameOf(Callee) == "unique")
    note(Borrowed, Where);
  SmallVector<const Expr *, 4> Operands = writtenArguments(E);
  if (nameOf(Callee) == "free" && Operands.size() == 1)
    Unfollowed.insert(bare(Operands[0]));
  if (const auto *Member = dyn_cast<CXXMemberCallExpr>(E))
    Operands.push_back(Member->getImplicitObjectArgument());
  for (const Expr *Operand : Operands) {
    const auto *Ref = dyn_cast<DeclRefExpr>(bare(Operand));
    const auto *Passed = Ref ? dyn_cast<FunctionDecl>(Ref->getDecl()) : nullptr;
    if (!Passed)
      addOperations(bare(Operand)->getType(), Where);
    else if (!isStandard(Passed))
      addFunction(Passed, Where);
  }
  if (isa<CXXConstructExpr>(E) || stdCallee(E).starts_with("make_"))
    addOperations(E->getType(), Where);
}

/// What library code may run on an operand of type \p T.
void DestructorAccessInfo::addOperations(QualType T, SourceLocation Where) {
  T = elementOf(T.getNonReferenceType());
  if (T->isFunctionPointerType() || T->isFunctionType() ||
      T->isMemberFunctionPointerType())
    return note(Unknown, Where);
  if (T->isPointerType())
    T = T->getPointeeType();
  const CXXRecordDecl *Class = classDefinition(T);
  if (!Class)
    return;
  addDestruction(T, Where);
  if (Class->isGenericLambda())
    return note(Unknown, Where);
  if (isInSystemHeader(Class)) {
    for (QualType Part : typeArguments(T))
      addOperations(Part, Where);
    return;
  }
  for (const CXXMethodDecl *Method : Class->methods())
    if (Method->isUsed() && !Method->getIdentifier())
      addFunction(Method, Where);
}

void DestructorAccessInfo::addFunction(const FunctionDecl *F,
                                       SourceLocation Where) {
  const FunctionDecl *Definition = F->getDefinition();
  if (!Definition) {
    if (F->isUserProvided() && !F->isPureVirtual())
      note(Unknown, Where);
    return;
  }
  if (!Visited.insert(Definition).second)
    return;
  if (mayHaveOtherBody(Definition, Usage.Configs))
    note(Unknown, Where);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Definition))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      addStatement(Initializer->getInit());
  addStatement(Definition->getBody());
}

void DestructorAccessInfo::addDeletion(QualType T, SourceLocation Where) {
  if (!T.isNull() && !T->isDependentType())
    addSteps(stepsOfDeleting(T, false, Usage), Where);
}

void DestructorAccessInfo::addDestruction(QualType T, SourceLocation Where) {
  if (!T->isDependentType())
    addSteps(stepsOfDestroying(T, Usage), Where);
}

void DestructorAccessInfo::addSteps(const DestructionSteps &Steps,
                                    SourceLocation Where) {
  using Kind = DestructionStep::Kind;
  for (const DestructionStep &Step : Steps) {
    if (Step.Is == Kind::Object || Step.Is == Kind::DerivedObject)
      addObject(elementOf(Step.Type), Where);
    else if (Step.Is == Kind::SharedRelease)
      note(Shared, Where);
    else if (Step.Is == Kind::CustomDeleter || !isStream(Step.Type))
      note(Unknown, Where);
  }
}

void DestructorAccessInfo::addObject(QualType T, SourceLocation Where) {
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class)
    return;
  if (!(Class = Class->getDefinition()))
    return note(Unknown, Where);
  if (stdClassName(T) == "unique_ptr") {
    // It has a deleter of its own, or it would be no Object step.
    addDeletion(typeArguments(T)[0], Where);
    addOperations(typeArguments(T)[1], Where);
  } else if (isInSystemHeader(Class)) {
    if (destructorOf(T) && !isStream(T) && !isLock(T))
      note(Unknown, Where);
  } else if (Visited.insert(Class).second) {
    for (const CXXMethodDecl *Method : Class->methods())
      if (isa<CXXDestructorDecl>(Method) ||
          Method->getOverloadedOperator() == OO_Delete)
        addFunction(Method, Where);
    for (const FieldDecl *Field : Class->fields())
      addDestruction(Field->getType(), Where);
    for (const CXXBaseSpecifier &Base : Class->bases())
      addDestruction(Base.getType(), Where);
  }
}

} // namespace clang::unrecurse
