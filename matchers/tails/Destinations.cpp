// Recognises a builder whose calls only fill links of new nodes, so that each
// call can be handed its link, the hole, in place of returning a result.
//
//   Tree *node = new Tree(key);          Tree *node = new Tree(key);
//   node->left = build(a);          ->   *hole = node;
//   node->right = build(b);              build(a, &node->left);
//   return node;                         build(b, &node->right);
//
// A node that is constructed around its calls is constructed before them, with
// null links. A call whose result waits in a variable moves to the use of that.
//
// Right if no code can see a link while its call is pending, and whatever moves
// ahead of a call commutes with it.
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"
#include "matchers/tails/NodeConstruction.h"
#include "matchers/tails/ResultFlow.h"
#include "llvm/ADT/SetOperations.h"

namespace clang::unrecurse {

using Role = ResultFlow::Role;

/// `node->link` or `node->links[index]`.
struct LinkPlace {
  const VarDecl *Node;
  const FieldDecl *Field;
  bool IsElement;
};

static std::optional<LinkPlace> linkPlaceOf(const Expr *E, const Function &F) {
  static const StatementMatcher Shape = [] {
    auto Field =
        written(expr(arrowMember(variable(decl().bind("node")))).bind("field"));
    auto IsSequence = [](QualType T) {
      return llvm::is_contained({"array", "vector"}, stdClassName(T));
    };
    auto Array = expr(Field, written(expr(hasType(arrayType()))));
    auto Sequence = expr(Field, hasType(typeSatisfying(IsSequence)));
    return written(anyOf(Field, arraySubscriptExpr(hasLHS(Array)),
                         cxxOperatorCallExpr(hasOverloadedOperatorName("[]"),
                                             hasArgument(0, Sequence))));
  }();
  Match Found(E, Shape, F.context());
  const auto *Node = Found.get<VarDecl>("node");
  if (!Node)
    return std::nullopt;
  const Expr *Access = Found.get<Expr>("field");
  const auto *Field = dyn_cast_or_null<FieldDecl>(
      namedValue(F.instantiationsOf(Access)[0].Bare));
  if (!Field || Field->getParent()->isUnion() || !isAligned(Field) ||
      Field->getType()->isReferenceType())
    return std::nullopt;
  return LinkPlace{Node, Field, bare(Access) != bare(E)};
}

/// The two operands of `{a, b}`, `std::make_pair(a, b)` or `Pair(a, b)`.
static SmallVector<const Expr *, 4> partsOfPair(const Expr *E) {
  if (const auto *Cast = dyn_cast<CXXFunctionalCastExpr>(E))
    E = bare(Cast->getSubExpr());
  SmallVector<const Expr *, 4> Parts = writtenArguments(E);
  if (Parts.size() != 2 || (isa<CallExpr>(E) && stdCallee(E) != "make_pair"))
    Parts.clear();
  return Parts;
}

namespace {

class DestinationSearch {
public:
  DestinationSearch(const Function &F, const Effects &CalleeEffects,
                    ArrayRef<QualType> Holes)
      : F(F), CalleeEffects(CalleeEffects) {
    Found.Holes.assign(Holes);
  }

  std::optional<ResultFlow> run() {
    if (!assignRoles(Found, F) || !follow(F.body()) || Found.Links.empty() ||
        !checkLinks() || !checkDestruction())
      return std::nullopt;
    (Found.StartsNull ? Found.Redundant : Needed).insert_range(Nulls);
    llvm::set_subtract(Found.Redundant, Needed);
    return std::move(Found);
  }

private:
  /// What a destination is known to hold.
  enum class Content { Unknown, Null, AsOnEntry };

  /// What holds at one point of the function.
  struct State {
    /// The postponed variables whose calls are still to be made, in order.
    SmallVector<const VarDecl *, 2> Waiting;
    /// The named result has stored a node in the hole, on some path.
    bool IsFilled = false;
    bool IsReachable = true;
  };

