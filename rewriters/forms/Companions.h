// In a group, each function gets a companion that pushes its frame. This names
// and declares them.
#ifndef UNRECURSE_REWRITERS_FORMS_COMPANIONS_H
#define UNRECURSE_REWRITERS_FORMS_COMPANIONS_H

#include "matchers/Recursion.h"
#include "rewriters/Draft.h"

namespace clang::unrecurse {

class Companions {
public:
  Companions(Job &J, const Recursion &Cycle);

  const std::string &nameOf(const Function &F) const { return Named.at(&F); }
  /// A class names itself by this, where a call must ask whether it has the
  /// companion of \p F. A derived class inherits the name, but not its meaning.
  std::string ownerNameOf(const Function &F) const;
  /// The declaration of that name to go before \p Declaration, if one is due.
  std::string ownerAlias(Draft &D, const FunctionDecl *Declaration) const;
  /// A name like \p Hint that the translation unit does not have.
  std::string unusedName(const std::string &Hint) const;

  /// The head of the companion that goes with \p Declaration, one of those of
  /// the drafted function. \p Last spells its added parameters.
  using Added = llvm::function_ref<std::vector<std::string>(const FunctionDecl *)>;
  std::string head(Draft &D, const FunctionDecl *Declaration, Added Last) const;
  /// Declares the companion wherever its definition is not in sight.
  void declare(Draft &D, Added Last, Support Needed) const;

  /// The function's own parameters as arguments; unnamed ones are given names.
  std::string forwardedArguments(Draft &D) const;
  /// Keeps compilers quiet about a function that only its group called.
  void markIfUnused(Draft &D) const;

private:
  const Function *firstCallerOf(const Function &F) const;

  Job &J;
  const Recursion &Cycle;
  std::map<const Function *, std::string> Named;
};

} // namespace clang::unrecurse

#endif
