#include "matchers/ast/DependentCalls.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/EffectAnalysis.h"
#include "matchers/effects/destruction/Destruction.h"
#include "matchers/effects/destruction/Releases.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

using Result = DestructorPurity::Result;

static std::string quoted(const NamedDecl *D) {
  return "'" + D->getNameAsString() + "'";
}

Result DestructorPurity::ofDestructor(const CXXRecordDecl *Class) {
  const CXXDestructorDecl *Destructor = declaredDestructor(Class);
  if (!Destructor || !Destructor->isUserProvided())
    return std::nullopt;
  const FunctionDecl *Pattern = Destructor->getTemplateInstantiationPattern();
  const FunctionDecl *Definition = Destructor->getDefinition();
  if (!Definition && Pattern)
    Definition = Pattern->getDefinition();
  if (Definition)
    return ofFunction(Definition);
  return ObservableEffect{Destructor->getLocation(),
                          "the destructor of " + quoted(Class) +
                              " is defined in another file"};
}

Result DestructorPurity::ofClass(const CXXRecordDecl *Class) {
  if (!Presumed.insert(Class).second)
    return std::nullopt;
  Result Found = ofDestructor(Class);
  // The members of the nodes themselves are checked where they are edited, and
  // a union destroys none.
  if (!Found && !Class->isUnion() &&
      !llvm::is_contained(Nodes, writtenClass(Class)) &&
      Usage.Configs.variationOf(Class->getASTContext().getCanonicalTagType(
          Class)) == Configurations::Variation::Any)
    Found = {Class->getLocation(), "another configuration may give " +
                                       quoted(Class) + " other members"};
  for (const FieldDecl *Field : Class->fields())
    if (!Found && !Class->isUnion())
      Found = ofField(Field);
  if (!Found)
    Found = ofBases(Class);
  // Whatever was presumed on the way may rest on this class.
  if (Found)
    Presumed.clear();
  return Found;
}

Result DestructorPurity::ofFunction(const FunctionDecl *F) {
  if (mayHaveOtherBody(F, Usage.Configs))
    return ObservableEffect{
        F->getLocation(),
        "the destructor may have effects in another configuration"};
  return F->isDefaulted() ? std::nullopt : ofStatement(F->getBody());
}

Result DestructorPurity::ofField(const FieldDecl *Field) {
  std::string Name = quoted(Field);
  return ofType(Field->getType(),
                {Field->getLocation(),
                 Field->getType()->isDependentType()
                     ? "other files may give " + Name + " any destructor"
                     : "destroying " + Name + " may have effects"});
}

Result DestructorPurity::ofBases(const CXXRecordDecl *Class) {
  for (const CXXBaseSpecifier &Base : Class->bases())
    if (Result Found = ofType(
            Base.getType(),
            {Base.getBeginLoc(), "destroying a base class may have effects"}))
      return Found;
  DeclarationName Delete =
      Class->getASTContext().DeclarationNames.getCXXOperatorName(OO_Delete);
  bool Deallocates = !Class->lookup(Delete).empty();
  Class->forallBases([&](const CXXRecordDecl *Base) {
    Deallocates |= !Base->lookup(Delete).empty();
    return true;
  });
  if (Deallocates && !PlainValues)
    return ObservableEffect{Class->getLocation(),
                            quoted(Class) + " has its own operator delete"};
  return std::nullopt;
}

/// Whether \p T is an alias that another configuration may define as any type.
bool DestructorPurity::isVaryingAlias(QualType T) const {
  // The members of the nodes themselves are checked where they are edited.
  auto IsNode = [&](const CXXRecordDecl *Node) { return ownsClass(T, Node); };
  const auto *Alias = T->getAs<TypedefType>();
  return !PlainValues && Alias && ownedType(T).isNull() &&
         Usage.Configs.variationOf(T) == Configurations::Variation::Any &&
         (llvm::none_of(Nodes, IsNode) ||
          Usage.Configs.mayBeRedefined(Alias->getDecl()));
}

