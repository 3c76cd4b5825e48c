// The vocabulary in which recognisers describe the shape of a piece of code. It
// extends Clang's AST matchers, and works on the text of a template, where
// names are still unresolved, as well as on instantiated code.
//
// Unless it says otherwise, each matcher looks through parentheses and implicit
// nodes, and binds nothing but what its arguments bind.
#ifndef UNRECURSE_MATCHERS_AST_MATCHERS_H
#define UNRECURSE_MATCHERS_AST_MATCHERS_H

#include "matchers/ast/Syntax.h"
#include "clang/ASTMatchers/ASTMatchFinder.h"

namespace clang::unrecurse {

using namespace ast_matchers;

/// The result of matching one node, which may be null.
class Match {
public:
  Match(const Stmt *S, const StatementMatcher &M, ASTContext &Ctx);
  explicit operator bool() const { return Nodes.has_value(); }
  /// The node bound to \p Id. Null if there is none, or nothing matched.
  template <typename T> const T *get(StringRef Id) const {
    return Nodes ? Nodes->getNodeAs<T>(Id) : nullptr;
  }

private:
  std::optional<BoundNodes> Nodes;
};

inline bool matches(const Stmt *S, const StatementMatcher &M, ASTContext &Ctx) {
  return static_cast<bool>(Match(S, M, Ctx));
}

/// The matches among \p Root and all nodes under it, in source order.
SmallVector<Match, 2> matchAll(const Stmt *Root, const StatementMatcher &M,
                               ASTContext &Ctx);

/// A node for which \p Test holds. Skips no parentheses or implicit nodes.
StatementMatcher satisfying(std::function<bool(const Stmt *)> Test);
TypeMatcher typeSatisfying(std::function<bool(QualType)> Test);
/// Likewise, a node from which \p Select leads to a match of \p Inner.
using Selector = std::function<const Stmt *(const Stmt *)>;
StatementMatcher withPart(Selector Select, const StatementMatcher &Inner);

/// `(x)`, or `x` under implicit nodes. \p Inner sees the `x`.
StatementMatcher written(const StatementMatcher &Inner);
/// `x`, `std::move(x)` or `std::forward<T>(x)`.
StatementMatcher maybeMoved(const StatementMatcher &Inner);
/// `s;` or `{ s; }`.
StatementMatcher soleStatement(const StatementMatcher &Inner);
/// `if (condition) then`, with no `else`, and no declaration in its head.
StatementMatcher plainIf(const StatementMatcher &Condition,
                         const StatementMatcher &Then);

/// The name of a variable.
StatementMatcher variable(const DeclarationMatcher &Var);
StatementMatcher variable(const VarDecl *Var);
/// `field` or `this->field`.
StatementMatcher ownField(const DeclarationMatcher &Field);
StatementMatcher ownField(const FieldDecl *Field);
/// `base.name` or `base->name`, for one of \p Names.
StatementMatcher namedMember(const StatementMatcher &Base,
                             std::vector<StringRef> Names);
/// The same with a dot only.
StatementMatcher dotMember(const StatementMatcher &Base,
                           std::vector<StringRef> Names);
/// `base->name` for any name, also through a smart pointer.
StatementMatcher arrowMember(const StatementMatcher &Base);

/// A call, construction or list with just these arguments, apart from defaults.
StatementMatcher withArguments(std::vector<StatementMatcher> Arguments);
/// A call of a function of namespace `std` that has one of \p Names.
StatementMatcher stdCall(std::vector<StringRef> Names);
/// `target = value`, built in or overloaded.
StatementMatcher assignment(const StatementMatcher &Target,
                            const StatementMatcher &Value);

/// `nullptr`, `NULL`, `0`, `{}` or `Owner()`.
StatementMatcher nullValue();
/// `!p` or `p == nullptr`, for a raw pointer.
StatementMatcher nullTest(const StatementMatcher &Pointer);
/// `p` or `p != nullptr`, for a raw pointer.
StatementMatcher nonNullTest(const StatementMatcher &Pointer);

/// `std::shared_ptr<T>`, or `std::unique_ptr<T>` with the default deleter.
TypeMatcher ownerType();
/// `new Node(...)`, `make_unique<Node>(...)` or `make_shared<Node>(...)`, but
/// no array or placement new. \p Arguments sees the initializer or the call.
StatementMatcher nodeConstruction(const TypeMatcher &Node,
                                  const StatementMatcher &Arguments);
/// `node->link = value`, where `node` is a local variable or a parameter.
/// Binds the expressions "node", "link" and "value".
StatementMatcher linkAssignment();

} // namespace clang::unrecurse

#endif
