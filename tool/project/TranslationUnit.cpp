#include "tool/project/TranslationUnit.h"
#include "rewriters/Analyze.h"
#include "tool/engine/Forms.h"
#include "tool/engine/NoLint.h"
#include "tool/engine/Prepare.h"

namespace clang::unrecurse::tool {

void TranslationUnit::fail(const Twine &Why) {
  Failure +=
      ("unrecurse: error: " + displayPath(Compile.File) + ": " + Why + "\n")
          .str();
  Proposals.clear();
}

bool TranslationUnit::isAffectedBy(const Finding &Found) const {
  return Found.Rewrite &&
         llvm::any_of(Found.Rewrite->Edits, [&](const Edit &E) {
           return FilesRead.contains(E.File);
         });
}

/// Clang names UTF-16 only when there is a byte-order mark. Without one it
/// skips the zero bytes and reports nonsense.
static bool looksLikeUtf16(StringRef Text) {
  StringRef Start = Text.take_front(64);
  return Start.starts_with("\xFF\xFE") || Start.starts_with("\xFE\xFF") ||
         Start.count('\0') * 3 > Start.size();
}

std::vector<Proposal> TranslationUnit::analyzeWith(const Settings &Wanted,
                                                   Sources &Files, Filter Wants,
                                                   Parser::Visitor Also) {
  auto Entered = [&](StringRef File, StringRef Text, bool IsSystem) {
    if (IsSystem)
      return;
    FilesRead.insert(File);
    if (!Files.remember(File, Text))
      fail(displayPath(File) + " changed during the run");
    else if (looksLikeUtf16(Text))
      fail(displayPath(File) +
           " is UTF-16 or UTF-32, which Clang cannot read; save it as UTF-8");
  };
  auto Select = [&](const Finding &Found) {
    return Config.concerns(Found) && Wants(Found) ? Interest::Rewrite
                                                  : Interest::Skip;
  };
  std::vector<Finding> Findings;
  ParseResult Result = Reader->parse(
      {},
      [&](ASTContext &Ctx, Preprocessor &PP) {
        Findings = analyze(Ctx, PP, Wanted, Select);
        if (Also)
          Also(Ctx, PP);
      },
      [&](Preprocessor &PP) { watchFiles(PP, Entered); });
  if (Result.firstError() && !failed()) {
    Failure = Result.Log;
    fail("it does not compile");
  }
  if (failed())
    return {};
  NoLintComments Comments(Files);
  return propose(std::move(Findings), Wanted, *Reader, Files, [&](Proposal &P) {
    Config.confine(P);
    P.Silenced =
        Config.DisabledChecks.contains(checkOf(P)) || Comments.silence(P);
  });
}

void TranslationUnit::examine(Sources &Files, Filter Wants,
                              Parser::Visitor Also) {
  if (llvm::Error Problem = parserFor(Compile).moveInto(Reader))
    fail(toString(std::move(Problem)));
  else
    Proposals = analyzeWith(Config.Wanted, Files, Wants, Also);
}

std::vector<Proposal>
TranslationUnit::proposeFrames(const std::set<std::string> &Keys,
                               Sources &Files) {
  Settings General = Config.Wanted;
  General.Forced = Form::Frames;
  return analyzeWith(
      General, Files,
      [&](const Finding &Found) { return Keys.contains(keyOf(Found)); },
      nullptr);
}

} // namespace clang::unrecurse::tool
