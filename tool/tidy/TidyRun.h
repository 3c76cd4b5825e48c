// The engine at work on the translation unit that clang-tidy is parsing.
#ifndef UNRECURSE_TOOL_TIDY_TIDYRUN_H
#define UNRECURSE_TOOL_TIDY_TIDYRUN_H

#include "tool/engine/Configuration.h"
#include "tool/engine/Parser.h"

namespace clang::tidy {
class ClangTidyContext;
} // namespace clang::tidy

namespace clang::unrecurse::tool {

class TidyRun {
public:
  /// To be made before \p PP reads the first token.
  TidyRun(tidy::ClangTidyContext &Context, Preprocessor &PP);
  TidyRun(const TidyRun &) = delete;

  void report(ASTContext &Ctx);

private:
  Expected<Configuration> configuration() const;
  std::vector<Proposal> checkedProposals(ASTContext &Ctx,
                                         const Configuration &Config);
  bool passesFilters(const Proposal &P) const;
  void emit(const Proposal &P, ArrayRef<Edit> Edits);

  tidy::ClangTidyContext &Context;
  Preprocessor &PP;
  Sources Files;
};

} // namespace clang::unrecurse::tool

#endif
