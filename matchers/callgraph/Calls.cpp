// Collects the calls that a function makes, implicit destructor calls included.
#include "matchers/callgraph/Calls.h"
#include "matchers/ast/DependentCalls.h"
#include "matchers/ast/Types.h"
#include "matchers/callgraph/Unlinking.h"
#include "matchers/effects/Allocations.h"
#include "clang/AST/Attr.h"
#include "clang/Lex/Lexer.h"

namespace clang::unrecurse {

/// The call that \p S returns, if an earlier rewrite marked it as a guaranteed
/// tail call; otherwise null.
static const Expr *markedTailCall(const Stmt *S, const ASTContext &Ctx) {
  const auto *Marked = dyn_cast<AttributedStmt>(S);
  const auto *Attribute =
      Marked ? getSpecificAttr<const MustTailAttr>(Marked->getAttrs())
             : nullptr;
  if (!Attribute || !Attribute->getLocation().isMacroID() ||
      Lexer::getImmediateMacroName(Attribute->getLocation(),
                                   Ctx.getSourceManager(),
                                   Ctx.getLangOpts()) != "UNRECURSE_MUSTTAIL")
    return nullptr;
  return bare(cast<ReturnStmt>(Marked->getSubStmt())->getRetValue());
}

/// The `T` and the arguments of an unresolved `new T(...)`,
/// `make_unique<T>(...)` or `make_shared<T>(...)`. The type is null for
/// anything else.
static std::pair<QualType, SmallVector<const Expr *, 4>>
dependentAllocation(const Expr *E) {
  if (const auto *New = dyn_cast<CXXNewExpr>(E); New && New->hasInitializer())
    return {New->getAllocatedType(), writtenArguments(New->getInitializer())};
  if (!isFactory(E))
    return {};
  const auto *Lookup = dyn_cast<OverloadExpr>(cast<CallExpr>(E)->getCallee());
  if (!Lookup || Lookup->getNumTemplateArgs() != 1)
    return {};
  const TemplateArgument &Made = Lookup->getTemplateArgs()->getArgument();
  return {Made.getKind() == TemplateArgument::Type ? Made.getAsType()
                                                   : QualType(),
          writtenArguments(E)};
}

/// Matches `new Node(*other.next)` in the copy constructor of a template.
static bool copiesOwnClass(const Expr *E, const FunctionDecl *Caller) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(Caller);
  if (!Constructor || !Constructor->isCopyConstructor() ||
      !E->isTypeDependent())
    return false;
  auto IsOwn = [&](QualType T) {
    return !T.isNull() && declaresSameEntity(T->getAsCXXRecordDecl(),
                                             Constructor->getParent());
  };
  auto [Made, Arguments] = dependentAllocation(E);
  return IsOwn(Made) && Arguments.size() == 1 &&
         IsOwn(apparentType(Arguments[0]));
}

namespace {

class CallCollector {
public:
  CallCollector(const FunctionDecl *Caller, const UserCode &Code)
      : Caller(Caller), Code(Code) {}

  std::vector<Call> collect() {
    if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(Caller)) {
      if (addSharedOwner(Destructor->getParent()))
        return std::move(Calls);
      addMemberDestructors(Destructor->getParent());
    }
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Caller))
      for (const CXXCtorInitializer *Initializer : Constructor->inits())
        addCallsIn(Initializer->getInit());
    addCallsIn(Caller->getBody());
    return std::move(Calls);
  }

  std::vector<Call> collectIn(const Stmt *Part) {
    addCallsIn(Part);
    return std::move(Calls);
  }