  bool leads(const Stmt *S) const { return Found.leads(S, F); }
  bool isPair() const { return Found.Holes.size() == 2; }
  bool ownsNodes() const {
    return !linkTypeOf(F.instances()[0])->isPointerType();
  }
  bool isNamedResult(const VarDecl *Var) const {
    return Found.hasRole(Var, Role::Mirrored) ||
           Found.hasRole(Var, Role::Aliased);
  }

  /// Whether code with the effects \p Moved can run ahead of all waiting calls.
  bool canOvertake(const Effects &Moved) const {
    auto Never = [](const Expr *) { return false; };
    return llvm::all_of(Now.Waiting, [&](const VarDecl *Var) {
      CallContext In{F, CalleeEffects, Never, nullptr};
      return In.canPrecede(Moved, Found.Postponed.lookup(Var));
    });
  }

  /// For code in which no result takes part.
  bool passes(const Stmt *S) {
    auto Interferes = [&](const Stmt *Part) {
      return isa<ReturnStmt, StmtExpr>(Part) || returnedBy(Part, F) ||
             Found.declaresRole(Part) ||
             (isa<BreakStmt, ContinueStmt>(Part) && !Now.Waiting.empty()) ||
             llvm::any_of(Found.Roles, [&](const auto &Each) {
               return isNamedResult(Each.first) &&
                      assignmentSides(Part).first &&
                      reassigns(Part, Each.first);
             });
    };
    return !S || (!leads(S) && !findNode(S, Interferes) &&
                  (Now.Waiting.empty() || canOvertake(F.effectsOf(S))));
  }

  /// Calls keep their order, unless they do nothing but make nodes.
  bool isNext(const VarDecl *Var) const {
    return Now.Waiting.empty() || Now.Waiting.front() == Var ||
           (CalleeEffects.isQuiet() &&
            llvm::all_of(Found.Postponed, [&](const auto &Each) {
              return F.effectsOf(Each.second).isPure();
            }));
  }

  /// Evaluates the value of \p Var, with only the earlier calls waiting.
  bool spend(const VarDecl *Var, Content Has) {
    auto *At = llvm::find(Now.Waiting, Var);
    const Expr *Value = Found.Postponed.lookup(Var);
    // Its text may be written more than once, so nothing in it may be spilled.
    if (At == Now.Waiting.end() || !isNext(Var) ||
        (!Spent.insert(Var).second && !F.effectsOf(Value).isPure()))
      return false;
    Now.Waiting.erase(At);
    auto Later = std::exchange(Now.Waiting, {});
    bool Fits = isPair() ? deliverPair(Value) : deliver(Value, Has);
    Now.Waiting = Later;
    return Fits;
  }

  bool either(llvm::function_ref<bool()> First,
              llvm::function_ref<bool()> Second) {
    State Before = Now;
    if (!First())
      return false;
    State Other = std::exchange(Now, Before);
    if (!Second())
      return false;
    if (!Now.IsReachable)
      Now = Other;
    Now.IsFilled |= Other.IsReachable && Other.IsFilled;
    return !Other.IsReachable || Other.Waiting == Now.Waiting;
  }

  bool deliverChoice(const ConditionalOperator *Choice,
                     llvm::function_ref<bool(const Expr *)> Deliver) {
    Found.Operands[Choice] = {Choice->getTrueExpr(), Choice->getFalseExpr()};
    return passes(Choice->getCond()) &&
           either([&] { return Deliver(Choice->getTrueExpr()); },
                  [&] { return Deliver(Choice->getFalseExpr()); });
  }

  bool deliverCall(const CallSite &Site) {
    auto Passes = [&](const Expr *E) { return passes(E); };
    return isNext(nullptr) && Passes(Site.Object) &&
           llvm::all_of(Site.Arguments, Passes);
  }

