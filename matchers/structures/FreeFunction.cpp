#include "matchers/structures/FreeFunction.h"
#include "matchers/ast/Types.h"
#include "matchers/function/CallMatchers.h"
#include "matchers/function/Parameters.h"

namespace clang::unrecurse {

static SmallVector<const Stmt *, 8> statementsOf(const Stmt *S) {
  if (const auto *Block = dyn_cast<CompoundStmt>(S))
    return SmallVector<const Stmt *, 8>(Block->body());
  return {S};
}

/// Whether destroying a \p Node runs a destructor of the user's, which could
/// look at the links.
static bool runsOwnCode(QualType Node) {
  const CXXDestructorDecl *Destructor = destructorOf(Node);
  return Destructor && (Destructor->isUserProvided() ||
                        llvm::any_of(Destructor->getParent()->bases(),
                                     [](const CXXBaseSpecifier &Base) {
                                       return runsOwnCode(Base.getType());
                                     }));
}

namespace {

/// Goes through the statements in order, and tracks which variable holds which
/// link.
class FreeFunctionSearch {
public:
  FreeFunctionSearch(const Function &F, const ParmVarDecl *Node) : F(F) {
    Found.Node = Node;
  }

  std::optional<FreeFunction> run() {
    SmallVector<const Stmt *, 8> All = statementsOf(F.body());
    ArrayRef<const Stmt *> Rest = All;
    while (!Rest.empty() &&
           (matchAt(Rest[0], plainIf(nullTest(node()), bareReturn())) ||
            isBareDeclaration(Rest[0])))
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

  Match matchAt(const Stmt *S, const StatementMatcher &M) const {
    return {S, M, F.context()};
  }

  StatementMatcher node() const { return variable(Found.Node); }

  static StatementMatcher bareReturn() {
    return soleStatement(returnStmt(unless(hasReturnValue(anything()))));
  }

  /// Whether \p D is a local that can point at a node.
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

  /// `f(argument)`
  StatementMatcher callOn(const StatementMatcher &Argument) const {
    auto First = [this](const Stmt *S) {
      return F.siteAt(cast<Expr>(S))->Arguments[0];
    };
    return allOf(recursiveCall(F), withPart(First, Argument));
  }

  bool follow(Path To) {
    return To.From == Found.Node && Found.Links.insert(To.Link);
  }

  /// `f(node->link);`, perhaps only if that is not null.
  bool addCall(const Stmt *S) {
    StatementMatcher Call = callOn(expr().bind("argument"));
    Match Made =
        matchAt(S, anyOf(Call, plainIf(nonNullTest(expr().bind("tested")),
                                       soleStatement(Call))));
    if (!Made)
      return false;
    Path To = pathOf(Made.get<Expr>("argument"));
    const auto *Tested = Made.get<Expr>("tested");
    return (!Tested || pathOf(Tested) == To) && follow(To);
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
    const auto *Cursor =
        matchAt(loopCondition(S), nonNullTest(variable(decl().bind("cursor"))))
            .get<VarDecl>("cursor");
    if (!Cursor || isa<DoStmt>(S) ||
        (For && For->getInit() && !addCopy(For->getInit())))
      return std::nullopt;
    SmallVector<const Stmt *, 8> Turn = statementsOf(loopBody(S));
    if (For && For->getInc())
      Turn.push_back(For->getInc());
    Match Advance = matchAt(Turn.empty() ? nullptr : Turn.pop_back_val(),
                            assignment(variable(Cursor), expr().bind("next")));
    if (!Advance)
      return std::nullopt;
    return Walk{Cursor, Turn, Advance.get<Expr>("next")};
  }

  /// `for (c = node->first; c; c = next) { next = c->next; f(c); }`
  bool addChildren(const Stmt *S) {
    std::optional<Walk> Loop = Siblings ? std::nullopt : walkOf(S);
    if (!Loop || !follow(Copies.lookup(Loop->Cursor)) || Loop->Turn.size() != 2)
      return false;
    Copies.erase(Loop->Cursor);
    if (!addCopy(Loop->Turn[0]) ||
        !matchAt(Loop->Turn[1], callOn(variable(Loop->Cursor))) ||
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

  /// `if (node) {...}`, `if (!node) return; else {...}` or `while (node) {...}`
  bool addWrapped(const Stmt *S) {
    auto Body = stmt().bind("body");
    if (Match If =
            matchAt(S, anyOf(plainIf(nonNullTest(node()), Body),
                             ifStmt(unless(hasInitStatement(anything())),
                                    hasCondition(nullTest(node())),
                                    hasThen(bareReturn()), hasElse(Body)))))
      return addAll(statementsOf(If.get<Stmt>("body")));
    std::optional<Walk> Loop = walkOf(S);
    // A copy from before the loop would be of the first node's link.
    Copies.clear();
    return Loop && Loop->Cursor == Found.Node && addAll(Loop->Turn) &&
           !Siblings && follow(pathOf(Loop->Next));
  }

  /// `delete node` or `free(node)`
  bool freesNode(const Stmt *S) const {
    auto HasNoOwnCode = [](const Stmt *Delete) {
      return !runsOwnCode(cast<CXXDeleteExpr>(Delete)->getDestroyedType());
    };
    auto Delete = cxxDeleteExpr(has(node()), satisfying(HasNoOwnCode));
    auto Free =
        callExpr(callee(functionDecl(hasName("free"))), argumentCountIs(1),
                 withArguments({expr(ignoringParenCasts(node()))}));
    return static_cast<bool>(matchAt(S, written(anyOf(Delete, Free))));
  }

  /// Whether \p S looks at nothing but the fields of its own node, and not at
  /// the links.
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
