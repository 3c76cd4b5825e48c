// How the parameters of a function that calls itself go from one call to the
// next, and which calls need nothing of the caller kept.
#ifndef UNRECURSE_MATCHERS_FUNCTION_PARAMETERS_H
#define UNRECURSE_MATCHERS_FUNCTION_PARAMETERS_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

enum class Passing {
  /// The same in every call.
  Unchanged,
  /// Given its next value by assignment.
  Assigned,
  /// Reached through a pointer: a reference, or a value that must stay put.
  Indirect
};

struct ParameterPlan {
  SmallVector<Passing, 4> Parameters;
  bool ObjectChanges = false;
};

/// With \p AssignsClasses, a value that ends silently may be assigned over.
ParameterPlan planParameters(const Function &F, bool AssignsClasses);

/// Whether \p Site passes parameter \p Index on as it is.
bool passesOn(const Function &F, const CallSite &Site, unsigned Index);
/// The variable that an argument names in every configuration, or null.
const VarDecl *passedVariable(const Function &F, const CallSite &Site,
                              unsigned Index);

bool callsOtherObject(const Function &F, const CallSite &Site);

/// Whether argument \p Index of \p Site names an existing object that a
/// reference can bind to.
bool bindsDirectly(const Function &F, const CallSite &Site, unsigned Index);

/// Whether the arguments of \p Site have temporaries that must outlast it.
bool keepsTemporaries(const Function &F, const CallSite &Site);

} // namespace clang::unrecurse

#endif