  /// The link that \p Operand of the construction \p E is stored in.
  std::optional<PostCallOp> holeFor(const Expr *Operand, const Expr *E) const {
    auto IsOperand = [&](const Expr *Each) { return Each == Operand; };
    SmallVector<const Expr *, 2> Earlier{nullptr};
    for (const VarDecl *Var : Now.Waiting)
      Earlier.push_back(Found.Postponed.lookup(Var));
    std::optional<PostCallOp> Work;
    for (const Expr *Call : llvm::drop_begin(Earlier, Earlier.size() > 1))
      if (!(Work = matchHole(E, {F, CalleeEffects, IsOperand, Call})) ||
          Work->IsChain)
        return std::nullopt;
    return Work;
  }

  bool deliverNode(const Expr *E) {
    SmallVector<PostCallOp, 2> Fills;
    for (const Expr *Operand : operandsOf(constructionOf(E))) {
      if (!leads(Operand))
        continue;
      std::optional<PostCallOp> Work = holeFor(Operand, E);
      if (!Work)
        return false;
      Fills.push_back(*Work);
      Found.Links.insert(Work->Link);
    }
    auto IsRest = [&](const Expr *Part) {
      return llvm::any_of(Fills, [&](const PostCallOp &Each) {
        return bare(Each.Rest) == Part;
      });
    };
    auto Matters = [&](const Temporary &Each) {
      return !IsRest(Each.Written) && Each.Written != E && Each.IsObservable;
    };
    MakesNodesEarly = true;
    Found.Fills[E] = Fills;
    return !Fills.empty() &&
           llvm::none_of(lastingTemporaries(F, E, IsRest), Matters) &&
           llvm::all_of(Fills, [&](const PostCallOp &Each) {
             return deliver(Each.Rest, Content::Null);
           });
  }

  /// `low`, of `auto [low, high] = f();`, or `both.first`.
  bool deliverPart(const Expr *E) {
    const ValueDecl *Named = namedValue(withoutMove(E));
    const VarDecl *Var = nullptr;
    unsigned Index = 0;
    if (const auto *Binding = dyn_cast_or_null<BindingDecl>(Named)) {
      const auto *Whole = cast<DecompositionDecl>(Binding->getDecomposedDecl());
      Var = Whole;
      Index = Whole->bindings()[0] != Binding;
    } else if (const auto *Field = dyn_cast_or_null<FieldDecl>(Named)) {
      Var = variableOf(cast<MemberExpr>(withoutMove(E))->getBase());
      Index = Field->getFieldIndex();
    }
    if (!Found.Postponed.contains(Var))
      return false;
    Parts.push_back(Found.Parts[bare(E)] = {Var, Index});
    return true;
  }

  /// \p Full is bound for a hole or a link, which \p Has something already.
  bool deliver(const Expr *Full, Content Has) {
    const Expr *E = bare(Full);
    const VarDecl *Var = variableOf(withoutMove(E));
    if (!leads(E)) {
      if (isNullValue(E, F.context()))
        (Has == Content::Null        ? Found.Redundant
         : Has == Content::AsOnEntry ? Nulls
                                     : Needed)
            .insert(E);
      return !isa<CXXThrowExpr>(E) && passes(Full);
    }
    if (isPair() && deliverPart(E))
      return true;
    if (Found.Postponed.contains(Var))
      return spend(Var, Has);
    if (const CallSite *Site = F.siteAt(E)) {
      Found.StartsNull &= Has != Content::Unknown;
      return deliverCall(*Site);
    }
    const auto *Choice = dyn_cast<ConditionalOperator>(E);
    if (!Choice)
      return deliverNode(E);
    return !isPair() && deliverChoice(Choice, [&](const Expr *Arm) {
      return deliver(Arm, Has);
    });
  }

