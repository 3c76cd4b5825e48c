// The options that both the command line and .clang-tidy files can set.
#ifndef UNRECURSE_TOOL_ENGINE_OPTIONS_H
#define UNRECURSE_TOOL_ENGINE_OPTIONS_H

#include "matchers/ast/Settings.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

namespace clang::unrecurse::tool {

struct Options {
  Settings Wanted;
  /// A regular expression that some member's name must match.
  std::string Function;
};

struct OptionEntry {
  /// On the command line, without the dashes.
  StringRef Flag;
  /// In CheckOptions, after "unrecurse.".
  StringRef Key;
  /// What --help calls the value. Empty for a switch, which is set with "true"
  /// or "false".
  StringRef ValueName;
  StringRef Help;
  /// \p Folder is where a relative path starts.
  llvm::Error (*Set)(Options &Target, StringRef Value, StringRef Folder);
};

ArrayRef<OptionEntry> allOptions();

llvm::Error checkRegex(StringRef Pattern);

} // namespace clang::unrecurse::tool

#endif
