// Runs a destructor on an unknown structure, along every path. Where it ends a
// node, the destructor is run on that node too, to a small fixed depth.
// Whatever is not modelled, and may touch a node, fails the proof.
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
    /// Id is a container. The last three stand for its current element.
    Begin,
    End,
    Inserter,
    Index,
    Iterator,
    Entry,
    Closure
  } Is = Other;
  unsigned Id = None;
  /// An rvalue, or a move iterator.
  bool Moved = false;
  const LambdaExpr *Lambda = nullptr;

  bool isPlain() const { return Is <= AtLeast; }
};

class Interpreter {
public:
  explicit Interpreter(const CXXDestructorDecl *Destructor)
      : Destructor(Destructor), Class(Destructor->getParent()) {}

  /// Whether the destructor ends nodes, and never nests deeply to do so.
  bool prove();

  /// The functions that the proof has looked into.
  llvm::SmallSetVector<const FunctionDecl *, 4> Followed;

private:
  enum class Flow { Next, Break, Continue, Return };
  using Arguments = ArrayRef<const Expr *>;

  /// All that differs between two paths.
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
  bool isRelevant(const Stmt *Root);
  Flow execute(const Stmt *S);
  Flow executeInScope(llvm::function_ref<Flow()> Run);
  Flow executeCompound(const Stmt *S);
  bool holds(const Expr *Condition);
  Flow repeat(llvm::function_ref<Flow()> Turn);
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
  bool isContainer(Value V) const;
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
  /// The branches that this path takes, and how many each had to choose from.
  SmallVector<std::pair<unsigned, unsigned>> Choices;
  size_t NextChoice = 0;
  unsigned CallDepth = 0;
  unsigned Steps = 0;
  bool DestroysNodes = false;
  bool Failed = false;
};

} // namespace clang::unrecurse::unlinking

#endif