  /// The call of a pair comes after both parts, once their holes are known.
  bool deliverPair(const Expr *Full) {
    const Expr *E = bare(Full);
    if (const VarDecl *Var = variableOf(withoutMove(E));
        Found.Postponed.contains(Var))
      return spend(Var, Content::AsOnEntry);
    if (const CallSite *Site = F.siteAt(E))
      return deliverCall(*Site);
    if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
      return deliverChoice(Choice,
                           [&](const Expr *Arm) { return deliverPair(Arm); });
    SmallVector<const Expr *, 4> Both = partsOfPair(E);
    Found.Operands[E].assign(Both);
    Parts.clear();
    if (Both.empty() || F.containsSite(E) ||
        !deliver(Both[0], Content::AsOnEntry) ||
        !deliver(Both[1], Content::AsOnEntry))
      return false;
    // A pair refers to both of its operands before it moves from either.
    if (Parts.empty())
      return !effectsOfTaking(Both[0], F)
                  .conflictsWith(effectsOfTaking(Both[1], F));
    const VarDecl *Var = Parts[0].first;
    return Parts.size() == 2 && Parts[1].first == Var &&
           Parts[0].second != Parts[1].second &&
           F.siteAt(Found.Postponed.lookup(Var)) &&
           spend(Var, Content::Unknown);
  }

  Content contentOfHole() const {
    return Now.IsFilled ? Content::Unknown : Content::AsOnEntry;
  }

  /// The named result that is in scope at \p S, or null.
  const VarDecl *namedResultAt(const Stmt *S) const {
    SmallVector<const VarDecl *, 8> Locals = localsAround(F, S);
    auto *At =
        llvm::find_if(Locals, [&](auto *Var) { return isNamedResult(Var); });
    return At == Locals.end() ? nullptr : *At;
  }

  bool followReturn(const Stmt *S, const Expr *Result) {
    const VarDecl *Named = namedResultAt(S);
    bool Fits = true;
    if (Named && variableOf(withoutMove(Result)) == Named) {
      Found.Redundant.insert(bare(Result));
    } else {
      Overwrites |= Now.IsFilled;
      Fits =
          !(Found.hasRole(Named, Role::Aliased) && leads(Result)) &&
          (isPair() ? deliverPair(Result) : deliver(Result, contentOfHole()));
    }
    Now.IsReachable = false;
    return Fits && Now.Waiting.empty();
  }

  bool define(const VarDecl *Var, const Expr *Value, const Stmt *S) {
    // The text of such an initializer is not an expression.
    if (isa_and_nonnull<CXXConstructExpr>(bare(Value)) && leads(Value) &&
        Var->getInitStyle() != VarDecl::CInit)
      return false;
    if (Found.Postponed.contains(Var)) {
      if (Value)
        Now.Waiting.push_back(Var);
      MakesNodesEarly = true;
      return !Value || F.siteAt(Value) || Now.Waiting.size() == 1 ||
             CalleeEffects.isQuiet();
    }
    if (!isNamedResult(Var))
      return passes(Value);
    const VarDecl *Other = namedResultAt(S);
    if ((Other && Other != Var) || isInsideLoop(F, S))
      return false;
    if (!Value)
      return true;
    Content Has = contentOfHole();
    Overwrites |= Now.IsFilled;
    Now.IsFilled |= !isNullValue(Value, F.context());
    EverFilled |= Now.IsFilled;
    return (!leads(Value) ||
            (hasResultType(Var, F) && !mentions(Value, Var))) &&
           deliver(Value, Has);
  }

  bool followDeclaration(const DeclStmt *Declaration) {
    bool HasRole = false;
    for (const Decl *D : Declaration->decls()) {
      const auto *Var = dyn_cast<VarDecl>(D);
      HasRole |= Found.Roles.contains(Var);
      for (const VarDecl *Each : Now.Waiting)
        if (hidesNameIn(Declaration, Found.Postponed.lookup(Each)))
          return false;
    }
    if (!HasRole)
      return passes(Declaration);
    return llvm::all_of(Declaration->decls(), [&](const Decl *D) {
      const auto *Var = dyn_cast<VarDecl>(D);
      return Var && (Found.Roles.contains(Var) || F.isPlain(Var)) &&
             define(Var, Var->getInit(), Declaration);
    });
  }

