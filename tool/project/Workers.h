// Runs jobs in parallel, on stacks deep enough for the analysis, and survives a
// crash in any of them.
#ifndef UNRECURSE_TOOL_PROJECT_WORKERS_H
#define UNRECURSE_TOOL_PROJECT_WORKERS_H

#include "clang/Basic/LLVM.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include <vector>

namespace clang::unrecurse::tool {

/// Calls \p Job with each number below \p Count, and returns those for which
/// it crashed, in order. A terminal shows \p Activity and the progress.
std::vector<size_t> runJobs(size_t Count, unsigned Threads, StringRef Activity,
                            llvm::function_ref<void(size_t)> Job);

} // namespace clang::unrecurse::tool

#endif
