// Combines the results of Flow with implicit calls, type-erased destructors and
// the calls that the driver of an earlier rewrite makes.
#include "matchers/callgraph/indirect/IndirectCalls.h"
#include "matchers/ast/DependentCalls.h"
#include "matchers/effects/Library.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

/// The call among \p Calls of the support function with one of \p Names.
static const Call *supportCall(ArrayRef<Call> Calls,
                               std::initializer_list<StringRef> Names) {
  for (const Call &C : Calls)
    if (llvm::is_contained(Names, nameOf(C.Callee)) && isSupportCode(C.Callee))
      return &C;
  return nullptr;
}

/// The call among \p Calls that starts a driver, or null. The static method
/// Disposal::run has the same name, but is not one.
static const Call *runOfDriver(ArrayRef<Call> Calls) {
  const Call *Run = supportCall(Calls, {"unrecurse_run", "run", "runCatching"});
  const auto *Method = Run ? dyn_cast<CXXMethodDecl>(Run->Callee) : nullptr;
  return Method && Method->isStatic() ? nullptr : Run;
}

/// The step functions that a helper function with these \p Calls pushes.
static FunctionList stepsPushedBy(ArrayRef<Call> Calls) {
  const Call *Push = supportCall(Calls, {"unrecurse_call", "push"});
  if (!Push || isa<CXXMethodDecl>(Push->Callee) ||
      cast<CallExpr>(Push->At)->getNumArgs() < 2)
    return {};
  const Expr *Steps = cast<CallExpr>(Push->At)->getArg(1);
  if (const auto *F = dyn_cast_or_null<FunctionDecl>(namedValue(Steps)))
    return {definitionOr(F)};
  return callOperatorsIn(Steps->getType());
}

IndirectCalls::IndirectCalls(const UserCode &Code, ASTContext &Ctx)
    : Code(Code), Pointers(Code, Ctx) {
  const IdentifierTable &Names = Ctx.Idents;
  if (Names.find("unrecurse") == Names.end() &&
      Names.find("unrecurse_run") == Names.end())
    return;
  for (const FunctionDecl *F : Code.definitions())
    if (!F->isDependentContext() && !isSupportCode(F))
      addSteps(F);
}

/// If \p Wrapper starts a driver, adds an edge to each step function that its
/// helper functions push, directly or not: they all run on Wrapper's stack.
void IndirectCalls::addSteps(const FunctionDecl *Wrapper) {
  std::vector<Call> Own = callsOf(Wrapper, Code);
  const Call *Run = runOfDriver(Own);
  if (!Run)
    return;
  llvm::SetVector<const FunctionDecl *> Reached;
  for (const Call &C : Own)
    Reached.insert(C.Callee);
  size_t CalledByWrapper = Reached.size();
  for (size_t I = 0; I < Reached.size(); ++I) {
    const FunctionDecl *F = Reached[I];
    if (isInSystemHeader(F) && !isSupportCode(F))
      continue;
    std::vector<Call> Calls = callsOf(F, Code);
    if (runOfDriver(Calls))
      continue;
    for (const FunctionDecl *Pushed : stepsPushedBy(Calls)) {
      Steps[Wrapper].push_back(
          {Pushed, Run->At, Run->Where, Call::Kind::Steps});
      Reached.insert(Pushed);
      // The wrapper of a template may never be instantiated.
      if (I < CalledByWrapper || !Owners.contains(Pushed))
        Owners[Pushed] = Wrapper;
    }
    for (const Call &C : Calls)
      Reached.insert(C.Callee);
  }
}

const FunctionDecl *IndirectCalls::aliasTarget(const FunctionDecl *F) const {
  if (const auto *Alias = F->getAttr<AliasAttr>())
    for (const FunctionDecl *Each : Code.definitions())
      if (nameOf(Each) == Alias->getAliasee())
        return Each;
  return nullptr;
}

/// The `operator delete` that runs if the constructor in \p New throws.
static const FunctionDecl *deleteOnFailure(const CXXNewExpr *New) {
  const CXXConstructExpr *Construct = New->getConstructExpr();
  return Construct && !Construct->getConstructor()->isTrivial() &&
                 mayThrow(Construct->getConstructor())
             ? New->getOperatorDelete()
             : nullptr;
}

void IndirectCalls::addImplicitCalls(const Stmt *S, const FunctionDecl *F,
                                     std::vector<Call> &Calls) const {
  auto Add = [&](const FunctionDecl *Callee, const Expr *At,
                 SourceLocation Where) {
    if (Callee)
      Calls.push_back({definitionOr(Callee), At, Where, Call::Kind::Implicit});
  };
  for (const Stmt *Child : implicitChildren(S))
    for (const Call &C : callsIn(Child, F, Code))
      Add(C.Callee, C.At, C.Where);
  if (const auto *New = dyn_cast<CXXNewExpr>(S))
    Add(deleteOnFailure(New), New, New->getExprLoc());
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    for (const Decl *D : Declaration->decls())
      if (const auto *Cleanup = D->getAttr<CleanupAttr>())
        Add(Cleanup->getFunctionDecl(), nullptr, D->getLocation());
}

/// Adds what type-erased members and bases destroy. It skips members that the
/// support code destroys, which \p Direct has no call for, and those that own
/// their own class, which findGroups reports.
void IndirectCalls::addErasedMembers(const CXXDestructorDecl *F,
                                     ArrayRef<Call> Direct,
                                     std::vector<Call> &Calls) {
  // A closure that calls itself is reported for that call instead.
  if (const CXXMethodDecl *Operator = F->getParent()->getLambdaCallOperator();
      Operator && llvm::any_of(Pointers.callsOf(Operator), [&](const Call &C) {
        return C.Callee == Operator;
      }))
    return;
  auto Add = [&](QualType T, const FieldDecl *Field, SourceLocation Where) {
    if (!ownsClass(T, F->getParent()))
      for (const FunctionDecl *Callee : erasedDestructorsOf(T, Field, Pointers))
        Calls.push_back({Callee, nullptr, Where, Call::Kind::Pointer});
  };
  for (const FieldDecl *Field : F->getParent()->fields())
    if (llvm::any_of(Direct, [&](const Call &C) {
          return !C.At && C.Where == Field->getLocation();
        }))
      Add(Field->getType(), Field, Field->getLocation());
  for (const CXXBaseSpecifier &Base : F->getParent()->bases())
    Add(Base.getType(), nullptr, Base.getBaseTypeLoc());
}

void IndirectCalls::addTo(std::vector<Call> &Calls, const FunctionDecl *F) {
  if (F->isDependentContext() || isLibraryCode(F))
    return;
  std::vector<Call> More = Pointers.callsOf(F);
  llvm::append_range(More, Steps.lookup(F));
  walkExecuted(F, [&](const Stmt *S) { addImplicitCalls(S, F, More); });
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(F))
    addErasedMembers(Destructor, Calls, More);
  if (const FunctionDecl *Target = aliasTarget(F))
    More.push_back({Target, nullptr, F->getLocation(), Call::Kind::Implicit});
  llvm::DenseSet<std::pair<const Expr *, const FunctionDecl *>> Known;
  for (const Call &C : Calls) {
    if (C.At)
      Known.insert({C.At, C.Callee});
    if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(C.Callee))
      for (const FunctionDecl *Deleter : Pointers.deletersOf(Destructor))
        More.push_back({Deleter, C.At, C.Where, Call::Kind::Pointer});
  }
  llvm::copy_if(More, std::back_inserter(Calls), [&](const Call &C) {
    return !Known.contains({C.At, C.Callee});
  });
}

} // namespace clang::unrecurse
