#include "matchers/structures/FreeFunction.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Parameters.h"

namespace clang::unrecurse {

static SmallVector<const Stmt *, 8> statementsOf(const Stmt *S) {
  if (const auto *Block = dyn_cast<CompoundStmt>(S))
    return SmallVector<const Stmt *, 8>(Block->body());
  return {S};
}

/// A destructor that is written out could look at the links.
static bool runsOwnCode(QualType Node) {
  const CXXDestructorDecl *Destructor = destructorOf(Node);
  return Destructor && (Destructor->isUserProvided() ||
                        llvm::any_of(Destructor->getParent()->bases(),
                                     [](const CXXBaseSpecifier &Base) {
                                       return runsOwnCode(Base.getType());
                                     }));
}

namespace {

/// Runs through the statements, and knows which variables hold which link.
class FreeFunctionSearch {
public:
  FreeFunctionSearch(const Function &F, const ParmVarDecl *Node) : F(F) {
    Found.Node = Node;
  }

  std::optional<FreeFunction> run() {
    SmallVector<const Stmt *, 8> All = statementsOf(F.body());
    ArrayRef<const Stmt *> Rest = All;
    while (!Rest.empty() &&
           (isEarlyReturn(Rest[0]) || isBareDeclaration(Rest[0])))
      Rest = Rest.drop_front();
    bool Matches = Rest.size() == 1 && !isa<Expr>(Rest[0]) ? addWrapped(Rest[0])
                                                           : addAll(Rest);
    if (!Matches || Found.Links.empty() ||
        (Siblings && Found.Links.size() != 1) ||
        (Siblings && !Found.Links.insert(Siblings)))
      return std::nullopt;
    Found.SkipsRootSiblings = Siblings != nullptr;
    return onlyFrees() ? std::optional(Found) : std::nullopt;
  }

private:
  /// A link of the node that a variable points at.
  struct Path {
    const VarDecl *From = nullptr;
    const FieldDecl *Link = nullptr;
    bool operator==(const Path &) const = default;
  };

  Path pathOf(const Expr *E) const {
    const auto *Member = dyn_cast<MemberExpr>(bare(E));
    if (!Member)
      return Copies.lookup(variableOf(E));
    const auto *Link = dyn_cast<FieldDecl>(Member->getMemberDecl());
    bool Fits = Link && Member->isArrow() && !Link->getType().hasQualifiers() &&
                isSameUnqualified(Link->getType(), Found.Node->getType()) &&
                !Link->getParent()->isUnion();
    return Fits ? Path{variableOf(Member->getBase()), Link} : Path{};
  }

  /// The pointer that \p Condition requires to be null, or not to be.
  const Expr *testedBy(const Expr *Condition, bool TrueIfNull) const {
    std::optional<NullTest> Test =
        Condition ? nullTestOf(Condition, F.context()) : std::nullopt;
    return Test && Test->TrueIfNull == TrueIfNull ? Test->Pointer : nullptr;
  }

  static const IfStmt *plainIf(const Stmt *S) {
    const auto *If = dyn_cast<IfStmt>(S);
    return If && !If->getElse() && !If->getInit() && !If->getConditionVariable()
               ? If
               : nullptr;
  }

  bool isEarlyReturn(const Stmt *S) const {
    return plainIf(S) && returnsOnNull(plainIf(S));
  }

  bool returnsOnNull(const IfStmt *If) const {
    return !If->getInit() &&
           variableOf(testedBy(If->getCond(), true)) == Found.Node &&
           statementsOf(If->getThen()).size() == 1 &&
           isa<ReturnStmt>(statementsOf(If->getThen())[0]) &&
           !cast<ReturnStmt>(statementsOf(If->getThen())[0])->getRetValue();
  }

  bool isCursor(const Decl *D) const {
    const auto *Var = dyn_cast_or_null<VarDecl>(D);
    return Var && Var->isLocalVarDecl() && Var->hasLocalStorage() &&
           isSameUnqualified(Var->getType(), Found.Node->getType());
  }

