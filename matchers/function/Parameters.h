// How the parameters of a self-recursive function pass from call to call.
#ifndef UNRECURSE_MATCHERS_FUNCTION_PARAMETERS_H
#define UNRECURSE_MATCHERS_FUNCTION_PARAMETERS_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

enum class Passing {
  /// The same in every call.
  Unchanged,
  /// Given its next value by assignment.
  Assigned,
  /// Reached through a pointer: a reference, or a value that must not move.
  Indirect
};

struct ParameterPlan {
  SmallVector<Passing, 4> Parameters;
  bool ObjectChanges = false;
};

/// With \p AssignsClasses, a class object may be assigned to if its destructor
/// has no observable effects.
ParameterPlan planParameters(const Function &F, bool AssignsClasses);

/// Whether \p Site passes parameter \p Index on unchanged.
bool passesOn(const Function &F, const CallSite &Site, unsigned Index);
/// The variable that an argument names in every configuration, or null.
const VarDecl *passedVariable(const Function &F, const CallSite &Site,
                              unsigned Index);

bool callsOtherObject(const Function &F, const CallSite &Site);

/// Whether argument \p Index of \p Site names an existing object that a
/// reference can bind to.
bool bindsDirectly(const Function &F, const CallSite &Site, unsigned Index);

/// Whether the arguments of \p Site have temporaries that must outlive it.
bool keepsTemporaries(const Function &F, const CallSite &Site);

} // namespace clang::unrecurse

#endif
