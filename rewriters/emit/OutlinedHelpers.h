// Names, declares and calls helper functions. A helper is defined next to the
// user's function, takes its parameters and some more, and does its work.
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
  /// The name of a member alias for the class of \p F, by which a template can
  /// test whether an object's class has the helper. In a derived class, the
  /// alias still names the base.
  std::string ownerNameOf(const Function &F) const;
  /// The declaration of that name to go before \p Declaration, if one is due.
  std::string ownerAlias(FunctionEmitter &FE,
                         const FunctionDecl *Declaration) const;

  struct Signature {
    std::string Result;
    /// Spells the added parameters for a declaration of the function.
    std::function<std::vector<std::string>(const FunctionDecl *)> Added;
    /// What the head needs: support code, and lines before its first use.
    std::optional<Support> Needed;
    std::string Before;
  };
  /// The head of the helper for \p Declaration, which declares the function of
  /// \p FE. With \p IsAhead, it is for a forward declaration.
  std::string head(FunctionEmitter &FE, const FunctionDecl *Declaration,
                   const Signature &Sig, bool IsAhead = false) const;
  /// Forward-declares the helper where that is needed: at the latest before
  /// \p FirstUser, which is by default the first function that calls it.
  void declare(FunctionEmitter &FE, const Signature &Sig,
               const Function *FirstUser = nullptr) const;
  /// The callee of \p Invocation as written, with the name of its helper.
  std::string callee(FunctionEmitter &FE, const Op &Invocation) const;
  /// The helper of the function of \p FE, with its template arguments.
  std::string ownCallee(const FunctionEmitter &FE) const;

  /// The function's own parameters as arguments; unnamed ones are given names.
  std::string forwardedArguments(FunctionEmitter &FE) const;
  /// Silences the warning about a function that only its own group called.
  void markIfUnused(FunctionEmitter &FE) const;

private:
  RewriteContext &RC;
  const Recursion &Cycle;
  std::map<const Function *, std::string> Named;
};

} // namespace clang::unrecurse

#endif
