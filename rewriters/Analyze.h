// The entry point of the analysis, for both the program and the clang-tidy
// module. It takes an AST and returns findings.
#ifndef UNRECURSE_REWRITERS_ANALYZE_H
#define UNRECURSE_REWRITERS_ANALYZE_H

#include "rewriters/result/Finding.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace clang {
class ASTContext;
class Preprocessor;
} // namespace clang

namespace clang::unrecurse {

/// What to do with a group, judged from its members and calls.
enum class Interest { Skip, Report, Rewrite };

/// The recursive groups outside system headers, in source order. Needs a stack
/// of at least AnalysisStackSize bytes.
std::vector<Finding>
analyze(ASTContext &Ctx, Preprocessor &PP, const Settings &Wanted,
        llvm::function_ref<Interest(const Finding &)> Select);

inline constexpr unsigned AnalysisStackSize = 256U << 20;

} // namespace clang::unrecurse

#endif
