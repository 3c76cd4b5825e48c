// The writers of the form frames, among which Frames.cpp chooses.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMES_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMES_H

#include "rewriters/emit/OutlinedHelpers.h"

namespace clang::unrecurse {

/// For a function whose variables can all be copied into a frame and back.
void writeSpilledFrames(FunctionEmitter &FE, const Effects &CalleeEffects);

/// For a function with variables that must not move.
void writeResidentFrames(FunctionEmitter &FE);

/// For one function of a group, in C++ and in C. With \p Catches, some function
/// of the group has a recursive call in a try block.
void writeGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All,
                      bool Catches);
void writeCGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All);

} // namespace clang::unrecurse

#endif
