// Expressions that construct a node and only store their operands in it: `new`,
// the standard factories, and helper functions like `cons`. Constructors and
// helpers are judged by their bodies.
#ifndef UNRECURSE_MATCHERS_TAILS_NODECONSTRUCTION_H
#define UNRECURSE_MATCHERS_TAILS_NODECONSTRUCTION_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// \p E without the casts, and the owners that adopt a new node, around it.
const Expr *constructionOf(const Expr *E);

/// For a node that is moved from a temporary, those of the temporary.
SmallVector<const Expr *, 4> operandsOf(const Expr *Construction);

/// The type of the links in a result of \p In: that of the result, or of both
/// parts of a pair.
QualType linkTypeOf(const FunctionDecl *In);

/// Whether a plain pointer may point at \p Link, unlike at a packed field.
bool isAligned(const FieldDecl *Link);

/// Whether \p Parameter is declared never to be null.
bool rejectsNull(const ParmVarDecl *Parameter);

struct Store {
  /// The link that gets the operand, and its class, in one instantiation.
  const FieldDecl *Link = nullptr;
  QualType Node;
  /// What making the node does once the operands are evaluated, and what the
  /// class's own `operator new` does before that.
  Effects Work, Allocating;
};

/// Where the construction in \p E puts its operand \p Index, if it does no more
/// with it.
std::optional<Store> storeOf(const Expr *E, size_t Index, const Function &F);

/// Whether storeOf() fails only because the node is a const object.
bool storesInConstNode(const Expr *E, size_t Index, const Function &F);

/// What a function does, with the allocation of its result's nodes set apart.
struct BuilderEffects {
  Effects Rest, Allocating;

  /// Whether the nodes may be allocated in another order. All have one size, so
  /// an allocator of the user's gets the same calls as before.
  bool commutes() const;
};

/// The expressions in \p Apart count only their operands.
BuilderEffects effectsOfBuilding(const Function &F,
                                 ArrayRef<const Expr *> Apart = {});

} // namespace clang::unrecurse

#endif
