#include "tool/project/TranslationUnit.h"
#include "rewriters/Analyze.h"
#include "tool/engine/Forms.h"
#include "tool/engine/NoLint.h"
#include "tool/engine/Stages.h"
#include "tool/project/Commands.h"

namespace clang::unrecurse::tool {

void TranslationUnit::fail(const Twine &Why) {
  if (!failed())
    Failure = Why.str();
  Proposals.clear();
  Calls = {};
}

bool TranslationUnit::isAffectedBy(const Finding &Found) const {
  return Found.Rewrite &&
         llvm::any_of(Found.Rewrite->Edits,
                      [&](const Edit &E) { return reads(E.File); });
}

bool TranslationUnit::makeReader() {
  if (llvm::Error Problem = parserFor(Compile).moveInto(Reader))
    fail(toString(std::move(Problem)));
  return !failed();
}

/// Clang names UTF-16 only when there is a byte-order mark. Without one it
/// skips the zero bytes and reports nonsense.
static bool looksLikeUtf16(StringRef Text) {
  StringRef Start = Text.take_front(64);
  return Start.count('\0') * 3 > Start.size();
}

void TranslationUnit::watch(Preprocessor &PP, Sources &Files) {
  watchFiles(PP, [this, &Files](StringRef File, StringRef Text, bool IsSystem) {
    if (IsSystem)
      return;
    FilesRead.insert(File);
    if (!Files.remember(File, Text))
      fail(displayPath(File) + " changed during the run");
    else if (looksLikeUtf16(Text))
      fail(displayPath(File) +
           " is UTF-16 or UTF-32, which Clang cannot read; save it as UTF-8");
  });
}

void TranslationUnit::scan(Sources &Files) {
  if (makeReader())
    Reader->preprocess([&](Preprocessor &PP) { watch(PP, Files); });
}

std::vector<Proposal> TranslationUnit::analyzeWith(const Settings &Wanted,
                                                   Sources &Files, Filter Wants,
                                                   Parser::Visitor Also) {
  std::set<std::string> Unwanted;
  auto Select = [&](const Finding &Found) {
    if (!Config.concerns(Found))
      return Interest::Skip;
    if (Wants(Found))
      return Interest::Rewrite;
    // It is still recorded, so that the proposals of other units are suppressed
    // too.
    Unwanted.insert(keyOf(Found));
    return Interest::Report;
  };
  std::vector<Finding> Findings;
  auto Visit = [&](ASTContext &Ctx, Preprocessor &PP) {
    Findings = analyze(Ctx, PP, Wanted, Select);
    if (Also)
      Also(Ctx, PP);
  };
  ParseResult Result =
      Reader->parse({}, Visit, [&](Preprocessor &PP) { watch(PP, Files); });
  if (Result.firstError() && !failed()) {
    CompilerLog = Result.Log;
    fail("it does not compile");
  }
  if (failed())
    return {};
  NoLintComments Comments(Files);
  return propose(std::move(Findings), Wanted, *Reader, Files, [&](Proposal &P) {
    Config.confine(P);
    Config.chooseCheck(P);
    P.Suppressed = Unwanted.contains(keyOf(P)) ||
                   Config.DisabledChecks.contains(checkOf(P)) ||
                   Comments.suppresses(P);
  });
}

/// A change can close a cycle from outside it, as through a macro or an
/// overload. Only the old text can tell; where that does not compile with
/// today's flags, the cycle counts as old.
bool TranslationUnit::wasRecursiveBefore(const Finding &Found,
                                         Changes &Recent) {
  auto NameOf = [](const Member &M, const Finding &In) {
    return M.QualifiedName + " " + M.Signature +
           (In.Indirect ? " indirect" : "");
  };
  auto Collect = [&](ASTContext &Ctx, Preprocessor &PP) {
    OldRecursion.emplace();
    for (const Finding &Old :
         analyze(Ctx, PP, Config.Wanted,
                 [](const Finding &) { return Interest::Report; }))
      for (const Member &M : Old.Members)
        OldRecursion->insert(NameOf(M, Old));
  };
  if (!std::exchange(OldTextSought, true))
    if (FileTexts Old = Recent.oldTextsFor(FilesRead); !Old.empty())
      Reader->parse(Old, Collect);
  return !OldRecursion || llvm::all_of(Found.Members, [&](const Member &M) {
    return OldRecursion->contains(NameOf(M, Found));
  });
}

void TranslationUnit::examine(Sources &Files, Changes *Recent, bool Linked) {
  auto IsNew = [&](const Finding &Found) {
    return !Recent || Recent->touch(Found, Files) ||
           !wasRecursiveBefore(Found, *Recent);
  };
  auto Summarize = [&](ASTContext &Ctx, Preprocessor &) {
    if (Linked)
      Calls = summarizeCalls(Ctx);
  };
  if (makeReader())
    Proposals = analyzeWith(Config.Wanted, Files, IsNew, Summarize);
}

void TranslationUnit::reconsiderAsFrames(const std::set<std::string> &Keys,
                                         Sources &Files) {
  Settings General = Config.Wanted;
  General.Forced = Form::Frames;
  auto IsDisputed = [&](const Finding &Found) {
    return Keys.contains(keyOf(Found));
  };
  std::vector<Proposal> Again =
      analyzeWith(General, Files, IsDisputed, nullptr);
  if (failed())
    return;
  llvm::erase_if(Proposals, IsDisputed);
  llvm::copy_if(Again, std::back_inserter(Proposals), IsDisputed);
}

} // namespace clang::unrecurse::tool
