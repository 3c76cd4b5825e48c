// The names of the forms, in options and as checks.
#ifndef UNRECURSE_TOOL_ENGINE_FORMS_H
#define UNRECURSE_TOOL_ENGINE_FORMS_H

#include "rewriters/result/Finding.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/StringRef.h"

namespace clang::unrecurse::tool {

struct FormName {
  Form Shape;
  StringRef Name;
  /// Completes "can be rewritten as".
  StringRef Result;
  /// Whether --form can ask for it.
  bool CanBeForced = false;
};

/// A form's entry here gives it a check, a tag and a place in every report.
inline constexpr FormName FormNames[] = {
    {Form::TailCall, "tail-call", "a loop that reassigns the parameters"},
    {Form::Accumulator, "accumulator", "a loop with an accumulator"},
    {Form::TailFill, "tail-fill",
     "a loop that fills in the result from the front"},
    {Form::Recycle, "recycle", "a loop that needs no stack for pending work"},
    {Form::Frames, "frames", "a loop over explicit frames", true},
    {Form::Teardown, "teardown", "a teardown that does not nest"},
    {Form::AccumulatorParameter, "accumulator-parameter",
     "a tail-recursive function", true},
    {Form::Fusion, "fusion", "one loop that builds no list in between"},
};

inline constexpr StringRef NoFixCheck = "unrecurse-no-fix";

const FormName &nameOf(Form Shape);

/// Such as "unrecurse-frames".
std::string checkOf(Form Shape);
std::string checkOf(const Finding &Found);
std::vector<std::string> allChecks();

} // namespace clang::unrecurse::tool

#endif
