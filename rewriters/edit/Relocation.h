// Helps to move a function's body to a new function: checks that it keeps its
// meaning, finds the attributes that go with it, and places the new function.
#ifndef UNRECURSE_REWRITERS_EDIT_RELOCATION_H
#define UNRECURSE_REWRITERS_EDIT_RELOCATION_H

#include "matchers/lowering/Plan.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Whether the body of \p P means the same at \p Later, in the same scope: no
/// macro changes in between, and nothing is declared that the body could name.
bool meansTheSameAt(const Plan &P, SourceLocation Later, RewriteContext &RC);

/// Whether \p Host declares a name that the text of \p Guest uses, other than
/// for its parameters, which can be renamed.
bool hidesNamesOf(const Plan &Guest, const FunctionDecl *Host);

/// What a body moves into. A lambda can take fewer attributes than a function.
enum class Host { Function, Lambda };

struct BodyAttributes {
  /// For the head of the new function; empty, or ends with a space.
  std::string Text;
  /// An attribute that may affect the body and cannot go with it, if any.
  std::string Obstacle;

  bool empty() const { return Text.empty() && Obstacle.empty(); }
  bool operator==(const BodyAttributes &) const = default;
};

BodyAttributes bodyAttributesOf(const FunctionDecl *F, const RewriteContext &RC,
                                Host Into = Host::Function);

/// The Text of bodyAttributesOf(). Refuses if there is an Obstacle.
std::string carriedAttributes(const FunctionDecl *F, RewriteContext &RC,
                              Host Into = Host::Function);

/// Where the declaration \p F begins, with its template head and attributes.
SourceLocation startOf(const FunctionDecl *F, const RewriteContext &RC);

/// Puts \p Lines above \p F and its comments.
void insertAbove(const FunctionDecl *F, StringRef Lines, const Layout &Style,
                 RewriteContext &RC);

/// Silences the warning about a function that has lost its callers.
void markAsUnused(const FunctionDecl *F, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
