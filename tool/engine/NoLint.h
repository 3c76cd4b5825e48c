// NOLINT comments, read as clang-tidy reads them.
#ifndef UNRECURSE_TOOL_ENGINE_NOLINT_H
#define UNRECURSE_TOOL_ENGINE_NOLINT_H

#include "tool/engine/Proposal.h"
#include <memory>

namespace clang::unrecurse::tool {

class NoLintComments {
public:
  explicit NoLintComments(const Sources &Files);
  ~NoLintComments();

  /// Whether a comment at any member of the group suppresses its check, or its
  /// former one.
  bool suppresses(const Finding &Found);

private:
  class OfFile;
  const Sources &Files;
  /// Null for a file without NOLINT comments.
  llvm::StringMap<std::unique_ptr<OfFile>> Known;
};

} // namespace clang::unrecurse::tool

#endif
