// Puts source text together.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_TEXT_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_TEXT_H

#include "llvm/ADT/StringRef.h"
#include <initializer_list>
#include <string>

namespace unrecurse::fuzz {

/// Replaces $0 to $9 in \p Pattern. The values come as a braced list because
/// that fixes the order in which they draw random numbers. The pattern has no
/// place in that order: draw it beforehand.
std::string fill(llvm::StringRef Pattern,
                 std::initializer_list<std::string> Values);

/// \p Text with \p New for each \p Old.
std::string replaced(llvm::StringRef Text, llvm::StringRef Old,
                     llvm::StringRef New);

std::string indent(llvm::StringRef Lines);

/// \p Lines, indented, between braces. No newline follows.
std::string braced(llvm::StringRef Lines);

} // namespace unrecurse::fuzz

#endif
