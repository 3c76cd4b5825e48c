// Makes a name unique by numbering it.
#ifndef UNRECURSE_REWRITERS_TEXT_NUMBERING_H
#define UNRECURSE_REWRITERS_TEXT_NUMBERING_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"

namespace clang::unrecurse {

/// The first of `stem`, `stem2`, `stem3` and so on that is free.
inline std::string
firstFreeName(llvm::StringRef Stem,
              llvm::function_ref<bool(const std::string &)> IsFree) {
  std::string Name = Stem.str();
  for (unsigned Number = 2; !IsFree(Name); ++Number)
    Name = Stem.str() + std::to_string(Number);
  return Name;
}

} // namespace clang::unrecurse

#endif
