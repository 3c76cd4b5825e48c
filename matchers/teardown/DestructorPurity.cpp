#include "matchers/teardown/DestructorPurity.h"
#include "matchers/ast/DependentCalls.h"
#include "matchers/ast/Types.h"
#include "matchers/callgraph/Unlinking.h"
#include "matchers/effects/EffectAnalysis.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

const FieldDecl *ownField(const Expr *E) {
  const auto *Member = dyn_cast_or_null<MemberExpr>(bare(E));
  return Member && isa<CXXThisExpr>(bare(Member->getBase()))
             ? dyn_cast<FieldDecl>(Member->getMemberDecl())
             : nullptr;
}

const Expr *emptiedBy(const Stmt *S) {
  const auto *E = dyn_cast<Expr>(S);
  if (auto [Target, Value] = assignmentSides(S); Target)
    return isa<CXXNullPtrLiteralExpr>(bare(Value)) &&
                   !ownedType(bare(Target)->getType()).isNull()
               ? bare(Target)
               : nullptr;
  const auto *Invocation = dyn_cast_or_null<CallExpr>(bare(E));
  if (!Invocation || !writtenArguments(Invocation).empty())
    return nullptr;
  std::optional<MemberAccess> Access =
      memberAccess(bare(Invocation->getCallee()));
  if (!Access || !Access->Base || Access->Arrow ||
      !llvm::is_contained({"reset", "clear"}, Access->Name.getAsString()))
    return nullptr;
  QualType T = bare(Access->Base)->getType();
  return isStdValue(T) || !ownedType(T).isNull() ? bare(Access->Base) : nullptr;
}

static bool hasOwnDeallocator(const CXXRecordDecl *Class) {
  return !Class
              ->lookup(
                  Class->getASTContext().DeclarationNames.getCXXOperatorName(
                      OO_Delete))
              .empty();
}