Result DestructorPurity::ofType(QualType T, const ObservableEffect &Otherwise) {
  return isVaryingAlias(T) ? Otherwise
                           : ofSteps(stepsOfDestroying(T, Usage), Otherwise);
}

bool DestructorPurity::isPureDelete(QualType Pointer) {
  QualType T = Pointer->getPointeeType();
  return !isVaryingAlias(T) && !ofSteps(stepsOfDeleting(T, false, Usage), {});
}

Result DestructorPurity::ofObject(QualType T,
                                  const ObservableEffect &Otherwise) {
  const CXXRecordDecl *Class = classDefinition(T);
  if (Class && llvm::is_contained(Nodes, writtenClass(Class)))
    return ofClass(Class);
  if (PlainValues || T->isScalarType())
    return std::nullopt;
  // An allocator's own destructor says nothing about how it frees.
  if (!Class ||
      !Class->lookup(&Class->getASTContext().Idents.get("deallocate"))
           .empty() ||
      ofClass(Class))
    return Otherwise;
  return std::nullopt;
}

Result DestructorPurity::ofSteps(const DestructionSteps &Steps,
                                 const ObservableEffect &Otherwise) {
  using Kind = DestructionStep::Kind;
  for (const auto &[Is, T, IsHeld, Where] : Steps) {
    if (PlainValues && Is != Kind::Object)
      continue;
    const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
    std::string Name = Class ? quoted(Class) : "'" + T.getAsString() + "'";
    Result Found;
    if (Is == Kind::Object)
      Found = ofObject(elementOf(T), Otherwise);
    else if (Is == Kind::DerivedObject)
      Found = ofClass(Class);
    else if (Is == Kind::UnknownDerived)
      Found = {Where,
               "other files may derive classes with any destructor from " +
                   Name};
    else if (Is == Kind::CustomDeleter)
      Found = {Where, "a shared_ptr to " + Name +
                          " has its own deleter, allocator or owner"};
    if (Found)
      return Found;
  }
  return std::nullopt;
}

/// Whether \p E is a local, a part of `*this`, or an element that one of them
/// holds.
static bool isOwnStorage(const Expr *E) {
  for (E = bare(E); const auto *Element = dyn_cast<ArraySubscriptExpr>(E);)
    E = bare(Element->getBase());
  if (const auto *Member = dyn_cast<MemberExpr>(E))
    return isa<FieldDecl>(Member->getMemberDecl()) &&
           !Member->getMemberDecl()->getType()->isReferenceType() &&
           !isStdHandle(Member->getType());
  const VarDecl *Var = variableOf(E);
  return !isa<DeclRefExpr>(E) || (Var && Var->hasLocalStorage());
}

bool DestructorPurity::isPureCall(const CallExpr *E) {
  if (const Expr *Emptied = emptiedBy(E, Usage.context()))
    return !ofType(Emptied->getType(), {});
  if (const Expr *Disposed = disposedBy(E)) {
    QualType T = Disposed->getType();
    return T->isPointerType() ? isPureDelete(T) : !ofType(T, {});
  }
  const FunctionDecl *Callee = E->getDirectCallee();
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  if (!Callee || (Method && Method->isVirtual()))
    return false;
  if (isInSystemHeader(Callee)) {
    static constexpr StringRef Names[] = {"begin",  "cbegin", "cend",
                                          "empty",  "end",    "free",
                                          "rbegin", "rend",   "size"};
    if (llvm::is_contained(Names, nameOf(Callee)))
      return true;
    if (!isa<CXXOperatorCallExpr>(E))
      return isa_and_nonnull<CXXConversionDecl>(Method) &&
             Method->getReturnType()->isBooleanType();
    QualType Object = bare(E->getArg(0))->getType();
    return isStdHandle(Object) ||
           (Callee->getOverloadedOperator() == OO_Subscript &&
            llvm::is_contained({"array", "vector"}, stdClassName(Object)));
  }
  const auto *Member = dyn_cast<CXXMemberCallExpr>(E);
  if (!Member || E->getNumArgs() || !Callee->hasBody() ||
      !isa<CXXThisExpr>(bare(Member->getImplicitObjectArgument())))
    return false;
  return !Presumed.insert(Callee).second ||
         !ofFunction(Callee->getDefinition());
}

