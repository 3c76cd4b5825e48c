// A function taken apart at its recursive calls: steps of operations over
// variables. Every form is written from one; a plain loop has a single step.
#ifndef UNRECURSE_MATCHERS_LOWERING_PLAN_H
#define UNRECURSE_MATCHERS_LOWERING_PLAN_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/BodyText.h"
#include "matchers/function/Parameters.h"
#include "matchers/tails/TailCalls.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include <deque>
#include <list>

namespace clang::unrecurse {

struct Variable {
  enum class Origin {
    Parameter,
    /// `this`, where calls change it.
    Object,
    Local,
    /// The result of a recursive call.
    Result,
    /// A part of an expression that is evaluated ahead of a call.
    Operand,
    /// The parts of a range-based for.
    Range,
    Iterator,
    End
  };
  enum class StorageKind {
    Value,
    /// A reference, kept as a pointer.
    Pointer,
    /// Built and destroyed in place.
    Slot,
    /// A lambda that only refers to things, and so can be made anew in any
    /// step.
    Closure
  };

  Origin From = Origin::Local;
  StorageKind Storage = StorageKind::Value;
  const VarDecl *Decl = nullptr;
  /// The object's type. If null, the type of Source, or of an element of the
  /// braced list Source.
  QualType Type;
  const Expr *Source = nullptr;
  /// The range-based for that it is a part of. Range is what an iterator runs
  /// over, unless that is named anew each time; or a loop variable's iterator.
  const CXXForRangeStmt *Loop = nullptr;
  const Variable *Range = nullptr;
  const CallSite *Site = nullptr;
  std::string Hint;

  /// Type is a reference in some instantiations, and the object is what it
  /// refers to.
  bool HidesReference = false;
  /// Its Slot is of Type as written, and so binds where that is a reference.
  bool Binds = false;
  /// Something may point at it, so it must not move.
  bool Pinned = false;
  /// Its destructor must run where the source says.
  bool NeedsDestructor = false;
  /// Why it cannot be kept across a call; empty if it can.
  StringRef Obstacle;
  /// It is the raw pointer that `Source->` goes through.
  bool ThroughArrow = false;
  /// A result that is only kept until its statement ends.
  bool Discarded = false;
  /// It stands for an rvalue.
  bool Expiring = false;
  /// Needs no storage: it is declared where it is initialized, or is a
  /// parameter that stays as it is.
  bool BlockLocal = false;
  /// Its value is needed after some recursive call.
  bool Spilled = false;
};

using Variables = llvm::SmallSetVector<const Variable *, 8>;

struct Value {
  enum class Kind {
    None,
    /// The text of E, with the parts that are evaluated already replaced.
    Source,
    Variable,
    /// `true`, or `false` if negated.
    Truth,
    /// The raw pointer that `E->` goes through.
    Arrow,
    /// Of the loop of the iterator V; `More` compares V with Limit.
    Begin,
    End,
    More,
    Element
  };
  Kind Is = Kind::None;
  const Expr *E = nullptr;
  const Variable *V = nullptr;
  const Variable *Limit = nullptr;
  bool Negated = false;

  static Value of(const Expr *E) { return {Kind::Source, E}; }
  static Value of(const Variable *V) { return {Kind::Variable, nullptr, V}; }
  static Value truth(bool True) {
    return {Kind::Truth, nullptr, nullptr, nullptr, !True};
  }
  Value negated() const { return {Is, E, V, Limit, !Negated}; }
  explicit operator bool() const { return Is != Kind::None; }
};

struct Op;
struct Step;
using Block = std::list<Op>;

struct Op {
  enum class Kind {
    /// Statements that stay as written, but for their Exits.
    Source,
    Evaluate,
    /// Gives Target its first value, if there is an Operand.
    Initialize,
    /// Takes the result of the call that has just returned into Target.
    Receive,
    /// Gives the result of a call that need not be made.
    Answer,
    /// Steps the iterator Target.
    Advance,
    Destroy,
    If,
    /// Its Arms are the cases. A null label is the default that the source
    /// lacks.
    Switch,
    /// A block that declares variables of its own.
    Scope,
    /// Goes on at Next.
    Call,
    TailCall,
    Jump,
    Return,
    /// Merges Work into the accumulator, or fills the hole with its node.
    Defer,
    /// From here, an exception leads to Next; or out, if that is null.
    SetHandler,
    /// Ends the Slots of a try block, then runs its handlers.
    Handle
  };
  struct Arm {
    SmallVector<const SwitchCase *, 1> Labels;
    Block Ops;
  };

