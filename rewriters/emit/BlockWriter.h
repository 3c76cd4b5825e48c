// Writes the operations of a plan. A form says how control leaves a step.
#ifndef UNRECURSE_REWRITERS_EMIT_BLOCKWRITER_H
#define UNRECURSE_REWRITERS_EMIT_BLOCKWRITER_H

#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

class BlockWriter {
public:
  explicit BlockWriter(FunctionEmitter &FE)
      : FE(FE), P(FE.P), Style(FE.Style) {}
  BlockWriter(const BlockWriter &) = delete;
  BlockWriter &operator=(const BlockWriter &) = delete;
  virtual ~BlockWriter() = default;

protected:
  using Ops = llvm::iterator_range<Block::const_iterator>;

  virtual std::string call(const Op &Call) = 0;
  virtual std::string tailCall(const Op &Call) { return call(Call); }
  virtual std::string leave(const Op &Return) = 0;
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

  /// Goes to the next turn of the form's own loop, from wherever the current
  /// operation stands.
  std::string nextTurn();
  /// Whether a `break` here would only leave a statement of the user's.
  bool isInsideKeptStatement() const { return !Enclosing.empty(); }
  /// The text of \p From as a function's result, moved where the language
  /// would.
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

private:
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
  bool changesExitIn(Span Whole, const Op &Kept) const;
  Replacement inPlaceOf(const Stmt *S, Span At, Written New, const Op &Kept);
  bool endsRun(const Stmt *S, const Op &Kept) const;

  /// The user's loops and switches round the current operation, outermost
  /// first.
  struct Breakable {
    const Stmt *Statement;
    bool Left = false;
  };
  SmallVector<Breakable, 4> Enclosing;
  /// The innermost block that rewriteBlock() is copying.
  const CompoundStmt *InBlock = nullptr;
  std::string Flag;
};

/// Whether any compiler sees that control does not reach the end of \p Ops.
bool endsWithJump(const Block &Ops);

} // namespace clang::unrecurse

#endif
