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
// passes/Passes.h lists the passes, passes/Verifier.cpp has the invariants, and
// --dump-plan prints a plan.
#ifndef UNRECURSE_MATCHERS_LOWERING_PLAN_H
#define UNRECURSE_MATCHERS_LOWERING_PLAN_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/BodyText.h"
#include "matchers/function/Parameters.h"
#include "matchers/tails/ResultFlow.h"
#include "llvm/ADT/SetVector.h"
#include <deque>
#include <list>

namespace clang::unrecurse {

/// A parameter, a local, or a temporary that lowering introduces. Locals of
/// verbatim statements are not variables of the plan.
struct Variable {
  enum class Origin {
    Parameter,
    /// A parameter that the plan adds: a hole, or the depth of a maximum.
    Added,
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
  /// A Value of class type, which is moved into its frame and back.
  bool Moves = false;
  /// Other variables may point at what it owns, so no inner scope may hold it.
  bool IsLent = false;
  /// A reference to the hole, where the source has a named result.
  bool NamesHole = false;
  /// It stays an ordinary declaration: a local whose uses all follow it in one
  /// block, or a parameter that needs no copy.
  bool BlockLocal = false;
  /// The operations that assign to it in Plan::Loops also declare it.
  bool IsScoped = false;
  /// It is live across a suspend point, so the frame has a field for it.
  bool Spilled = false;
};

using Variables = llvm::SmallSetVector<const Variable *, 8>;

struct Destination;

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
    Element,
    /// `*V++`
    NextElement,
    /// A null pointer, or an empty owner.
    Null,
    /// The construction E, with null for each operand that is a hole.
    Node,
    /// The link To.
    Link,
    /// `V + Offset`
    Sum,
    /// `V != E`
    Differs,
    /// Whether E has the value of the label Case.
    Matches,
    /// The condition E, with the arguments of Site for the parameters.
    Substituted,
    /// Whether some pointer that Site passes, other than unchanged, is not
    /// null.
    AnyPointer,
    /// Whether no frame is left.
    NoFrames,
    /// The tag of the top frame. Of two resume points, `true` is the second.
    Tag
  };
  Kind Is = Kind::None;
  const Expr *E = nullptr;
  const Variable *V = nullptr;
  const Variable *Limit = nullptr;
  bool Negated = false;
  const Destination *To = nullptr;
  const CallSite *Site = nullptr;
  const CaseStmt *Case = nullptr;
  int Offset = 0;

  static Value of(const Expr *E) { return {Kind::Source, E}; }
  static Value of(const Variable *V) { return {Kind::Variable, nullptr, V}; }
  static Value truth(bool True) {
    return {Kind::Truth, nullptr, nullptr, nullptr, !True};
  }
  Value negated() const {
    Value Opposite = *this;
    Opposite.Negated = !Negated;
    return Opposite;
  }
  explicit operator bool() const { return Is != Kind::None; }
};

/// The link that \c Fill leaves empty in the node that \c Owner leads to.
struct Destination {
  Value Owner;
  const PostCallOp *Fill;
};

struct Op;
struct Step;
using Block = std::list<Op>;

