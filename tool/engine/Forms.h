// The names of the forms, in options and as checks.
#ifndef UNRECURSE_TOOL_ENGINE_FORMS_H
#define UNRECURSE_TOOL_ENGINE_FORMS_H

#include "tool/engine/Proposal.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/StringRef.h"
#include <algorithm>
#include <array>

namespace clang::unrecurse::tool {

struct FormName {
  Form Shape;
  StringRef Name;
  /// Completes "can be rewritten as".
  StringRef Result;
  /// Whether --form can ask for it.
  bool CanBeForced;
  unsigned Rank;
};

/// The forms of rewriters/Forms.def, in the order in which reports list them.
inline constexpr std::array FormNames = [] {
  std::array All{
#define FORM_NAME(NAME, RANK, USE, RESULT)                                     \
  FormName{{NAME}, NAME, RESULT, std::string_view(#USE) != "Default", RANK},
#include "rewriters/Forms.def"
  };
  std::ranges::sort(All, {}, &FormName::Rank);
  return All;
}();

inline constexpr StringRef NoFixCheck = "unrecurse-no-fix";

const FormName &nameOf(Form Shape);

/// Such as "unrecurse-frames".
std::string checkOf(Form Shape);
std::string checkOf(const Finding &Found);
/// The check that earlier releases reported \p Found under. For most findings
/// that is its own.
std::string formerCheckOf(const Finding &Found);
/// The one of those two that \p P is reported under.
std::string checkOf(const Proposal &P);
std::vector<std::string> allChecks();

} // namespace clang::unrecurse::tool

#endif