private:
  void add(const FunctionDecl *Callee, const Expr *At, SourceLocation Where,
           Call::Kind How) {
    if (!Callee || Callee->isConsteval())
      return;
    const FunctionDecl *Definition = Callee->getDefinition();
    Call Edge{Definition ? Definition : Callee, At, Where, How};
    if ((Definition || isa<CXXDestructorDecl>(Callee)) &&
        !isDisposal(Edge, Caller))
      Calls.push_back(Edge);
  }

  /// Adds the overrides that an object of static type \p Class may have.
  void addOverriders(const CXXMethodDecl *Method, const CXXRecordDecl *Class,
                     const Expr *At, SourceLocation Where) {
    for (const CXXMethodDecl *Overrider : Code.overridersOf(Method)) {
      const CXXRecordDecl *Owner = Overrider->getParent();
      // Through a virtual base, a class gets the overrides of its siblings.
      if (!Class || !Class->hasDefinition() ||
          (Class->getNumVBases() && Owner->getNumVBases()) ||
          Owner->isDerivedFrom(Class) || Class->isDerivedFrom(Owner) ||
          declaresSameEntity(Owner, Class))
        add(Overrider, At, Where, Call::Kind::Virtual);
    }
  }

  void addDestruction(QualType T, const Expr *At, SourceLocation Where) {
    add(destructorOf(T), At, Where, Call::Kind::Destruction);
  }

  void addDeletion(QualType T, const Expr *At, SourceLocation Where) {
    addDestruction(T, At, Where);
    if (const CXXDestructorDecl *Destructor = destructorOf(T))
      addOverriders(Destructor, nullptr, At, Where);
  }

  /// If \p Class is a shared_ptr, adds the destruction of its object, which the
  /// library hides behind a type-erased control block.
  bool addSharedOwner(const CXXRecordDecl *Class) {
    QualType T = Class->getASTContext().getCanonicalTagType(Class);
    QualType Owned = ownedType(T);
    if (Owned.isNull() || stdClassName(T) == "unique_ptr")
      return false;
    addDeletion(Owned, nullptr, Class->getLocation());
    return true;
  }

  void addMemberDestructors(const CXXRecordDecl *Class) {
    if (Class->isUnion())
      return;
    for (const FieldDecl *Field : Class->fields()) {
      QualType T = Field->getType();
      if (T->isDependentType())
        addDependentOwner(T, Field->getLocation());
      else if (!T->isReferenceType())
        addDestruction(T, nullptr, Field->getLocation());
    }
    for (const CXXBaseSpecifier &Base : Class->bases())
      addDestruction(Base.getType(), nullptr, Base.getBeginLoc());
  }

  void addDependentOwner(QualType T, SourceLocation Where) {
    if (ownsClass(T, cast<CXXMethodDecl>(Caller)->getParent()))
      add(Caller, nullptr, Where, Call::Kind::Destruction);
  }

  void addCallsIn(const Stmt *Root) {
    walkEvaluated(Root, [&](const Stmt *S) {
      if (const Expr *Call = markedTailCall(S, Caller->getASTContext()))
        TailCall = Call;
      else if (const auto *E = dyn_cast<Expr>(S); E && E != TailCall)
        addExpression(E);
      else if (const auto *Declaration = dyn_cast<DeclStmt>(S))
        for (const Decl *D : Declaration->decls())
          if (const auto *Var = dyn_cast<VarDecl>(D);
              Var && Var->hasLocalStorage())
            addDestruction(Var->getType(), nullptr, Var->getLocation());
      return true;
    });
  }

  void addExpression(const Expr *E) {
    SourceLocation Where = E->getExprLoc();
    if (copiesOwnClass(E, Caller))
      add(Caller, E, Where, Call::Kind::Construction);
    if (const auto *Invocation = dyn_cast<CallExpr>(E)) {
      addInvocation(Invocation);
    } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(E)) {
      if (!Construct->isElidable())
        add(Construct->getConstructor(), E, Where, Call::Kind::Construction);
    } else if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(E)) {
      add(Inherited->getConstructor(), E, Where, Call::Kind::Construction);
    } else if (const auto *New = dyn_cast<CXXNewExpr>(E)) {
      add(New->getOperatorNew(), E, Where, Call::Kind::Construction);
    } else if (const auto *Delete = dyn_cast<CXXDeleteExpr>(E)) {
      addDelete(Delete);
    } else if (isa<CXXBindTemporaryExpr>(E)) {
      addDestruction(E->getType(), E, Where);
    }
  }

  void addDelete(const CXXDeleteExpr *Delete) {
    SourceLocation Where = Delete->getExprLoc();
    add(Delete->getOperatorDelete(), Delete, Where, Call::Kind::Destruction);
    if (!Delete->getArgument()->isTypeDependent())
      return addDeletion(Delete->getDestroyedType(), Delete, Where);
    QualType T = Delete->getArgument()->getType();
    if (isa<CXXDestructorDecl>(Caller) && T->isPointerType())
      addDependentOwner(T->getPointeeType(), Where);
  }

  void addInvocation(const CallExpr *E) {
    const FunctionDecl *Callee = E->getDirectCallee();
    if (!Callee) {
      if (std::optional<DependentCall> Guess = resolveDependent(E, Caller))
        add(Guess->Callee, E, E->getExprLoc(),
            Guess->Certain ? Call::Kind::Direct : Call::Kind::Guessed);
      return;
    }
    const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
    if (Method && addStoredLambdas(E, Method))
      return;
    if (!Method || hasCertainTarget(E, Method, Code))
      return add(Callee, E, E->getExprLoc(),
                 isa<CXXDestructorDecl>(Callee) ? Call::Kind::Destruction
                                                : Call::Kind::Direct);
    if (!Method->isPureVirtual())
      add(Method, E, E->getExprLoc(), Call::Kind::Virtual);
    const Expr *Object = objectOf(E);
    addOverriders(Method,
                  Object && !Object->isTypeDependent()
                      ? Object->getBestDynamicClassType()
                      : nullptr,
                  E, E->getExprLoc());
  }

  /// If \p E calls a `std::function`, adds the lambdas that it may hold.
  bool addStoredLambdas(const CallExpr *E, const CXXMethodDecl *Method) {
    if (Method->getOverloadedOperator() != OO_Call ||
        stdClassOf(Method) != "function" || !objectOf(E))
      return false;
    for (const LambdaExpr *Lambda : Code.lambdasIn(namedValue(objectOf(E)))) {
      if (const auto *Template = Lambda->getDependentCallOperator())
        for (const FunctionDecl *Instance : Template->specializations())
          add(Instance, E, E->getBeginLoc(), Call::Kind::Stored);
      else
        add(Lambda->getCallOperator(), E, E->getBeginLoc(), Call::Kind::Stored);
    }
    return true;
  }

  const FunctionDecl *Caller;
  const UserCode &Code;
  std::vector<Call> Calls;
  const Expr *TailCall = nullptr;
};

} // namespace

StringRef stdClassOf(const FunctionDecl *F) {
  const auto *Method = dyn_cast<CXXMethodDecl>(F);
  return Method && Method->getParent()->isInStdNamespace()
             ? nameOf(Method->getParent())
             : "";
}

std::vector<Call> callsOf(const FunctionDecl *F, const UserCode &Code) {
  return CallCollector(F, Code).collect();
}

std::vector<Call> callsIn(const Stmt *Part, const FunctionDecl *F,
                          const UserCode &Code) {
  return CallCollector(F, Code).collectIn(Part);
}

} // namespace clang::unrecurse
