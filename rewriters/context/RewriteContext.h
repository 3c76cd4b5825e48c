// The state of rewriting one group: what its writers need, and what they have
// produced.
#ifndef UNRECURSE_REWRITERS_CONTEXT_REWRITECONTEXT_H
#define UNRECURSE_REWRITERS_CONTEXT_REWRITECONTEXT_H

#include "matchers/legality/Recursion.h"
#include "rewriters/context/PreludePlaces.h"
#include "rewriters/result/Finding.h"
#include "rewriters/text/Layout.h"
#include "rewriters/text/TargetLanguage.h"

namespace clang::unrecurse {

/// The state that the rewrites of one translation unit share.
struct TUContext {
  TUContext(ASTContext &Ctx, Preprocessor &PP, const Settings &Wanted)
      : TheUnit(Ctx, PP, Wanted), PP(PP), Wanted(Wanted), Places(Ctx) {}
  const Layout &layoutOf(FileID File);
  bool mayLackRuntime();
  /// A name like \p Hint that the translation unit does not have.
  std::string unusedName(const std::string &Hint) const;
  /// As unusedName(), and reserves the name for the rest of the unit.
  std::string claimName(const std::string &Hint);

  Unit TheUnit;
  Preprocessor &PP;
  const Settings &Wanted;
  PreludePlaces Places;
  /// Several fusions may leave one function unused, and only one may mark it.
  llvm::SmallPtrSet<const FunctionDecl *, 4> MarkedAsUnused;

private:
  std::map<FileID, Layout> Layouts;
  std::optional<bool> LacksRuntime;
};

/// The recursive group that a handler of Forms.def is offered.
struct Candidate {
  const Group &G;
  /// Its functions and call sites; null for an Unprepared subject.
  const Recursion *Cycle = nullptr;

  const Function &function() const {
    assert(Cycle && Cycle->isSelfContained() && "the subject is a Function");
    return Cycle->functions().front();
  }
};

class RewriteContext {
public:
  explicit RewriteContext(TUContext &TU)
      : TU(TU), Ctx(TU.TheUnit.Ctx), Lang(TU.PP) {}

  TUContext &TU;
  ASTContext &Ctx;
  const TargetLanguage Lang;
  Verdict Outcome;
  Fix Result;
  /// These two go into the Finding even if the group is refused.
  std::vector<Edit> Preparation;
  std::vector<Remark> Notes;
  /// At the depth limit the new code throws, rather than ending the program.
  bool ThrowsAtLimit = false;
  /// The frames must not depend on the C++ runtime library.
  bool AvoidsRuntime = false;
  /// Where the new code goes, if not next to the function that it comes from.
  const Decl *Site = nullptr;
  /// The macro uses that must be expanded first, by the location of their name.
  std::set<SourceLocation> Macros;

  const SourceManager &sources() const { return Ctx.getSourceManager(); }
  /// Only for Clang's lexer; Lang answers questions about the language.
  const LangOptions &language() const { return Ctx.getLangOpts(); }

  /// \p Range as written; empty if it is only a part of a macro expansion.
  StringRef textOf(SourceRange Range) const;
  Edit editAt(SourceLocation Where, unsigned Length, std::string Text) const;

  void note(SourceLocation Where, const Twine &Text);
  /// Adds an edit to Result, or extends the one that ends at \p Where.
  void replace(SourceLocation Where, unsigned Length, std::string Text);
  /// Asks that the macro use which wrote \p Where be expanded first.
  void expand(SourceLocation Where);
  /// \p User is a declaration that the new code is in, or next to.
  void include(const Decl *User, StringRef Header);
  void require(const Decl *User, Support Part);

  /// Refuses if a macro of the user's would replace the name of a member in the
  /// new code, unless the functions of \p G already write it there themselves.
  void checkMacrosOverEdits(const Group &G);

private:
  /// The user's macros at \p Where that are named like a word of the support
  /// code.
  std::set<std::string> macrosOverSupport(SourceLocation Where) const;
  Prelude &preludeFor(const Decl *User);
};

} // namespace clang::unrecurse

#endif