  bool isBareDeclaration(const Stmt *S) const {
    const auto *Declaration = dyn_cast<DeclStmt>(S);
    return Declaration &&
           llvm::all_of(Declaration->decls(), [&](const Decl *D) {
             const Expr *First =
                 isCursor(D) ? cast<VarDecl>(D)->getInit() : nullptr;
             return isCursor(D) && (!First || isNullValue(First, F.context()));
           });
  }

  /// `T *copy = node->link;`, or an assignment like it.
  bool addCopy(const Stmt *S) {
    auto Note = [&](const Decl *D, const Expr *From) {
      if (!isCursor(D) || (From && !pathOf(From).Link))
        return false;
      Copies[cast<VarDecl>(D)] = From ? pathOf(From) : Path{};
      return true;
    };
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      return llvm::all_of(Declaration->decls(), [&](const Decl *D) {
        return Note(D, isCursor(D) ? cast<VarDecl>(D)->getInit() : nullptr);
      });
    auto [To, From] = assignmentSides(S);
    return To && Note(variableOf(To), From);
  }

  const Expr *argumentOf(const Stmt *S) const {
    const CallSite *Site = isa<Expr>(S) ? F.siteAt(cast<Expr>(S)) : nullptr;
    return Site ? Site->Arguments[Found.Node->getFunctionScopeIndex()]
                : nullptr;
  }

  bool follow(Path To) {
    return To.From == Found.Node && Found.Links.insert(To.Link);
  }

  /// `f(node->link);`, perhaps only if that is not null.
  bool addCall(const Stmt *S) {
    const IfStmt *If = plainIf(S);
    if (If && statementsOf(If->getThen()).size() != 1)
      return false;
    const Expr *Argument = argumentOf(If ? statementsOf(If->getThen())[0] : S);
    const Expr *Tested = If ? testedBy(If->getCond(), false) : Argument;
    return Argument && Tested && pathOf(Tested) == pathOf(Argument) &&
           follow(pathOf(Argument));
  }

  /// A loop that runs while a variable is not null, and ends each turn by
  /// moving it along a link.
  struct Walk {
    const VarDecl *Cursor;
    SmallVector<const Stmt *, 8> Turn;
    const Expr *Next;
  };

  std::optional<Walk> walkOf(const Stmt *S) {
    const auto *For = dyn_cast<ForStmt>(S);
    const auto *While = dyn_cast<WhileStmt>(S);
    if ((!For && !While) || (For && For->getInit() && !addCopy(For->getInit())))
      return std::nullopt;
    Walk Loop{
        variableOf(testedBy(For ? For->getCond() : While->getCond(), false)),
        statementsOf(loopBody(S)), nullptr};
    if (For && For->getInc())
      Loop.Turn.push_back(For->getInc());
    if (!Loop.Cursor || Loop.Turn.empty())
      return std::nullopt;
    auto [To, From] = assignmentSides(Loop.Turn.pop_back_val());
    Loop.Next = From;
    return To && variableOf(To) == Loop.Cursor ? std::optional(Loop)
                                               : std::nullopt;
  }

  /// `for (c = node->first; c; c = next) { next = c->next; f(c); }`
  bool addChildren(const Stmt *S) {
    std::optional<Walk> Loop = Siblings ? std::nullopt : walkOf(S);
    if (!Loop || !follow(Copies.lookup(Loop->Cursor)) || Loop->Turn.size() != 2)
      return false;
    Copies.erase(Loop->Cursor);
    if (!addCopy(Loop->Turn[0]) ||
        variableOf(argumentOf(Loop->Turn[1])) != Loop->Cursor ||
        Copies.contains(Loop->Cursor) ||
        pathOf(Loop->Next).From != Loop->Cursor)
      return false;
    Siblings = pathOf(Loop->Next).Link;
    return true;
  }

