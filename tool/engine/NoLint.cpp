#include "tool/engine/NoLint.h"
#include "clang-tidy/NoLintDirectiveHandler.h"
#include "tool/engine/Forms.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Tooling/Core/Diagnostic.h"

namespace clang::unrecurse::tool {

class NoLintComments::OfFile {
public:
  OfFile(StringRef File, StringRef Text) : Environment(File, Text) {}

  bool suppresses(StringRef Check, unsigned Offset) {
    SourceManager &SM = Environment.get();
    DiagnosticStorage NoArguments;
    Diagnostic Info(&SM.getDiagnostics(),
                    SM.getComposedLoc(SM.getMainFileID(), Offset), 0,
                    NoArguments, "");
    SmallVector<tooling::Diagnostic, 0> UnmatchedBlocks;
    return Handler.shouldSuppress(DiagnosticsEngine::Warning, Info, Check,
                                  UnmatchedBlocks, /*AllowIO=*/true,
                                  /*EnableNoLintBlocks=*/true);
  }

private:
  SourceManagerForFile Environment;
  tidy::NoLintDirectiveHandler Handler;
};

NoLintComments::NoLintComments(const Sources &Files) : Files(Files) {}
NoLintComments::~NoLintComments() = default;

bool NoLintComments::suppresses(const Finding &Found) {
  return llvm::any_of(Found.Members, [&](const Member &M) {
    auto [Entry, IsNew] = Known.try_emplace(M.Where.File);
    if (StringRef Text = Files.textOf(M.Where.File);
        IsNew && Text.contains("NOLINT"))
      Entry->second = std::make_unique<OfFile>(M.Where.File, Text);
    return Entry->second &&
           (Entry->second->suppresses(checkOf(Found), M.Where.Offset) ||
            Entry->second->suppresses(formerCheckOf(Found), M.Where.Offset));
  });
}

} // namespace clang::unrecurse::tool
