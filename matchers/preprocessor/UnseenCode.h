// Code that only another configuration compiles: an inactive branch, another
// definition of a macro, a disabled assertion or an OpenMP directive. It has no
// AST, so it may do whatever its tokens do not rule out.
#ifndef UNRECURSE_MATCHERS_PREPROCESSOR_UNSEENCODE_H
#define UNRECURSE_MATCHERS_PREPROCESSOR_UNSEENCODE_H

#include "matchers/preprocessor/Preprocessing.h"

namespace clang::unrecurse {

struct UnseenCode {
  enum class Kind { InactiveBranch, Macro, Pragma };
  /// What it may do with a scalar variable; each includes those before it.
  enum class Access { None, Read, Write, KeepAddress };

  Kind Is;
  Span At;
  /// A macro use in statement position that leaves no node in the AST.
  bool IsStatement = false;

  llvm::StringMap<Access> Names;
  /// The names after `.`, `->` and `::`.
  llvm::StringSet<> MemberNames;
  /// The Names that come from a macro's body, which a rewrite cannot edit.
  llvm::StringSet<> NamesInMacros;

  /// May assign or call, and so do anything.
  bool Acts = false;
  bool Asserts = false;
  /// May declare a variable that lives to the end of the enclosing block.
  bool Declares = false;
  bool Returns = false;
  bool ReturnsInMacro = false;
  /// May leave by `break`, `continue` or `goto`, or add a `case`.
  bool Jumps = false;
  /// Has an `#include`, whose tokens are not known.
  bool Includes = false;

  /// What the code may do with \p Variable. Code that acts is taken to keep the
  /// address of every non-scalar that it names.
  Access mayDo(const ValueDecl *Variable) const;

  bool isInert() const {
    return Names.empty() && !Acts && !Declares && !Returns && !Jumps;
  }
  bool mentions(StringRef Name) const {
    return Names.contains(Name) || MemberNames.contains(Name);
  }
};

/// Adds to \p Code what the macro-expanded \p Tokens may do in \p Scope. Tokens
/// outside \p Text, the source text of Code, come from the body of a macro.
void summarizeTokens(ArrayRef<RawToken> Tokens, StringRef Text,
                     const DeclContext *Scope, const Preprocessing &Files,
                     UnseenCode &Code);

} // namespace clang::unrecurse

#endif
