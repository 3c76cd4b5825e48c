// The state in which a loop keeps the work that the source did after its calls.
#ifndef UNRECURSE_REWRITERS_FORMS_DEFERRED_H
#define UNRECURSE_REWRITERS_FORMS_DEFERRED_H

#include "rewriters/Draft.h"

namespace clang::unrecurse {

class Deferred {
public:
  Deferred() = default;
  Deferred(const Deferred &) = delete;
  Deferred &operator=(const Deferred &) = delete;
  virtual ~Deferred() = default;

  /// Puts the declarations of the state in front of the \p Loop.
  virtual std::string surround(const std::string &Loop) = 0;
  virtual std::string step(const Pending &Work) = 0;
  /// Returns from the function. \p Text spells \p Base as a result.
  virtual std::string finish(const Value &Base,
                             llvm::function_ref<std::string()> Text) = 0;
};

std::unique_ptr<Deferred> makeAccumulator(Draft &D);
std::unique_ptr<Deferred> makeHole(Draft &D);

/// Null for plain tail calls.
inline std::unique_ptr<Deferred> deferredWorkOf(Draft &D) {
  const Pending *First = D.P.Ends.firstWork();
  if (!First)
    return nullptr;
  return First->isHole() ? makeHole(D) : makeAccumulator(D);
}

/// Whether attaching the node of \p Work leaves its variable empty.
bool movesNode(const Pending &Work);

} // namespace clang::unrecurse

#endif
