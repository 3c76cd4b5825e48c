// The intermediate representation from which loops and frames are written.
//
// A recursive call that needs a frame is a suspend point, as in a coroutine. A
// Plan splits the function at these points into steps. A step is like a basic
// block with one entry, except that its operations keep the nesting of `if` and
// `switch`, so that the output reads like source code. A variable that is live
// across a suspend point is spilled to the frame. Statements and expressions
// without a suspend point are not lowered: the plan points at their AST nodes,
// and the writers copy their text.
//
// Passes.h lists the passes, Verifier.cpp has the invariants, and --dump-plan
// prints a plan.
#ifndef UNRECURSE_MATCHERS_LOWERING_PLAN_H
#define UNRECURSE_MATCHERS_LOWERING_PLAN_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/BodyText.h"
#include "matchers/function/Parameters.h"
#include "matchers/tails/TailCalls.h"
#include "llvm/ADT/SetVector.h"
#include <deque>
#include <list>

namespace clang::unrecurse {

/// A parameter, a local, or a temporary that lowering introduces. Locals of
/// verbatim statements are not variables of the plan.
struct Variable {
  enum class Origin {
    Parameter,
    /// `this`, if recursive calls change it.
    Object,
    Local,
    /// The result of a recursive call.
    Result,
    /// A subexpression that is evaluated before a suspend point.
    Operand,
    /// The implicit variables of a range-based for.
    Range,
    Iterator,
    End
  };
  enum class StorageKind {
    /// Declared without a value, and assigned later.
    Value,
    /// A reference, kept as a pointer.
    Pointer,
    /// Raw storage, in which the object is constructed and destroyed
    /// explicitly.
    Slot,
    /// A lambda that captures only by reference. It is not stored, but declared
    /// again in each step that uses it.
    Closure
  };

  Origin From = Origin::Local;
  StorageKind Storage = StorageKind::Value;
  const VarDecl *Decl = nullptr;
  /// The type of the stored object. If null, the writers deduce it from Source,
  /// or from an element if Source is a braced list.
  QualType Type;
  /// The expression that initializes it, if there is one.
  const Expr *Source = nullptr;
  /// The range-based for that it belongs to, if any.
  const CXXForRangeStmt *Loop = nullptr;
  /// For an iterator, the range; null if the range expression is simply
  /// repeated. For the loop variable, the iterator.
  const Variable *Range = nullptr;
  /// For a Result, the call that produces it.
  const CallSite *Site = nullptr;
  /// The preferred name. The writers make it unique.
  std::string Hint;

  /// Type may be a reference in some instantiations. The variable then stands
  /// for the referent.
  bool HidesReference = false;
  /// The Slot keeps that reference, and so binds to an object instead of
  /// copying it.
  bool Binds = false;
  /// Its address may escape, so the frame that holds it must not move.
  bool Pinned = false;
  /// Its destructor must run at the end of its scope, through a Destroy.
  bool NeedsDestructor = false;
  /// Why no frame can hold it, as part of a refusal. Empty if one can.
  StringRef Obstacle;
  /// It holds the raw pointer that the overloaded `Source->` yields.
  bool ThroughArrow = false;
  /// It is an unused result, which is destroyed at the end of its statement.
  bool Discarded = false;
  /// It replaces an rvalue, so its use may move from it.
  bool Expiring = false;
  /// It stays an ordinary declaration: a local whose uses all follow it in one
  /// block, or a parameter that needs no copy.
  bool BlockLocal = false;
  /// It is live across a suspend point, so the frame has a field for it.
  bool Spilled = false;
};

using Variables = llvm::SmallSetVector<const Variable *, 8>;

/// An operand of an operation.
struct Value {
  enum class Kind {
    None,
    /// The source text of E, in which the subexpressions in Plan::Evaluated are
    /// replaced.
    Source,
    Variable,
    /// `true`, or `false` if negated.
    Truth,
    /// The raw pointer that the overloaded `E->` yields.
    Arrow,
    /// For the iterator V of a range-based for: `begin(range)`, `end(range)`,
    /// `V != Limit` and `*V`.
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

/// An operation. Call, TailCall, Jump and Return are terminators: nothing
/// follows them in their block.
struct Op {
  enum class Kind {
    /// Runs Statements verbatim, except for their Exits.
    Source,
    /// Evaluates Operand for its side effects.
    Evaluate,
    /// Begins the lifetime of Target, with Operand as its value if there is
    /// one.
    Initialize,
    /// Moves the result of the call that has just returned into Target.
    Receive,
    /// Sets the result that the next Receive takes to Operand, in place of a
    /// call.
    SetResult,
    /// Increments the iterator Target.
    Advance,
    /// Runs the destructor of Target.
    Destroy,
    If,
    /// Its Arms are the cases. A null label is an implicit `default`.
    Switch,
    /// A block that declares variables of its own.
    Scope,
    /// A suspend point: pushes a frame, calls Site, and resumes at Next. Target
    /// is the result, if that is needed.
    Call,
    /// Calls Site without keeping a frame.
    TailCall,
    Jump,
    Return,
    /// Does Work ahead of the tail call: updates the accumulator, or stores a
    /// node in the hole of the result.
    Defer,
    /// Makes Next the landing pad for exceptions. If Next is null, they leave
    /// the function.
    SetHandler,
    /// Destroys the Slots of a try block, and runs the catch clauses in
    /// Statements.
    Handle
  };
  struct Arm {
    SmallVector<const SwitchCase *, 1> Labels;
    Block Ops;
  };

