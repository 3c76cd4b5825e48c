// The form frames, for functions that call each other or catch what their calls
// throw.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_GROUP_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_GROUP_H

#include "rewriters/emit/OutlinedHelpers.h"

namespace clang::unrecurse {

/// Writes one function of a group. With \p Catches, some function of the group
/// has a call in a try.
void writeGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All,
                      bool Catches);
void writeCGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All);

} // namespace clang::unrecurse

#endif
