// The rewriting of one group: what it may ask, and what it has produced.
#ifndef UNRECURSE_REWRITERS_JOB_H
#define UNRECURSE_REWRITERS_JOB_H

#include "matchers/Function.h"
#include "matchers/Refusal.h"
#include "rewriters/Finding.h"
#include "rewriters/PreludePlaces.h"
#include "rewriters/text/Layout.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace clang::unrecurse {

/// What the jobs of one translation unit share.
struct Workshop {
  Workshop(ASTContext &Ctx, Preprocessor &PP, const Settings &Wanted)
      : TheUnit(Ctx, Wanted.Assume), PP(PP), Wanted(Wanted), Places(Ctx) {}
  const Layout &habitsOf(FileID File);

  Unit TheUnit;
  Preprocessor &PP;
  const Settings &Wanted;
  PreludePlaces Places;

private:
  std::map<FileID, Layout> Habits;
};

class Job {
public:
  explicit Job(Workshop &Shop) : Shop(Shop), Ctx(Shop.TheUnit.Ctx) {}

  Workshop &Shop;
  ASTContext &Ctx;
  Verdict Outcome;
  Fix Result;
  /// The macro uses that stand in the way, by the location of their name.
  std::set<SourceLocation> Macros;

  const SourceManager &sources() const { return Ctx.getSourceManager(); }
  const LangOptions &language() const { return Ctx.getLangOpts(); }

  void replace(SourceLocation Where, unsigned Length, std::string Text);
  /// Asks that the macro use which wrote \p Where be expanded first.
  void expand(SourceLocation Where);
  /// \p User is a declaration that the new code is in, or next to.
  void include(const Decl *User, StringRef Header);
  void require(const Decl *User, Support Part);

private:
  Prelude &preludeFor(const Decl *User);
};

} // namespace clang::unrecurse

#endif
