// The part of a translation unit's call graph that a cycle through other
// units could use, as plain data.
#ifndef UNRECURSE_REWRITERS_CALLSUMMARY_H
#define UNRECURSE_REWRITERS_CALLSUMMARY_H

#include "rewriters/result/Finding.h"

namespace clang {
class ASTContext;
} // namespace clang

namespace clang::unrecurse {

struct CallSummary {
  struct Edge {
    /// An index into Functions.
    unsigned Callee = 0;
    Position Where;
    /// False if the call may go elsewhere.
    bool Certain = true;
    /// Through a pointer or a callback.
    bool Indirect = false;
  };
  struct Function {
    /// None for library code, and for what is only declared here.
    std::optional<Member> Definition;
    /// The same in every unit. Set if other units can call this definition,
    /// and for what is only declared here.
    std::string Symbol;
    std::vector<Edge> Calls;
    /// Whether this is not a function but a function pointer or a virtual
    /// function that units share. Its Calls are the targets that this unit
    /// gives it.
    bool IsSlot = false;
  };
  /// Those from which a call leaves the unit, and those that others can call.
  std::vector<Function> Functions;
};

CallSummary summarizeCalls(ASTContext &Ctx);

} // namespace clang::unrecurse

#endif