std::optional<ObservableEffect>
DestructorPurity::ofClass(const CXXRecordDecl *Class) {
  if (!Presumed.insert(Class).second)
    return std::nullopt;
  std::optional<ObservableEffect> Found;
  const CXXDestructorDecl *Destructor = declaredDestructor(Class);
  if (Destructor && Destructor->isUserProvided()) {
    const FunctionDecl *Pattern = Destructor->getTemplateInstantiationPattern();
    const FunctionDecl *Definition = Destructor->getDefinition();
    if (!Definition && Pattern)
      Definition = Pattern->getDefinition();
    if (!Definition)
      Found = {Destructor->getLocation(), "the destructor of '" +
                                              Class->getNameAsString() +
                                              "' is defined in another file"};
    else
      Found = ofFunction(Definition);
  }
  // The members of the nodes themselves are checked where they are edited, and
  // a union destroys none.
  if (!Found && !Class->isUnion() &&
      !llvm::is_contained(Nodes, writtenClass(Class)) &&
      Usage.Configs.variationOf(Class->getASTContext().getCanonicalTagType(
          Class)) == Configurations::Variation::Any)
    Found = {Class->getLocation(), "another configuration may give '" +
                                       Class->getNameAsString() +
                                       "' other members"};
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

std::optional<ObservableEffect>
DestructorPurity::ofFunction(const FunctionDecl *F) {
  if (!Usage.Configs.of(F).Unseen.empty() || Usage.Configs.mayBeRedefined(F))
    return ObservableEffect{
        F->getLocation(),
        "the destructor may have effects in another configuration"};
  return F->isDefaulted() ? std::nullopt : ofStatement(F->getBody());
}

std::optional<ObservableEffect>
DestructorPurity::ofField(const FieldDecl *Field) {
  std::string Name = "'" + Field->getNameAsString() + "'";
  return ofType(Field->getType(),
                {Field->getLocation(),
                 Field->getType()->isDependentType()
                     ? "other files may give " + Name + " any destructor"
                     : "destroying " + Name + " may have effects"});
}

std::optional<ObservableEffect>
DestructorPurity::ofBases(const CXXRecordDecl *Class) {
  for (const CXXBaseSpecifier &Base : Class->bases())
    if (std::optional<ObservableEffect> Found = ofType(
            Base.getType(),
            {Base.getBeginLoc(), "destroying a base class may have effects"}))
      return Found;
  bool Deallocates = hasOwnDeallocator(Class);
  Class->forallBases([&](const CXXRecordDecl *Base) {
    Deallocates |= hasOwnDeallocator(Base);
    return true;
  });
  if (Deallocates && !PlainValues)
    return ObservableEffect{Class->getLocation(),
                            "'" + Class->getNameAsString() +
                                "' has its own operator delete"};
  return std::nullopt;
}

std::optional<ObservableEffect>
DestructorPurity::ofType(QualType T, const ObservableEffect &Otherwise) {
  // The members of the nodes themselves are checked where they are edited.
  auto IsNode = [&](const CXXRecordDecl *Node) { return ownsClass(T, Node); };
  if (const auto *Alias = T->getAs<TypedefType>();
      !PlainValues && Alias && ownedType(T).isNull() &&
      Usage.Configs.variationOf(T) == Configurations::Variation::Any &&
      (llvm::none_of(Nodes, IsNode) ||
       Usage.Configs.mayBeRedefined(Alias->getDecl())))
    return Otherwise;
  T = QualType(T.getCanonicalType()->getBaseElementTypeUnsafe(), 0);
  StringRef Name = stdClassName(T);
  if (T->isPointerType() || T->isReferenceType() || Name == "weak_ptr" ||
      Name == "allocator" || Name == "less" || Name == "greater" ||
      Name == "hash" || Name == "equal_to" || Name == "char_traits")
    return std::nullopt;
  if (QualType Owned = ownedType(T); !Owned.isNull())
    return ofPointee(Owned, Name == "shared_ptr", Otherwise);
  if (isStdValue(T)) {
    for (QualType Part : typeArguments(T))
      if (std::optional<ObservableEffect> Found = ofType(Part, Otherwise))
        return Found;
    return std::nullopt;
  }
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  Class = Class ? Class->getDefinition() : nullptr;
  if (Class && llvm::is_contained(Nodes, writtenClass(Class)))
    return ofClass(Class);
  if (PlainValues || T->isScalarType())
    return std::nullopt;
  // An allocator's own destructor says nothing about how it frees.
  if (!Class ||
      !Class->lookup(&Class->getASTContext().Idents.get("deallocate")).empty())
    return Otherwise;
  return ofClass(Class) ? std::optional(Otherwise) : std::nullopt;
}

std::optional<ObservableEffect>
DestructorPurity::ofPointee(QualType T, bool Shared,
                            const ObservableEffect &Otherwise) {
  if (std::optional<ObservableEffect> Found = ofType(T, Otherwise))
    return Found;
  if (PlainValues)
    return std::nullopt;
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  std::string Name =
      "'" + (Class ? Class->getNameAsString() : T.getAsString()) + "'";
  if (SourceLocation Where = Usage.customOwnerOf(T); Shared && Where.isValid())
    return ObservableEffect{Where,
                            "a shared_ptr to " + Name +
                                " has its own deleter, allocator or owner"};
  if (!Class || !(Class = Class->getDefinition()))
    return std::nullopt;
  const CXXDestructorDecl *Destructor = declaredDestructor(Class);
  bool Virtual = Destructor && Destructor->isVirtual();
  if (Virtual && !isAlwaysFinal(Class) && Usage.isVisibleElsewhere(Class))
    return ObservableEffect{
        Destructor->getLocation(),
        "other files may derive classes with any destructor from " + Name};
  if (Virtual || Shared)
    for (const CXXRecordDecl *Derived : Usage.derivedFrom(Class))
      if (std::optional<ObservableEffect> Found = ofClass(Derived))
        return Found;
  return std::nullopt;
}

/// A local value, or part of `*this` or of what it holds in a container.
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

bool DestructorPurity::isHarmlessCall(const CallExpr *E) {
  if (const Expr *Emptied = emptiedBy(E))
    return !ofType(Emptied->getType(), {});
  if (const Expr *Disposed = disposedBy(E)) {
    QualType T = Disposed->getType();
    return T->isPointerType() ? !ofPointee(T->getPointeeType(), false, {})
                              : !ofType(T, {});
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
bool DestructorPurity::isHarmless(const Stmt *S) {
  if (isStoredHandle(S))
    return false;
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S)) {
    QualType T = Delete->getArgument()->getType();
    return T->isPointerType() ? !ofPointee(T->getPointeeType(), false, {})
                              : PlainValues;
  }
  if (const auto *Invocation = dyn_cast<CallExpr>(S))
    return isHarmlessCall(Invocation);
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
    Field = Unary->getOpcode() == UO_Deref ? ownField(Unary->getSubExpr())
                                           : nullptr;
  else if (const auto *Member = dyn_cast<MemberExpr>(S))
    Field = ownField(Member->getBase());
  return Field && Field->getType()->isPointerType() &&
         isStdValue(Field->getType()->getPointeeType()) &&
         findNode(Root, [&](const Stmt *Each) {
           const auto *Delete = dyn_cast<CXXDeleteExpr>(Each);
           return ownField(Delete ? Delete->getArgument() : disposedBy(Each)) ==
                  Field;
         });
}

std::optional<ObservableEffect>
DestructorPurity::ofStatement(const Stmt *Root) {
  const Stmt *Loud = nullptr;
  walkEvaluated(Root, [&](const Stmt *S) {
    if (!Loud && !isHarmless(S) && !entersOwnedContainer(S, Root))
      Loud = S;
    return !Loud;
  });
  if (!Loud)
    return std::nullopt;
  Presumed.clear();
  if (isa<CXXDeleteExpr>(Loud))
    return ObservableEffect{Loud->getBeginLoc(),
                            "what is deleted here may have effects"};
  return ObservableEffect{Loud->getBeginLoc(),
                          "the destructor does more than free memory", false};
}

} // namespace clang::unrecurse
