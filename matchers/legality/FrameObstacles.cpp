// The checks that apply only to forms with explicit frames.
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"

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
  if (llvm::any_of(D->parameters(), std::mem_fn(&Decl::isParameterPack)))
    Outcome.refuse(Where, "it takes a parameter pack", "pass a tuple");
  if (D->isConstexprSpecified())
    Outcome.refuse(Where,
                   "it needs a driver, which a constexpr function cannot run",
                   "drop constexpr");
  if (llvm::any_of(D->redecls(), std::mem_fn(&Decl::getFriendObjectKind)))
    Outcome.refuse(Where, "it is a friend, and its steps would not be",
                   "make it a member");
  const auto *Method = dyn_cast<CXXMethodDecl>(D);
  if ((Method && (Method->isExplicitObjectMemberFunction() ||
                  Method->getParent()->isLocalClass())) ||
      (!D->hasWrittenPrototype() && !D->param_empty()))
    Outcome.refuse(Where,
                   "no companion can be declared beside this kind of function");
  if (!F.context().getLangOpts().CPlusPlus && D->isInlined() &&
      D->isExternallyVisible())
    Outcome.refuse(Where,
                   "it is inline and not static, so it may not call the static "
                   "functions of a driver",
                   "make it static inline");
  bool Mixed = llvm::any_of(Cycle.functions(), [](const Function &Other) {
    return !mayBeNoexcept(Other) ||
           findNode(Other.body(), llvm::IsaPred<CXXTryStmt>);
  });
  if (mayBeNoexcept(F) && Mixed && Cycle.effects().MayThrow)
    Outcome.refuse(
        Where,
        "it is noexcept, and a driver could not stop an exception at its frame",
        "make all functions of the group noexcept, or none");
  if (SourceLocation Use = findUseOfOwnName(F); Use.isValid())
    Outcome.refuse(Use, "it uses its own name, which would change");
  for (const CallSite &Site : F.sites())
    if (Site.MayLeaveGroup && !F.context().getLangOpts().CPlusPlus14)
      Outcome.refuse(Site.Call->getExprLoc(),
                     "the class of the object is a template argument, and "
                     "C++11 cannot ask it for a companion",
                     "compile as C++14 or later");
}

/// The rest of the group will call a helper function of \p F, which another
/// configuration's definition of F would not provide.
static void checkOtherDefinitions(const Function &F, const Recursion &Cycle,
                                  Verdict &Outcome) {
  Configurations &Configs = F.unit().Configs;
  auto IsInOtherBranch = [&](const FunctionDecl *Other) {
    return Configs.Files.branchAround(Other->getLocation()) !=
           Configs.Files.branchAround(F.decl()->getLocation());
  };
  if ((Configs.mayBeRedefined(F.decl()) ||
       Configs.mayBeSeparated(F.decl(), Cycle.functions().front().decl())) &&
      llvm::any_of(Cycle.functions(), [&](const Function &Other) {
        return IsInOtherBranch(Other.decl());
      }))
    Outcome.refuse(F.decl()->getLocation(),
                   "another configuration may define only a part of the group "
                   "differently",
                   "move the #if inside the function");
  // The helper function is declared next to each declaration of F.
  for (const FunctionDecl *Each : F.decl()->redecls())
    if (IsInOtherBranch(Each) && Configs.mayBeRedefined(Each))
      Outcome.refuse(Each->getLocation(),
                     "another configuration declares it elsewhere",
                     "declare it outside the #if");
}

void checkForDriver(const Recursion &Cycle, Verdict &Outcome) {
  for (const Function &F : Cycle.functions()) {
    checkMemberOfDriver(F, Cycle, Outcome);
    checkOtherDefinitions(F, Cycle, Outcome);
    checkThreadExit(F, Outcome);
  }
}

void checkForFrames(const Function &F, Verdict &Outcome) {
  SourceLocation Where = F.decl()->getLocation();
  if (std::optional<Refusal> Jump = findLongJump(F))
    Outcome.refuse(Jump->Where, Jump->Reason + ", which would leak its frames",
                   Jump->Advice);
  if (F.isConstexpr() && !F.context().getLangOpts().CPlusPlus20)
    Outcome.refuse(Where,
                   "it needs frames, which a constexpr function cannot "
                   "allocate before C++20",
                   "compile as C++20, or drop constexpr");
  if (!F.isConstexpr() && !F.isLambda() &&
      mayHaveSpecifier(F.decl(), "constexpr", F.unit().Configs.Files))
    Outcome.refuse(
        Where, "it needs frames, and another configuration makes it constexpr",
        "drop constexpr");
  if (hasConstMembersInC(F.decl()->getReturnType(), F.context()))
    Outcome.refuse(Where,
                   "its result has const members, so no frame can hold it");
  if (F.unit().Configs.mayBeReference(F.decl()->getReturnType()))
    Outcome.refuse(Where,
                   "its result is a reference in only some configurations",
                   "write its type out");
  for (const FunctionDecl *Instance : F.instances())
    if (!isMovable(Instance->getReturnType(), F.context()))
      Outcome.refuse(Where,
                     "its result cannot be moved, so handing it from frame to "
                     "frame would copy it",
                     "give the result type a move constructor");
}

} // namespace clang::unrecurse
