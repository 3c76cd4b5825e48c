// Summarizes library functions from their bodies and from lists of known names.
#include "matchers/ast/Types.h"
#include "matchers/callgraph/indirect/Callables.h"

namespace clang::unrecurse {

/// Whether \p F has a callback run later or on another stack.
static bool defers(const FunctionDecl *F) {
  static constexpr StringRef Names[] = {
      "CreateThread",   "__cxa_atexit",   "__cxa_thread_atexit",
      "_beginthread",   "_beginthreadex", "aio_read",
      "aio_write",      "at_quick_exit",  "atexit",
      "bsd_signal",     "clone",          "dispatch_async_f",
      "makecontext",    "mq_notify",      "on_exit",
      "pthread_atfork", "pthread_create", "pthread_key_create",
      "sigaction",      "signal",         "sigset",
      "sysv_signal",    "thrd_create",    "timer_create",
      "tss_create"};
  if (F->isInStdNamespace())
    return llvm::is_contained(
        {"async", "set_new_handler", "set_terminate", "set_unexpected"},
        nameOf(F));
  return llvm::is_contained({"thread", "jthread"}, stdClassOf(F)) ||
         (F->isExternC() && llvm::is_contained(Names, nameOf(F)));
}

/// These call through pointers only to copy and destroy what they hold, or to
/// clean up after a failure.
static bool onlyStores(const FunctionDecl *F) {
  StringRef Class = stdClassOf(F);
  if (F->isInStdNamespace())
    return llvm::is_contained({"allocate_shared", "make_shared", "make_unique"},
                              nameOf(F));
  return llvm::is_contained({"any", "variant", "shared_ptr", "__shared_ptr"},
                            Class) ||
         (!Class.empty() && isa<CXXConstructorDecl>(F));
}

/// Whether \p F constructs another library's equivalent of `std::function`.
static bool constructsWrapper(const FunctionDecl *F) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(F);
  return Constructor &&
         llvm::any_of(
             typeArguments(Constructor->getFunctionObjectParameterType()),
             [](QualType T) { return T->isFunctionType(); });
}

bool hasUnknownBody(const FunctionDecl *F) {
  if (F->isDefined() || F->isDefaulted() || F->isTrivial())
    return false;
  return !F->getBuiltinID() ||
         llvm::any_of(F->parameters(), [](const ParmVarDecl *Parameter) {
           return Parameter->getType()->isFunctionPointerType();
         });
}

/// Whether \p S is a call that may run a callback without naming it.
static bool isOpaqueCall(const Stmt *S) {
  const auto *Invocation = dyn_cast<CallExpr>(S);
  if (!Invocation)
    return false;
  const FunctionDecl *Callee = Invocation->getDirectCallee();
  if (!Callee)
    return !isa<CXXPseudoDestructorExpr>(
        Invocation->getCallee()->IgnoreParens());
  // The standard library's virtual calls are on streams and control blocks.
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
      Method && Method->isVirtual())
    return stdClassOf(Method).empty() && !isa<CXXDestructorDecl>(Method);
  return hasUnknownBody(Callee) && !defers(Callee) &&
         llvm::any_of(Invocation->arguments(), [](const Expr *Argument) {
           return !callablesIn(Argument->getType()).empty();
         });
}

const Receiver &Receivers::bodyOf(const FunctionDecl *F) {
  auto [Entry, IsNew] = Bodies.try_emplace(F);
  Receiver &Found = Entry->second;
  if (!IsNew)
    return Found;
  if (defers(F)) {
    Found.Defers = true;
  } else if (isStdFunctionMember(F) || stdClassOf(F) == "packaged_task") {
    Found.Calls = F->getOverloadedOperator() == OO_Call;
    Found.Wraps = F->isFunctionTemplateSpecialization();
  } else {
    walkExecuted(F, [&](const Stmt *S) { Found.Calls |= isOpaqueCall(S); });
    for (const Call &C : callsOf(F, Code))
      if (isLibraryCode(C.Callee))
        Found.Callees.push_back(C.Callee);
      else
        Found.Reached.insert(C.Callee);
  }
  return Found;
}

const Receiver &Receivers::of(const FunctionDecl *F) {
  F = definitionOr(F);
  auto [Entry, IsNew] = Summaries.try_emplace(F);
  Receiver &All = Entry->second;
  if (!IsNew)
    return All;
  llvm::SetVector<const FunctionDecl *> Functions;
  Functions.insert(F);
  // NOLINTNEXTLINE(modernize-loop-convert): Functions grows meanwhile.
  for (size_t I = 0; I < Functions.size(); ++I) {
    const Receiver &Each = bodyOf(Functions[I]);
    All.Calls |= Each.Calls;
    All.Defers |= Each.Defers;
    All.Wraps |= Each.Wraps;
    All.Reached.insert_range(Each.Reached);
    Functions.insert_range(Each.Callees);
  }
  All.Wraps |= constructsWrapper(F);
  All.Calls =
      (All.Calls || (hasUnknownBody(F) && !All.Defers)) && !onlyStores(F);
  return All;
}

} // namespace clang::unrecurse