/// An operation. Those from Call to Return are terminators: nothing follows
/// them in their block.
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
    /// Assigns Operand to the hole or link Object.
    Store,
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
    /// is the result, if that is needed. If there is an Operand and it is
    /// false, nothing is left to do at Next, and no frame is pushed.
    Call,
    /// Calls Site without keeping a frame.
    TailCall,
    Jump,
    /// Leave or repeat the innermost Loop. A Break may also leave a Switch.
    Break,
    Continue,
    /// Returns from all pending calls at once. Without an Operand, the result
    /// is the one that has been built up.
    Exit,
    Return,
    /// Does Work ahead of the tail call: updates the accumulator, or stores a
    /// node in the hole of the result.
    Defer,
    /// Makes Next the landing pad for exceptions. If Next is null, they leave
    /// the function.
    SetHandler,
    /// Destroys the Slots of a try block, and runs the catch clauses in
    /// Statements.
    Handle,
    /// Repeats its arm, while Operand holds if there is one. This and the
    /// kinds below occur only in Plan::Loops.
    Loop,
    /// What a Call or TailCall does before it jumps to the entry.
    Pass,
    /// Finds the top frame, takes Target back from it, and drops it.
    Peek,
    Restore,
    Pop
  };
  struct Arm {
    SmallVector<const SwitchCase *, 1> Labels;
    Block Ops;
    /// In a Switch over the Tag, the resume point that this arm is for.
    const Step *Resume = nullptr;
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
  /// For the parameters, and then for Plan::Added. A Pass may leave some out.
  SmallVector<Value, 2> Arguments;
  /// The variables that are live across a Call.
  Variables Live;
  /// The objects that must exist during a Call, even if nothing names them.
  Variables Held;
  /// If all that follows a Call is the call SavedSite, its frame holds the
  /// arguments for that, and it resumes at the entry.
  const CallSite *SavedSite = nullptr;
  llvm::SmallMapVector<const Variable *, Value, 2> Saved;

  const PostCallOp *Work = nullptr;
  SmallVector<const Variable *, 0> Slots;
  /// This Return moves implicitly from the local that it names.
  bool Moves = false;
  bool Constexpr = false;
  /// This assignment is also the declaration of its variable.
  bool Declares = false;
  /// This Pass reuses the top frame, and updates only the variables in Live.
  bool InPlace = false;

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
  /// Set if the calls return no results, but add to a total or fill holes.
  std::optional<ResultFlow> Flow;
  /// Whether lowering also splits the statements that return or test a result,
  /// for the passes that simplify continuations.
  bool Simplifies = false;
  /// If set, every Return has this result, and all others are an Exit.
  Value Neutral;
  /// Whether the result is of class type, and needs no Slot all the same.
  bool MovesResult = false;
  /// A test that only the outermost call makes, before the first step.
  Block Prologue;
  /// The first step is the entry.
  std::list<Step> Steps;
  /// The steps again, as nested loops. Empty if they need a `switch`.
  Block Loops;
  /// The last variable is a flag that only Loops use.
  bool HasFlag = false;
  /// The parameters come first, in order.
  std::deque<Variable> Vars;
  llvm::DenseMap<const ValueDecl *, Variable *> ByDecl;
  const Variable *Object = nullptr;
  SmallVector<const Variable *, 1> Added;
  std::deque<Destination> Destinations;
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
  /// The steps at which calls resume, in order.
  SmallVector<const Step *, 4> resumePoints() const;
  /// The variable that \p Of is or names, or null.
  const Variable *variableIn(const Value &Of) const;
  /// \p E, or what stands for it if it has been evaluated already.
  Value valueOf(const Expr *E) const {
    return Evaluated.lookup_or(bare(E), Value::of(E));
  }
};

using OpRange = llvm::iterator_range<Block::const_iterator>;

/// Visits operations in order, including those in arms and exits.
void forEachOp(Block &Ops, llvm::function_ref<void(Op &)> Visit);
void forEachOp(OpRange Ops, llvm::function_ref<void(const Op &)> Visit);
void forEachOp(Plan &P, llvm::function_ref<void(Op &)> Visit);
/// Visits \p Ops and the blocks nested in it, the inner ones first.
void forEachBlock(Block &Ops, llvm::function_ref<void(Block &)> Visit);
void forEachBlock(Plan &P, llvm::function_ref<void(Block &)> Visit);
bool hasOp(OpRange Ops, Op::Kind Is);

/// Whether \p Ops have a Break or a Continue, as \p Is says, for a statement
/// around them.
bool leavesBy(OpRange Ops, Op::Kind Is);
/// Whether control may reach the end of \p Ops.
bool completes(const Block &Ops);
bool completes(const Op &Single);

} // namespace clang::unrecurse

#endif
