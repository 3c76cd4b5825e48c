// A companion stands beside a function, takes the same parameters and some
// more, and does its work. This names, declares and calls them.
#ifndef UNRECURSE_REWRITERS_EMIT_OUTLINEDHELPERS_H
#define UNRECURSE_REWRITERS_EMIT_OUTLINEDHELPERS_H

#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

/// Whether a helper can be declared next to each function of \p Cycle.
bool canHaveHelpers(const Recursion &Cycle);

class OutlinedHelpers {
public:
  /// Their names begin with \p Verb, which is in lower case.
  OutlinedHelpers(RewriteContext &RC, const Recursion &Cycle, StringRef Verb);

  const std::string &nameOf(const Function &F) const { return Named.at(&F); }
  /// A class names itself by this, where a call must ask whether it has the
  /// companion of \p F. A derived class inherits the name, but not its meaning.
  std::string ownerNameOf(const Function &F) const;
  /// The declaration of that name to go before \p Declaration, if one is due.
  std::string ownerAlias(FunctionEmitter &FE,
                         const FunctionDecl *Declaration) const;

  struct Shape {
    std::string Result;
    /// Spells the added parameters for a declaration of the function.
    std::function<std::vector<std::string>(const FunctionDecl *)> Added;
    /// What the head needs: support code, and lines before its first use.
    std::optional<Support> Needed;
    std::string Before;
  };
  /// The head of the companion that goes with \p Declaration, one of those of
  /// the drafted function. With \p IsAhead, it is that of a prototype.
  std::string head(FunctionEmitter &FE, const FunctionDecl *Declaration,
                   const Shape &Its, bool IsAhead = false) const;
  /// Declares the companion wherever its definition is not in sight: at the
  /// latest before \p FirstUser, by default the first function that calls it.
  void declare(FunctionEmitter &FE, const Shape &Its,
               const Function *FirstUser = nullptr) const;
  /// The callee of \p Invocation as written, with the name of its companion.
  std::string callee(FunctionEmitter &FE, const Op &Invocation) const;
  /// The companion of the drafted function, with its template arguments.
  std::string ownCallee(const FunctionEmitter &FE) const;

  /// The function's own parameters as arguments; unnamed ones are given names.
  std::string forwardedArguments(FunctionEmitter &FE) const;
  /// Keeps compilers quiet about a function that only its group called.
  void markIfUnused(FunctionEmitter &FE) const;

private:
  const Function *firstCallerOf(const Function &F) const;

  RewriteContext &RC;
  const Recursion &Cycle;
  std::map<const Function *, std::string> Named;
};

} // namespace clang::unrecurse

#endif
