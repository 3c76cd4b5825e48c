// A group made ready for planning: its functions with their call sites, or the
// reason why no form can be given to it.
#ifndef UNRECURSE_MATCHERS_LEGALITY_RECURSION_H
#define UNRECURSE_MATCHERS_LEGALITY_RECURSION_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/Function.h"
#include <deque>

namespace clang::unrecurse {

class Recursion {
public:
  Recursion(const Group &G, Unit &TheUnit, Verdict &Outcome);

  const std::deque<Function> &functions() const { return Functions; }

  /// One function whose every call goes to the same instantiation, so that one
  /// loop in its own body can stand for them all.
  bool isSelfContained() const;

  /// Everything that a recursive call may do.
  const Effects &effects() const;

  /// Whether there is a depth limit at which all its functions may throw.
  bool throwsAtLimit() const;

private:
  void findSites(Function &F, const Group &G, Verdict &Outcome);
  CallSite describe(const Function &F, const Expr *Call, const Function &Callee,
                    Verdict &Outcome) const;
  void checkInheritedTargets(const Function &F, const Expr *Call,
                             Verdict &Outcome) const;
  const Function *functionFor(const FunctionDecl *Pattern) const;

  Unit &TheUnit;
  std::deque<Function> Functions;
  mutable std::optional<Effects> Combined;
};

/// The name to show for \p F: a lambda goes by its variable.
std::string displayName(const FunctionDecl *F, const UserCode &Code);

} // namespace clang::unrecurse

#endif