  /// `node->link = f(); return node;`, where the node need not be a new one.
  bool followAttachment(const Expr *Store) {
    const Stmt *Next = successorOf(Store, F);
    const Expr *Result = Next ? returnedBy(Next, F) : nullptr;
    std::optional<PostCallOp> Work =
        Result ? matchLink(Store, Result, F) : std::nullopt;
    if (!Work || stdClassName(Work->Link->getType()) == "unique_ptr" ||
        !deliver(Work->Rest, Content::Unknown))
      return false;
    Work->Rest = Found.resolve(Work->Rest);
    Attachments.Work[Work->Whole] = *Work;
    Found.Attached[Store] = Work->Operand;
    Found.Links.insert(Work->Link);
    Now.IsReachable = false;
    return F.siteAt(Work->Rest) && Now.Waiting.empty();
  }

  bool followLinkStore(const Expr *Store, const Expr *To, const Expr *From) {
    std::optional<LinkPlace> Link = linkPlaceOf(To, F);
    if (Link && !isNamedResult(Link->Node))
      return followAttachment(Store);
    auto IsHole = [&](const InstantiatedExpr &Each) {
      return F.context().hasSameType(
          Each.Bare->getType(), Each.In->getReturnType().getUnqualifiedType());
    };
    auto Never = [](const Expr *) { return false; };
    // The source finds the link after the call, and only once.
    Effects Finding = F.effectsOf(To);
    Finding.Dereferenced.erase(Link ? Link->Node : nullptr);
    if (!Link || leads(To) || !llvm::all_of(F.instantiationsOf(To), IsHole) ||
        !Finding.isPure() ||
        !CallContext{F, CalleeEffects, Never, nullptr}.canPrecede(Finding,
                                                                  From) ||
        !canOvertake(Finding))
      return false;
    Stores.push_back(bare(Store));
    Places.push_back(*Link);
    Found.Links.insert(Link->Field);
    bool IsNull = !Link->IsElement && !isInsideLoop(F, Store) &&
                  startsNull(Link->Node, Link->Field, F);
    return deliver(From, IsNull ? Content::Null : Content::Unknown);
  }

  bool followExpression(const Expr *E) {
    auto [To, From] = assignmentSides(E);
    const VarDecl *Var = To ? variableOf(To) : nullptr;
    if (!Found.Roles.contains(Var) && !(To && leads(From)))
      return passes(E);
    Found.Statements.insert(E);
    return Var ? Found.Roles.contains(Var) && define(Var, From, E)
               : followLinkStore(E, To, From);
  }

  /// A loop or a switch. No call may wait across its jumps.
  bool followBreakable(const Stmt *S, const Stmt *Body) {
    if (passes(S))
      return true;
    if (!Now.Waiting.empty() ||
        !llvm::all_of(
            S->children(),
            [&](const Stmt *Part) { return Part == Body || passes(Part); }) ||
        !follow(Body))
      return false;
    Now.IsReachable = true;
    Now.IsFilled = EverFilled;
    return Now.Waiting.empty();
  }

  bool follow(const Stmt *S) {
    if (!S)
      return true;
    if (isa<SwitchCase>(S)) {
      Now.IsReachable = true;
      Now.IsFilled = EverFilled;
    }
    if (const Expr *Result = returnedBy(S, F))
      return (!Now.IsReachable && !leads(Result)) || followReturn(S, Result);
    if (const auto *E = dyn_cast<Expr>(S))
      return followExpression(E);
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      return followDeclaration(Declaration);
    if (const auto *If = dyn_cast<IfStmt>(S))
      return follow(If->getInit()) &&
             follow(If->getConditionVariableDeclStmt()) &&
             passes(If->getCond()) &&
             either([&] { return follow(If->getThen()); },
                    [&] { return follow(If->getElse()); });
    if (const auto *Switch = dyn_cast<SwitchStmt>(S))
      return followBreakable(S, Switch->getBody());
    if (isLoop(S))
      return followBreakable(S, loopBody(S));
    if (isa<SwitchCase, BreakStmt, ContinueStmt>(S) && !Now.Waiting.empty())
      return false;
    return isa<CompoundStmt, AttributedStmt, SwitchCase, BreakStmt,
               ContinueStmt, NullStmt>(S) &&
           followBlock(S);
  }