  Kind Is;
  /// The text that it comes from; comments nearby go with it.
  const Stmt *Anchor = nullptr;
  Value Operand;
  Variable *Target = nullptr;
  Step *Next = nullptr;
  /// Then and else; the one block of a scope; or cases.
  std::list<Arm> Arms;

  SmallVector<const Stmt *, 1> Statements;
  /// Their text, with the directives round them.
  Span Text;
  /// What stands in for the returns, jumps and tail calls in Statements.
  std::list<std::pair<const Stmt *, Block>> Exits;
  bool Completes = true;

  const CallSite *Site = nullptr;
  Value Object;
  SmallVector<Value, 2> Arguments;
  /// What a Call must keep for its caller.
  Variables Live;

  const PostCallOp *Work = nullptr;
  SmallVector<const Variable *, 0> Slots;
  /// A Return of a local variable, which the language moves from.
  bool Moves = false;
  bool Constexpr = false;

  Block &then() { return Arms.front().Ops; }
  Block &otherwise() { return Arms.back().Ops; }
  const Block &then() const { return Arms.front().Ops; }
  const Block &otherwise() const { return Arms.back().Ops; }
};

struct Step {
  /// Words for its name, in UpperCamelCase.
  std::string Hint;
  /// The hint comes from the source rather than from the kind of statement.
  bool WellNamed = false;
  /// The `if constexpr` conditions that it stands under.
  SmallVector<Value, 0> ConstexprConditions;
  Block Ops;
};

/// Who runs the steps: a loop in the function itself, or a driver that the
/// functions of a group share.
enum class Runner { Own, Shared };

struct Plan {
  Plan(const Function &F, Runner RunBy) : F(F), RunBy(RunBy), Text(F) {}

  const Function &F;
  Runner RunBy;
  BodyText Text;
  TailCallInfo Tails;
  /// The first is the entry.
  std::list<Step> Steps;
  /// Parameters first, then in the order in which they begin.
  std::deque<Variable> Vars;
  llvm::DenseMap<const ValueDecl *, Variable *> ByDecl;
  const Variable *Object = nullptr;
  /// Parts of expressions whose value is at hand, by their bare node.
  llvm::DenseMap<const Expr *, Value> Evaluated;
  /// Types, constants and the like, which move to the top of the function.
  std::vector<const DeclStmt *> Hoisted;

  /// The variable behind a declaration or a structured binding, or null.
  const Variable *variableFor(const ValueDecl *D) const;
  const Variable &parameter(unsigned Index) const { return Vars[Index]; }
  /// What takes argument \p Index of \p Site. Functions in one loop share the
  /// parameters that have the same name.
  const Variable &parameterFor(const CallSite &Site, unsigned Index) const;

  bool hasPinnedValues() const;
};

/// Visits the operations of a block, nested ones and those of exits too.
void forEachOp(Block &Ops, llvm::function_ref<void(Op &)> Visit);
void forEachOp(const Block &Ops, llvm::function_ref<void(const Op &)> Visit);
bool hasOp(llvm::iterator_range<Block::const_iterator> Ops, Op::Kind Is);

/// Whether control may reach the end of \p Ops.
bool completes(const Block &Ops);

} // namespace clang::unrecurse

#endif
