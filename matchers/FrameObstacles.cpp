#include "matchers/FrameObstacles.h"
#include "matchers/Types.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

static void checkMemberOfDriver(const Function &F, const Recursion &Cycle,
                                Verdict &Outcome) {
  const FunctionDecl *D = F.decl();
  SourceLocation Where = D->getLocation();
  if (F.isLambda())
    Outcome.refuse(Where,
                   "the lambda is on a cycle with other functions, or catches "
                   "what its own calls throw",
                   "make it a function");
  if (llvm::any_of(D->parameters(), [](const ParmVarDecl *Each) {
        return Each->isParameterPack();
      }))
    Outcome.refuse(Where, "it takes a parameter pack", "pass a tuple");
  if (D->isConstexprSpecified())
    Outcome.refuse(Where,
                   "it needs a driver, which a constexpr function cannot run",
                   "drop constexpr");
  if (llvm::any_of(D->redecls(), [](const FunctionDecl *Each) {
        return Each->getFriendObjectKind();
      }))
    Outcome.refuse(Where, "it is a friend, and its steps would not be",
                   "make it a member");
  const auto *Method = dyn_cast<CXXMethodDecl>(D);
  if ((Method && (Method->isExplicitObjectMemberFunction() ||
                  Method->getParent()->isLocalClass())) ||
      (!D->hasWrittenPrototype() && !D->param_empty()))
    Outcome.refuse(Where,
                   "no companion can be declared beside this kind of function");
  bool Mixed = llvm::any_of(Cycle.functions(), [](const Function &Other) {
    return !Other.isNoexcept() ||
           findNode(Other.body(), llvm::IsaPred<CXXTryStmt>);
  });
  if (F.isNoexcept() && Mixed && Cycle.effects().MayThrow)
    Outcome.refuse(
        Where,
        "it is noexcept, and a driver could not stop an exception at its frame",
        "make all functions of the group noexcept, or none");
  const SourceManager &SM = F.context().getSourceManager();
  if (const Stmt *Name = findNode(F.body(), [&](const Stmt *S) {
        return isa<PredefinedExpr>(S) &&
               !SM.isInSystemHeader(SM.getSpellingLoc(S->getBeginLoc()));
      }))
    Outcome.refuse(Name->getBeginLoc(),
                   "it uses its own name, which would change");
  for (const CallSite &Site : F.sites())
    if (Site.MayLeaveGroup && !F.context().getLangOpts().CPlusPlus14)
      Outcome.refuse(Site.Call->getExprLoc(),
                     "the class of the object is a template argument, and "
                     "C++11 cannot ask it for a companion",
                     "compile as C++14 or later");
}

void checkForDriver(const Recursion &Cycle, Verdict &Outcome) {
  for (const Function &F : Cycle.functions())
    checkMemberOfDriver(F, Cycle, Outcome);
}

void checkForFrames(const Function &F, const Effects &Deeper,
                    Verdict &Outcome) {
  SourceLocation Where = F.decl()->getLocation();
  if (Deeper.MayLongJump)
    Outcome.refuse(Where,
                   "it may leave by longjmp, which would leak its frames");
  if (F.isConstexpr() && !F.context().getLangOpts().CPlusPlus20)
    Outcome.refuse(Where,
                   "it needs frames, which a constexpr function cannot "
                   "allocate before C++20",
                   "compile as C++20, or drop constexpr");
  if (hasConstMembersInC(F.decl()->getReturnType(), F.context()))
    Outcome.refuse(Where,
                   "its result has const members, so no frame can hold it");
  for (const FunctionDecl *Instance : F.instances())
    if (!isMovable(Instance->getReturnType(), F.context()))
      Outcome.refuse(Where,
                     "its result cannot be moved, so handing it from frame to "
                     "frame would copy it",
                     "give the result type a move constructor");
}

} // namespace clang::unrecurse
