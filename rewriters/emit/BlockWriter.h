// Writes the operations of a plan. Each form derives from this, and says how
// calls and returns are written.
#ifndef UNRECURSE_REWRITERS_EMIT_BLOCKWRITER_H
#define UNRECURSE_REWRITERS_EMIT_BLOCKWRITER_H

#include "rewriters/emit/AliasScopes.h"
#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

/// A step that begins by testing for its base case, seen as
/// `while (Condition) Iteration` followed by `Base`.
struct WhileLoop {
  const Op *If;
  Value Condition;
  llvm::iterator_range<Block::const_iterator> Iteration, Base;
};
std::optional<WhileLoop> findWhileLoop(const Block &Ops, FunctionEmitter &FE);

class BlockWriter {
public:
  explicit BlockWriter(FunctionEmitter &FE)
      : FE(FE), P(FE.P), Style(FE.Style) {}
  virtual ~BlockWriter() = default;

  /// The `while` statement of \p Loop, without its Base.
  std::string writeWhile(const WhileLoop &Loop);

protected:
  using Ops = llvm::iterator_range<Block::const_iterator>;

  virtual std::string call(const Op &Call) = 0;
  virtual std::string tailCall(const Op &Call) { return call(Call); }
  virtual std::string leave(const Op &Return) = 0;
  virtual std::string initialize(const Op &Initialize);
  /// Operations that only some forms have.
  virtual std::string special(const Op &Single) = 0;
  /// Whether a `return` of the source can stay as it is.
  virtual bool keepsReturn(const Op &) const { return false; }

  struct Written {
    std::string Lines;
    /// It declares something, and so needs braces under a case label.
    bool Declares = false;
  };
  /// With \p Last, reaching the end of the text is as good as `continue`.
  Written write(Ops All, bool Last = false);
  /// As write(), with the aliases that it needs in front.
  Written writeStep(Ops All, bool Last = false);
  std::string underLabel(StringRef Label, const Written &Body) const;

  /// A parameter, or the object, and the text of its next value.
  struct Assignment {
    const Variable *To;
    std::string From;
    Variables Uses;
    bool Pure;
    /// The value is a part of the one that it replaces.
    bool Nested;
    /// Evaluating the value makes the assignment, as `++n` does.
    bool InPlace = false;
  };
  /// With \p Changed, parameters that are passed on unchanged are left out.
  SmallVector<Assignment, 4> assignmentsOf(const Op &Call, bool Changed);
  /// \p Between goes after all uses of the parameters, and before those in
  /// \p Kept change.
  std::string assignParameters(const Op &Call, const Variables &Kept = {},
                               StringRef Between = "");

  /// Continues the form's own loop, from wherever the current operation is.
  std::string nextIteration();
  /// Whether a `break` here would only leave a statement of the user's.
  bool isInsideKeptStatement() const { return !Enclosing.empty(); }
  /// The operand of \p Return, with the move that the language made of it.
  std::string returned(const Op &Return);

  bool returnsVoid() const {
    return FE.F.instances()[0]->getReturnType()->isVoidType();
  }

  FunctionEmitter &FE;
  const Plan &P;
  const Layout &Style;
  bool AtEnd = false;
  /// Set by an operation whose text declares something.
  bool Declared = false;
  /// Only for nested loops.
  std::optional<AliasScopes> Scopes;

private:
  std::string enterAliasScopes(const Op &Single);
  std::string assign(const Assignment &Each);
  std::string writeOne(const Op &Single);
  std::string writeIf(const Op &If);
  std::string writeSwitch(const Op &Switch);
  std::string writeSource(const Op &Kept);
  std::string writeEvaluation(const Op &Evaluate);
  std::optional<Replacement> rewriteKept(const Stmt *S, const Op &Kept,
                                         bool Last);
  std::optional<Replacement> rewriteBreakable(const Stmt *S, const Op &Kept);
  std::optional<Replacement> rewriteBlock(const CompoundStmt *S, const Op &Kept,
                                          bool Last);
  std::vector<Replacement> breaksIn(ArrayRef<const Stmt *> Statements,
                                    bool All) const;
  bool keepsExit(const Stmt *S, const Block &Exit) const;
  bool changesExitIn(Span Whole, const Op &Kept) const;
  Replacement inPlaceOf(const Stmt *S, Span At, Written New, const Op &Kept);
  bool endsRun(const Stmt *S, const Op &Kept) const;

  /// The user's loops and switches around the current operation, outermost
  /// first.
  SmallVector<const Stmt *, 4> Enclosing;
  /// Those of them that nextIteration() leaves by setting Flag.
  llvm::SmallPtrSet<const Stmt *, 4> LeftByFlag;
  /// The innermost block that rewriteBlock() is copying.
  const CompoundStmt *InBlock = nullptr;
  /// The variable that carries a `continue` out of the user's loops, if needed.
  std::string Flag;
};

/// Whether any compiler sees that control does not reach the end of \p Ops.
bool endsWithJump(const Block &Ops);

} // namespace clang::unrecurse

#endif