/// Whether \p S is an iterator or a view that was stored in a container, and so
/// may lead anywhere.
static bool isStoredHandle(const Stmt *S) {
  const auto *E = dyn_cast<Expr>(S);
  if (!E || !isStdHandle(E->getType()))
    return false;
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
    return Operator->getOperator() == OO_Star ||
           Operator->getOperator() == OO_Subscript;
  return isa<ArraySubscriptExpr, UnaryOperator>(E) ||
         isa_and_nonnull<BindingDecl>(namedValue(E));
}

/// Judges \p S itself, and not its operands.
bool DestructorPurity::isPureNode(const Stmt *S) {
  if (isStoredHandle(S))
    return false;
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S)) {
    QualType T = Delete->getArgument()->getType();
    return T->isPointerType() ? isPureDelete(T) : PlainValues;
  }
  if (const auto *Invocation = dyn_cast<CallExpr>(S))
    return isPureCall(Invocation);
  if (const auto *Member = dyn_cast<MemberExpr>(S)) {
    const Expr *Base = bare(Member->getBase());
    return (!Member->isArrow() || isa<CXXThisExpr>(Base) ||
            isStdHandle(Base->getType())) &&
           (isa<CXXMethodDecl>(Member->getMemberDecl()) ||
            isOwnStorage(Member));
  }
  if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
    return !isa<VarDecl>(Ref->getDecl()) || isOwnStorage(Ref) ||
           Ref->isNonOdrUse();
  // A range-based for steps through an array with a pointer of its own.
  if (const auto *Unary = dyn_cast<UnaryOperator>(S)) {
    const VarDecl *Var = variableOf(Unary->getSubExpr());
    return Unary->getOpcode() != UO_Deref || (Var && Var->isImplicit());
  }
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(S))
    return bare(Element->getBase())->getType()->isArrayType();
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    return llvm::none_of(Declaration->decls(), [](const Decl *D) {
      return isa<VarDecl>(D) && (destructorOf(cast<VarDecl>(D)->getType()) ||
                                 D->hasAttr<CleanupAttr>());
    });
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
    return isStdHandle(Construct->getType());
  if (const auto *Binary = dyn_cast<BinaryOperator>(S))
    return !Binary->isPtrMemOp();
  return (hasOnlyOperandEffects(S) && !isa<CXXTryStmt>(S)) ||
         isa<CastExpr, InitListExpr, OverloadExpr>(S);
}

/// Whether \p S follows a pointer to a container that \p Root goes on to
/// delete.
static bool entersOwnedContainer(const Stmt *S, const Stmt *Root) {
  const FieldDecl *Field = nullptr;
  if (const auto *Unary = dyn_cast<UnaryOperator>(S))
    Field = Unary->getOpcode() == UO_Deref ? ownFieldOf(Unary->getSubExpr())
                                           : nullptr;
  else if (const auto *Member = dyn_cast<MemberExpr>(S))
    Field = ownFieldOf(Member->getBase());
  return Field && Field->getType()->isPointerType() &&
         isStdValue(Field->getType()->getPointeeType()) &&
         findNode(Root, [&](const Stmt *Each) {
           const auto *Delete = dyn_cast<CXXDeleteExpr>(Each);
           return ownFieldOf(Delete ? Delete->getArgument()
                                    : disposedBy(Each)) == Field;
         });
}

Result DestructorPurity::ofStatement(const Stmt *Root) {
  const Stmt *Impure = nullptr;
  walkEvaluated(Root, [&](const Stmt *S) {
    if (!Impure && !isPureNode(S) && !entersOwnedContainer(S, Root))
      Impure = S;
    return !Impure;
  });
  if (!Impure)
    return std::nullopt;
  Presumed.clear();
  if (isa<CXXDeleteExpr>(Impure))
    return ObservableEffect{Impure->getBeginLoc(),
                            "what is deleted here may have effects"};
  return ObservableEffect{Impure->getBeginLoc(),
                          "the destructor does more than free memory", false};
}

} // namespace clang::unrecurse