  Kind Is;
  /// The statement that it was lowered from. The comments around that statement
  /// move with it.
  const Stmt *Anchor = nullptr;
  Value Operand;
  Variable *Target = nullptr;
  Step *Next = nullptr;
  /// The two branches of an If, the body of a Scope, or the cases of a Switch.
  std::list<Arm> Arms;

  SmallVector<const Stmt *, 1> Statements;
  /// The text of Statements, with the preprocessor directives around them.
  Span Text;
  /// The returns, jumps and tail calls that leave Statements, each with the
  /// operations that replace it.
  std::list<std::pair<const Stmt *, Block>> Exits;
  /// Whether control can fall through a Source, Evaluate or Handle.
  bool Completes = true;

  const CallSite *Site = nullptr;
  Value Object;
  SmallVector<Value, 2> Arguments;
  /// The variables that are live across a Call.
  Variables Live;

  const PostCallOp *Work = nullptr;
  SmallVector<const Variable *, 0> Slots;
  /// This Return moves implicitly from the local that it names.
  bool Moves = false;
  bool Constexpr = false;

  bool isTerminator() const { return Is >= Kind::Call && Is <= Kind::Return; }
  Block &then() { return Arms.front().Ops; }
  Block &otherwise() { return Arms.back().Ops; }
  const Block &then() const { return Arms.front().Ops; }
  const Block &otherwise() const { return Arms.back().Ops; }
};

/// A block that can be jumped to or resumed at. Control never falls off its
/// end.
struct Step {
  /// The preferred name, in UpperCamelCase.
  std::string Hint;
  /// The hint is worth keeping when this step is merged into another.
  bool WellNamed = false;
  /// The conditions of the `if constexpr` branches that enclose it.
  SmallVector<Value, 0> ConstexprConditions;
  Block Ops;
};

/// What dispatches the steps: a loop in the function itself, or a driver that
/// the functions of a group share.
enum class Runner { Own, Shared };

struct Plan {
  Plan(const Function &F, Runner RunBy) : F(F), RunBy(RunBy), Text(F) {}

  const Function &F;
  Runner RunBy;
  BodyText Text;
  TailCallInfo Tails;
  /// The first step is the entry.
  std::list<Step> Steps;
  /// The parameters come first, in order.
  std::deque<Variable> Vars;
  llvm::DenseMap<const ValueDecl *, Variable *> ByDecl;
  const Variable *Object = nullptr;
  /// The subexpressions that earlier operations have evaluated, keyed by their
  /// bare() node.
  llvm::DenseMap<const Expr *, Value> Evaluated;
  /// Declarations of types and constants, which move to the top of the
  /// function.
  std::vector<const DeclStmt *> Hoisted;

  /// The variable behind a declaration or a structured binding, or null.
  const Variable *variableFor(const ValueDecl *D) const;
  const Variable &parameter(unsigned Index) const {
    assert(Index < F.decl()->getNumParams() && "not a parameter");
    return Vars[Index];
  }
  /// The parameter that receives argument \p Index of \p Site. Functions that
  /// share a loop share their parameters by name.
  const Variable &parameterFor(const CallSite &Site, unsigned Index) const;

  /// Whether some variable must stay at one address, as a Slot always must.
  bool hasPinnedValues() const;
};

using OpRange = llvm::iterator_range<Block::const_iterator>;

/// Visits operations in order, including those in arms and exits.
void forEachOp(Block &Ops, llvm::function_ref<void(Op &)> Visit);
void forEachOp(OpRange Ops, llvm::function_ref<void(const Op &)> Visit);
void forEachOp(Plan &P, llvm::function_ref<void(Op &)> Visit);
bool hasOp(OpRange Ops, Op::Kind Is);

/// Whether control may reach the end of \p Ops.
bool completes(const Block &Ops);

} // namespace clang::unrecurse

#endif
