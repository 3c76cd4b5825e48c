// Helps to choose names that are not taken.
#ifndef UNRECURSE_REWRITERS_TEXT_NUMBERING_H
#define UNRECURSE_REWRITERS_TEXT_NUMBERING_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// The first of `stem`, `stem2`, `stem3` and so on that is free.
inline std::string
firstFreeName(StringRef Stem,
              llvm::function_ref<bool(const std::string &)> IsFree) {
  std::string Name = Stem.str();
  for (unsigned Number = 2; !IsFree(Name); ++Number)
    Name = Stem.str() + std::to_string(Number);
  return Name;
}

inline bool hasParameterNamed(const FunctionDecl *F, StringRef Name) {
  return llvm::is_contained(llvm::map_range(F->parameters(), nameOf), Name);
}

} // namespace clang::unrecurse

#endif
