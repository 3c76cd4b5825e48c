// Compiler-style diagnostics.
#ifndef UNRECURSE_TOOL_REPORTS_TEXT_H
#define UNRECURSE_TOOL_REPORTS_TEXT_H

#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

void printDiagnostics(ArrayRef<Proposal> All, raw_ostream &Out);

/// The line that ends a run over \p Units, of which \p Failed were not read.
void printSummary(ArrayRef<Proposal> All, size_t Units, size_t Failed,
                  bool Filtered, raw_ostream &Out);

} // namespace clang::unrecurse::tool

#endif
