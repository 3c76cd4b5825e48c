// Reads what a compiler says about a program, and finds the units that it
// means.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_DIAGNOSTICS_H
#define UNRECURSE_TEST_FUZZ_RUNNER_DIAGNOSTICS_H

#include "../generator/Program.h"

namespace unrecurse::fuzz {

constexpr llvm::StringLiteral SupportHeader = "support.h";

/// A unit, which is empty for support code, and the flag of a warning.
using WarningKind = std::pair<std::string, std::string>;

/// The first message of each kind.
struct Diagnostics {
  /// By unit, which is empty if none is to blame.
  std::map<std::string, std::string> Errors;
  /// Without those in the runtime's headers, which no rewrite changes.
  std::map<WarningKind, std::string> Warnings;
};

/// Reads the \p Output of the compiler for the program \p Text.
Diagnostics readDiagnostics(const Dialect &Lang, llvm::StringRef Text,
                            llvm::StringRef Output);

/// The units with a name that the linker, by its \p Output, did not find.
std::map<std::string, std::string> readLinkErrors(llvm::StringRef Output);

/// The line of \p FileName that a diagnostic starts with, or zero.
unsigned diagnosedLine(llvm::StringRef Diagnostic, llvm::StringRef FileName);

} // namespace unrecurse::fuzz

#endif
