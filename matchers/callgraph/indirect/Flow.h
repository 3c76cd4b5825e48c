// A flow-insensitive, inclusion-based points-to analysis for functions. It
// follows them through the variables, fields, parameters and results of a
// translation unit. All objects share one set for each field, and all elements
// of an array or container share one set.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_FLOW_H
#define UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_FLOW_H

#include "matchers/callgraph/indirect/Callables.h"
#include "matchers/callgraph/indirect/FlowGraph.h"
#include "llvm/ADT/MapVector.h"

namespace clang::unrecurse {

/// A declaration through which functions pass between translation units: a
/// global variable, a field, a parameter, a result or a virtual function.
struct Slot {
  /// What this unit puts into it.
  llvm::SmallSetVector<const FunctionDecl *, 2> Functions;
  /// The slots that this unit copies into it.
  SmallVector<const Decl *, 1> Sources;
};
using SlotMap = llvm::MapVector<const Decl *, Slot>;

/// A call of whatever any unit puts into a slot.
struct SlotCall {
  const Decl *Through;
  SourceLocation Where;
};

class Flow {
public:
  Flow(const UserCode &Code, ASTContext &Ctx);

  /// The calls of kind Pointer and Callback that \p F makes.
  std::vector<Call> callsOf(const FunctionDecl *F) const {
    return Calls.lookup(F->getCanonicalDecl());
  }

  /// The deleters that the library's \p Destructor may call through a pointer.
  FunctionList deletersOf(const CXXMethodDecl *Destructor);
  /// The functions stored in library objects that a \p T could point to.
  FunctionList storedAs(QualType T) const;
  FunctionList heldBy(const FieldDecl *Field);
  /// The types of what `std::bind` and its like store together with \p F.
  SmallVector<QualType, 2> boundWith(const FunctionDecl *F) const {
    return Bound.lookup(definitionOr(F));
  }
  /// The types of the objects that an `exception_ptr` may own.
  ArrayRef<QualType> thrownTypes() const { return Thrown; }

  /// Neither of these includes the slots of virtual functions.
  const SlotMap &slots() const { return Slots; }
  std::vector<SlotCall> slotCallsOf(const FunctionDecl *F) const {
    return SlotCalls.lookup(F->getCanonicalDecl());
  }

private:
  /// A call or a construction. Callee is null if it is through a pointer.
  struct Operands {
    explicit Operands(const Expr *E);
    SmallVector<const Expr *, 4> all() const;
    /// Also true of the call of a `std::function`.
    bool callsPointer() const;
    bool convertsLambda() const;
    const FunctionDecl *Callee = nullptr;
    const Expr *Object = nullptr;
    ArrayRef<const Expr *> Arguments;
  };

  /// A place where a value is called, or is handed to a function.
  struct Site {
    /// Null in the initializer of a global variable.
    const FunctionDecl *Caller;
    const Expr *At;
    Call::Kind How;
    Sources Value;
    QualType Type;
  };

  // In Sources.cpp: where values come from.
  Sources sourcesOf(const Expr *E);
  void addSources(const Expr *E, Sources &Found,
                  SmallVectorImpl<const Expr *> &Worklist);
  void addNamed(const Expr *E, Sources &Found,
                SmallVectorImpl<const Expr *> &Worklist);
  void addResult(const Expr *E, Sources &Found,
                 SmallVectorImpl<const Expr *> &Worklist);
  bool isDefinedByUser(const FunctionDecl *F) const;
  /// The definitions in the user's code that a call of \p F may run.
  FunctionList bodiesOf(const FunctionDecl *F) const;

  // In Flow.cpp: where they go.
  void scanFunction(const FunctionDecl *F);
  void scanInitializer(const VarDecl *Var);
  void scan(const Stmt *S);
  void scanExpression(const Expr *E);
  void scanAssignment(const Expr *Place, const Expr *Value);
  void scanUnionAccess(const MemberExpr *Access);
  void overlay(QualType A, QualType B);
  void scanVariable(const VarDecl *Var);
  void scanAggregate(const Expr *List, ArrayRef<Expr *> Values);
  void scanCall(const Expr *E);
  void noteErasedTypes(const Operands &Given);
  void scanPointerCall(const Expr *E, const Expr *Pointer);
  void scanLibraryCall(const Expr *E, const Operands &Given);
  void passArguments(const Expr *E, const FunctionDecl *Callee);
  void assignParameters(const FunctionDecl *F, const Sources &Value);
  void assignFields(QualType Owner, const Sources &Value);
  void initialize(const Decl *D, QualType T, const Expr *Value);
  void store(const Expr *Place, const Sources &Value);
  void alias(Holder &Reference, QualType T, const Sources &Referent);

  // In Resolve.cpp: which functions each site calls.
  void solve();
  bool fits(const FunctionDecl *F, const Callable &Holder) const;
  bool connect(const Site &At, const FunctionDecl *Target);
  void addCalls(const Site &At);
  void resolve();
  bool moveToCallers(const Holder *Called, const Site &Inner,
                     std::vector<Site> &Worklist);
  FunctionList targetsOf(const Sources &Value, QualType T) const;

  // In Slots.cpp: what passes between units.
  void findSlots();
  void addSlotCalls(const Site &At);

  const UserCode &Code;
  ASTContext &Ctx;
  Receivers Library;
  FlowGraph Graph;
  /// The function that is being scanned.
  const FunctionDecl *Current = nullptr;
  /// Names of direct callees, and other operands that let no address escape.
  llvm::DenseSet<const Expr *> NonEscaping;
  llvm::SetVector<const FunctionDecl *> AddressTaken;
  /// What library objects may hold, what other units were handed, and what is
  /// called later or on another stack.
  Holder Stored, Exported, DeferredWork;
  /// The types of the callables that are stored through an unknown pointer.
  llvm::DenseSet<QualType> StoredToUnknown;
  llvm::DenseMap<const FunctionDecl *, SmallVector<QualType, 2>> Bound;
  std::vector<QualType> Thrown;
  std::vector<Site> Sites;
  /// What the direct calls pass to each parameter.
  llvm::DenseMap<const Holder *, std::vector<Site>> Arguments;
  llvm::DenseSet<std::pair<const Expr *, const FunctionDecl *>> Connected;
  llvm::DenseSet<const Holder *> CalledParameters;
  llvm::DenseMap<const FunctionDecl *, std::vector<Call>> Calls;
  SlotMap Slots;
  /// The nearest slots from which each holder gets functions.
  llvm::DenseMap<const Holder *, SmallVector<const Decl *, 1>> Origins;
  llvm::DenseMap<const FunctionDecl *, std::vector<SlotCall>> SlotCalls;
};

// In ErasedOwners.cpp.

/// The destructors and deleters that type-erased owners in a subobject of type
/// \p T may run. \p Field is that subobject, or null for a base class.
FunctionList erasedDestructorsOf(QualType T, const FieldDecl *Field,
                                 Flow &Pointers);

} // namespace clang::unrecurse

#endif
