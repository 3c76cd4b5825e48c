// The attributes that a body needs when it moves to another function. They are
// read from the tokens, because the AST lacks those that only GCC knows.
#ifndef UNRECURSE_REWRITERS_EDIT_ATTRIBUTES_H
#define UNRECURSE_REWRITERS_EDIT_ATTRIBUTES_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// A lambda can take fewer attributes than a function.
enum class Host { Function, Lambda };

struct BodyAttributes {
  /// For the head of the new function; empty, or ends with a space.
  std::string Text;
  /// An attribute that may bear on the body and cannot go with it, if any.
  std::string Obstacle;

  bool empty() const { return Text.empty() && Obstacle.empty(); }
  bool operator==(const BodyAttributes &) const = default;
};

BodyAttributes bodyAttributesOf(const FunctionDecl *F, const RewriteContext &RC,
                                Host Into = Host::Function);

/// Their text. Refuses if they have an obstacle.
std::string carriedAttributes(const FunctionDecl *F, RewriteContext &RC,
                              Host Into = Host::Function);

} // namespace clang::unrecurse

#endif