  /// A call must be made while the variables that it uses exist.
  bool followBlock(const Stmt *S) {
    size_t Outer = Now.Waiting.size();
    return llvm::all_of(S->children(),
                        [&](const Stmt *Child) { return follow(Child); }) &&
           (!Now.IsReachable || Now.Waiting.size() <= Outer);
  }

  bool checkLinks() {
    // An existing node can be linked early only on a single path.
    if (!Attachments.Work.empty())
      return Attachments.Work.size() == F.sites().size() &&
             canDoWorkFirst(Attachments, F, CalleeEffects) &&
             !Attachments.FreesOnThrow;
    return llvm::all_of(Places, [&](const LinkPlace &Each) {
      return canFillEarly(Each.Node, Each.Field, Stores, F);
    });
  }

  /// An exception must not leak a node that the source had yet to make, and
  /// nodes must not be destroyed at another time if that can be observed.
  bool checkDestruction() const {
    bool Throws = CalleeEffects.MayThrow && !F.isNoexcept();
    if (!ownsNodes())
      return !Throws || !MakesNodesEarly;
    return (!Throws && !Overwrites && Found.StartsNull) ||
           F.holdsForResult([&](QualType T) { return canMoveFreely(T, F); });
  }

  const Function &F;
  const Effects &CalleeEffects;
  ResultFlow Found;
  State Now;
  TailCallInfo Attachments;
  SmallVector<const Expr *, 4> Stores;
  SmallVector<LinkPlace, 4> Places;
  /// The nulls that are stored in the function's own hole, and nothing before.
  llvm::DenseSet<const Expr *> Nulls;
  /// The nulls that replace something, in at least one of their uses.
  llvm::DenseSet<const Expr *> Needed;
  llvm::SmallPtrSet<const VarDecl *, 4> Spent;
  SmallVector<std::pair<const VarDecl *, unsigned>, 2> Parts;
  bool MakesNodesEarly = false;
  /// Some path so far has stored a node in the hole, and may have jumped.
  bool EverFilled = false;
  /// Some path stores in the hole twice.
  bool Overwrites = false;
};

} // namespace

/// The types of the links that make up a result of \p F; none if it has others.
static SmallVector<QualType, 2> holesOf(const Function &F) {
  QualType Result = F.decl()->getReturnType();
  auto IsLink = [](QualType T) {
    return !T.hasQualifiers() && !linkedType(T).isNull();
  };
  if (F.holdsForResult(IsLink))
    return {Result};
  if (stdClassName(Result) != "pair" || Result.hasQualifiers() ||
      F.decl()->isDependentContext())
    return {};
  SmallVector<QualType, 3> Parts = typeArguments(Result);
  if (!IsLink(Parts[0]) || !F.context().hasSameType(Parts[0], Parts[1]))
    return {};
  return {Parts[0], Parts[1]};
}

std::optional<ResultFlow> findDestinations(const Function &F,
                                           const Effects &CalleeEffects) {
  SmallVector<QualType, 2> Holes = holesOf(F);
  if (Holes.empty() || !F.isInstantiated() || canComplete(F.body()) ||
      (F.isOpen() && !F.trustsInstances()) || findLongJump(F))
    return std::nullopt;
  return DestinationSearch(F, CalleeEffects, Holes).run();
}

} // namespace clang::unrecurse
