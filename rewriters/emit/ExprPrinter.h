// Writes the user's expressions and statements as they were, but for variables
// that have moved and parts that are evaluated already.
#ifndef UNRECURSE_REWRITERS_EMIT_EXPRPRINTER_H
#define UNRECURSE_REWRITERS_EMIT_EXPRPRINTER_H

#include "matchers/lowering/Plan.h"
#include "rewriters/edit/Source.h"

namespace clang::unrecurse {

struct FunctionEmitter;

/// How tightly a text must bind, loosest first.
enum class Binding { Any, Argument, Binary, Prefix, Postfix };

class ExprPrinter {
public:
  explicit ExprPrinter(FunctionEmitter &FE);

  std::string value(const Value &Of, Binding Needed = Binding::Argument);
  /// For an `if` or a loop, where compilers warn of a bare assignment.
  std::string condition(const Value &Of);
  std::string addressOf(const Value &Of);
  /// The address of the link that \p Fill leaves empty, in the node that the
  /// postfix expression \p Owner leads to.
  std::string addressOfLink(const std::string &Owner, const PostCallOp &Fill);
  /// The pointer to the object of a member call.
  std::string objectPointer(const Value &Of, bool Arrow);

  /// Where \p V is stored, and the object that it stands for.
  std::string place(const Variable &V);
  std::string object(const Variable &V, Binding Needed = Binding::Prefix);

  /// Lets the caller supply the text for a node.
  using Override = llvm::function_ref<std::optional<Replacement>(const Stmt *)>;
  std::string text(Span Whole, ArrayRef<const Stmt *> Roots,
                   Override Own = nullptr,
                   std::vector<Replacement> Changes = {});
  std::string expression(const Expr *E, Binding Needed = Binding::Argument,
                         Override Own = nullptr);
  /// `(a, b)` or `{a, b}` if \p Of is no more than that; else none.
  std::optional<std::string> argumentList(const Value &Of);
  /// \p Text, which stands for the operand \p E of a `return` or a `throw`,
  /// with the move that the language made of a local variable.
  std::string implicitlyMoved(const Expr *E, const std::string &Text);
  /// \p E as the operand of a decltype at the top of the function.
  std::string unevaluated(const Expr *E);
  std::string hoisted(const DeclStmt *Declaration);

  bool isRead(const Variable &V) const { return Read.contains(&V); }
  /// Whether the text so far names \p V, even without reading it.
  bool isNamed(const Variable &V) const { return Named.contains(&V); }
  /// Whether \p V keeps its name through a reference that each step declares.
  bool isAliased(const Variable &V) const { return Aliased.contains(&V); }
  const Variables &aliases() const { return Aliased; }
  /// Whether \p V is written by its alias at this point.
  bool usesAlias(const Variable &V) const {
    return (AliasesInScope ? *AliasesInScope : Aliased).contains(&V);
  }
  /// In nested loops, the aliases that may be used. In steps, all may.
  std::optional<Variables> AliasesInScope;
  /// The aliases that are used but not declared yet.
  Variables PendingAliases;
  /// Replacements in inactive #if branches, which have no AST nodes.
  std::vector<Replacement> InInactiveCode;
  /// New text for the first tokens of a node, wherever that is written.
  llvm::DenseMap<const Stmt *, std::pair<SourceRange, std::string>> Heads;
  /// Writes the values that ask about the stack of frames.
  std::function<std::string(const Value &)> StackTest;

private:
  class ReplacementFinder;
  /// Adds the replacements for \p Whole, the text of \p Roots, to \p Changes.
  /// \p Top is written out even if it has been evaluated already.
  void findReplacements(Span Whole, ArrayRef<const Stmt *> Roots,
                        const Expr *Top, Override Own,
                        std::vector<Replacement> &Changes);
  void findAliases();
  bool isRespelled(const Variable &V) const;
  bool isIndirect(const Variable &V) const;
  std::string read(const Variable &V, Binding Needed);
  std::string loopPart(const Value &Of);
  // In PlanValues.cpp.
  std::string planValue(const Value &Of, Binding Needed);
  std::string link(const std::string &Owner, const PostCallOp &Fill);
  std::string anyPointer(const CallSite &Site);
  /// The argument that stands for \p Ref in a Substituted condition, if any.
  std::optional<std::string> substitute(const DeclRefExpr *Ref);
  std::string negation(const Value &Of, Binding Needed);
  std::string negatedOperands(const BinaryOperator *Logical);

  FunctionEmitter &FE;
  Variables Aliased;
  Variables Read;
  Variables Named;
  bool Unevaluated = false;
  /// The call whose arguments are written in place of the parameters.
  const CallSite *Substituting = nullptr;
};

/// Puts \p Text in parentheses if it binds less tightly than \p Needed.
std::string bound(std::string Text, Binding Has, Binding Needed);
Binding bindingOf(const Expr *E);

/// The construction \p Whole, with nothing in the links that \p Fills name.
std::string nodeWithoutRest(FunctionEmitter &FE, const Expr *Whole,
                            ArrayRef<PostCallOp> Fills);

/// The address of \p Object, which is the text for \p V or for \p E. These
/// avoid calling an `operator&` of the user's.
std::string takeAddress(FunctionEmitter &FE, const Twine &Object,
                        const Variable &V);
std::string takeAddress(FunctionEmitter &FE, const Twine &Object,
                        const Expr *E);
/// The address of what \p Pointer, which is the text for \p E, points at.
std::string takeAddressOfPointee(FunctionEmitter &FE, const Twine &Pointer,
                                 const Expr *E);

} // namespace clang::unrecurse

#endif
