// A group prepared for planning: its functions and their recursive call sites.
// Constructing it runs the checks that apply to every form.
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

  /// Whether this is one function whose calls all stay in the same
  /// instantiation, so that a loop in its own body can replace them.
  bool isSelfContained() const;

  /// Everything that a recursive call may do.
  const Effects &effects() const;

  /// Whether the functions throw an exception on reaching the depth limit.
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

/// The name of \p F in messages. A lambda is named after its variable.
std::string displayName(const FunctionDecl *F, const UserCode &Code);

} // namespace clang::unrecurse

#endif