  bool addAll(ArrayRef<const Stmt *> Statements) {
    return llvm::all_of(Statements, [&](const Stmt *S) {
      if (F.containsSite(S))
        return isLoop(S) ? addChildren(S) : addCall(S);
      if (!isBareDeclaration(S) && !addCopy(S))
        Found.Disposal.push_back(S);
      return true;
    });
  }

  /// `if (node) {...}` or `while (node) {...}`
  bool addWrapped(const Stmt *S) {
    if (const auto *If = dyn_cast<IfStmt>(S); If && If->getElse())
      return returnsOnNull(If) && addAll(statementsOf(If->getElse()));
    if (const IfStmt *If = plainIf(S))
      return variableOf(testedBy(If->getCond(), false)) == Found.Node &&
             addAll(statementsOf(If->getThen()));
    std::optional<Walk> Loop = walkOf(S);
    // A copy from before the loop would be of the first node's link.
    Copies.clear();
    return Loop && Loop->Cursor == Found.Node && addAll(Loop->Turn) &&
           !Siblings && follow(pathOf(Loop->Next));
  }

  bool freesNode(const Stmt *S) const {
    const auto *E = dyn_cast<Expr>(S);
    if (const auto *Delete =
            dyn_cast_or_null<CXXDeleteExpr>(E ? bare(E) : nullptr)) {
      return variableOf(Delete->getArgument()) == Found.Node &&
             !runsOwnCode(Delete->getDestroyedType());
    }
    const auto *Invocation = dyn_cast_or_null<CallExpr>(E ? bare(E) : nullptr);
    return Invocation && nameOf(Invocation->getDirectCallee()) == "free" &&
           Invocation->getNumArgs() == 1 &&
           variableOf(Invocation->getArg(0)->IgnoreParenCasts()) == Found.Node;
  }

  /// Looks at nothing but the fields of its own node, and not at the links.
  bool isOrderless(const Stmt *S) const {
    Effects Does = F.effectsOf(S);
    Does.Frees = false;
    Does.Writes.clear();
    return Does.isPure() && Does.Indirect.empty() &&
           !findNode(S, [&](const Stmt *Part) {
             const auto *E = dyn_cast<Expr>(Part);
             const auto *Member = dyn_cast<MemberExpr>(Part);
             return isa<ReturnStmt, BreakStmt, ContinueStmt, GotoStmt,
                        LabelStmt, DeclStmt>(Part) ||
                    (E && isCursor(variableOf(E))) ||
                    (Member && (variableOf(Member->getBase()) != Found.Node &&
                                Member->isArrow())) ||
                    (Member &&
                     llvm::is_contained(Found.Links, Member->getMemberDecl()));
           });
  }

  bool onlyFrees() const {
    return !Found.Disposal.empty() && freesNode(Found.Disposal.back()) &&
           llvm::all_of(Found.Disposal,
                        [&](const Stmt *S) { return isOrderless(S); });
  }

  const Function &F;
  FreeFunction Found;
  llvm::DenseMap<const VarDecl *, Path> Copies;
  const FieldDecl *Siblings = nullptr;
};

} // namespace

std::optional<FreeFunction> matchFreeFunction(const Function &F) {
  const FunctionDecl *D = F.decl();
  if (!F.unit().Assume.DistinctNodes || !D->getReturnType()->isVoidType() ||
      D->getNumParams() != 1 || D->isDependentContext() || F.isLambda() ||
      F.unit().LimitsDepth || planParameters(F, false).ObjectChanges)
    return std::nullopt;
  const ParmVarDecl *Node = D->getParamDecl(0);
  QualType T = Node->getType();
  if (!T->isPointerType() || T.hasQualifiers() ||
      T->getPointeeType().hasQualifiers())
    return std::nullopt;
  return FreeFunctionSearch(F, Node).run();
}

} // namespace clang::unrecurse
