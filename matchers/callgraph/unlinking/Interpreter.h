// An abstract interpreter that runs a destructor on an unknown structure, along
// every path. Where a node is destroyed, it runs the destructor on that node
// too, to a small fixed depth. Code that is not modelled and may touch a node
// fails the proof.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_INTERPRETER_H
#define UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_INTERPRETER_H

#include "matchers/callgraph/unlinking/Heap.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse::unlinking {

struct Value {
  enum Kind {
    /// Has nothing to do with nodes.
    Other,
    /// Id is a number. Zero is also the null pointer.
    Exactly,
    AtLeast,
    /// Id is a node.
    Pointer,
    Object,
    /// Id is a cell.
    Place,
    /// Id is a container. Index, Iterator and Entry denote its current element.
    Begin,
    End,
    Inserter,
    Index,
    Iterator,
    Entry,
    /// Id is the node that Lambda has captured as `this`.
    Closure
  } Is = Other;
  unsigned Id = None;
  /// An rvalue, or a move iterator.
  bool Moved = false;
  const LambdaExpr *Lambda = nullptr;

  bool isPlain() const { return Is <= AtLeast; }
};

/// The operator that \p E applies, built in or overloaded, and its operands.
using Operation =
    std::pair<OverloadedOperatorKind, SmallVector<const Expr *, 4>>;
Operation operationOf(const Expr *E);

class Interpreter {
public:
  explicit Interpreter(const CXXDestructorDecl *Destructor)
      : Destructor(Destructor), Class(Destructor->getParent()) {}

  /// Whether the destructor destroys other nodes, but only to a bounded depth.
  bool prove();

  /// The functions that the proof has looked into.
  llvm::SmallSetVector<const FunctionDecl *, 4> Followed;

private:
  enum class Flow { Next, Break, Continue, Return };
  using Arguments = ArrayRef<const Expr *>;

  /// The state of one path.
  struct Path : Heap {
    SmallVector<std::pair<const ValueDecl *, Value>, 8> Names;
    NodeId This = None;
    Value Returned;
    /// The path cannot happen, or the proof has failed.
    bool Abandoned = false;
  };

  // Statements.cpp: paths, statements and calls of the user's functions.
  void forEachPath(llvm::function_ref<void()> Run);
  unsigned choose(unsigned Count);
  Value fail();
  bool mayReachNode(QualType T) const { return leadsTo(T, Class, true); }
  bool isRelevant(const Stmt *Root);
  Flow execute(const Stmt *S);
  Flow executeInScope(llvm::function_ref<Flow()> Run);
  Flow executeCompound(const Stmt *S);
  bool holds(const Expr *Condition);
  Flow repeat(llvm::function_ref<Flow()> Iteration);
  Flow executeLoop(const Stmt *Variable, const Expr *Condition,
                   const Stmt *Body, const Expr *Step);
  Flow forEachElement(CellId Container, const Stmt *Body,
                      llvm::function_ref<void()> Bind);
  std::optional<Flow> executeCounted(const ForStmt *Loop);
  void declare(const VarDecl *Var);
  void bind(const VarDecl *Var, Value V);
  void destroyLocals(size_t Count);
  Value call(const FunctionDecl *F, NodeId This, Arguments Given);
  void destroy(NodeId N);

  // Expressions.cpp
  Value lookUp(const ValueDecl *D) const;
  Value evaluate(const Expr *E);
  Value evaluateOther(const Expr *E);
  Value evaluateMember(const MemberAccess &Access, const Expr *E);
  std::optional<Value> evaluateOperator(OverloadedOperatorKind Operator,
                                        Arguments Operands);
  Value compare(OverloadedOperatorKind Operator, Value Left, Value Right);
  Value evaluateCall(const CallExpr *E);
  Value evaluateMethod(const CallExpr *E, const MemberAccess &Access);
  Value evaluateOpaque(const CallExpr *E);
  bool isTrue(Value V);
  NodeId pointee(Value V);
  NodeId dereference(Value V);

  // Library.cpp: the standard owners and containers.
  std::optional<Value> callLibrary(StringRef Name, ArrayRef<Value> Given);
  Value callOwner(CellId Owner, StringRef Name, ArrayRef<Value> Given);
  Value callContainer(CellId Container, StringRef Name, ArrayRef<Value> Given);
  Value construct(Shape Type, ArrayRef<Value> Given);
  SmallVector<Value, 3> evaluateAll(Arguments Given);
  bool isContainer(Value V) const {
    return V.Is == Value::Place && Now.Cells[V.Id].isContainer();
  }
  NodeId take(Value From, Shape::Holder Into);
  void assign(CellId To, Value From);
  void swap(Value Left, Value Right);
  void release(NodeId N, Shape::Holder Holds);
  void clear(CellId Id);
  CellId element(CellId Container, Position At);
  void push(CellId Container, Position At, Value V);
  void pop(CellId Container, Position At);
  void append(CellId Container, Value First, Value Last);
  Value sizeOf(CellId Container);
  Value useCount(NodeId N);

  const CXXDestructorDecl *Destructor;
  const CXXRecordDecl *Class;
  llvm::MapVector<const FieldDecl *, Shape> Links;

  Path Now;
  /// Each choice on this path: the branch taken, and the number of branches.
  SmallVector<std::pair<unsigned, unsigned>> Choices;
  size_t NextChoice = 0;
  unsigned CallDepth = 0;
  unsigned Steps = 0;
  bool DestroysNodes = false;
  bool Failed = false;
};

} // namespace clang::unrecurse::unlinking

#endif
