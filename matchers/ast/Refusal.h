// Why a group cannot take a form.
#ifndef UNRECURSE_MATCHERS_AST_REFUSAL_H
#define UNRECURSE_MATCHERS_AST_REFUSAL_H

#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/Twine.h"
#include <optional>
#include <string>

namespace clang::unrecurse {

struct Refusal {
  SourceLocation Where;
  std::string Reason;
  /// What the user could change; may be empty.
  std::string Advice;
};

/// Keeps the first refusal. Planning and writing go on after one, and their
/// results are thrown away, so that not every step has to return an error.
class Verdict {
public:
  void refuse(SourceLocation Where, const llvm::Twine &Reason,
              const llvm::Twine &Advice = "") {
    if (!First)
      First = Refusal{Where, Reason.str(), Advice.str()};
  }
  bool refused() const { return First.has_value(); }
  const std::optional<Refusal> &refusal() const { return First; }

private:
  std::optional<Refusal> First;
};

} // namespace clang::unrecurse

#endif
