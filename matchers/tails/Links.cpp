// Recognises a result that is assigned to a link of the node being returned.
//
//   node->next = f(rest);     ->   *hole = node;
//   return node;                   hole = &node->next;
//
// The loop stores each link before the deeper calls have run. That is right if
// they cannot see the link, or if it is given the value that it had; and no
// node is reached twice, since the first store must then be the one that lasts.
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Parameters.h"
#include "matchers/function/Queries.h"
#include "matchers/tails/NodeConstruction.h"
#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

std::optional<PostCallOp> matchLink(const Stmt *S, const Expr *Returned,
                                    const Function &F) {
  static const StatementMatcher Shape = linkAssignment();
  Match Store(S, Shape, F.context());
  const auto *Node = Store.get<Expr>("node"), *To = Store.get<Expr>("link"),
             *From = Store.get<Expr>("value");
  const VarDecl *Var = variableOf(Node);
  if (!Store || !F.isInstantiated() ||
      !matches(Returned, maybeMoved(variable(Var)), F.context()) ||
      F.usesOf(Var).Escapes || isReassigned(Var, From))
    return std::nullopt;
  PostCallOp Work{PostCallOp::Kind::Attach, bare(cast<Expr>(S)), From, Node};
  for (const InstantiatedExpr &Each : F.instantiationsOf(To)) {
    Work.Link = dyn_cast_or_null<FieldDecl>(namedValue(Each.Bare));
    QualType Result = Each.In->getReturnType();
    if (!Work.Link || !isSameUnqualified(Work.Link->getType(), Result) ||
        Work.Link->getType().hasQualifiers() || linkedType(Result).isNull() ||
        !isAligned(Work.Link))
      return std::nullopt;
  }
  // The node is moved into its hole before anything but arguments is evaluated.
  if (stdClassName(Work.Link->getType()) == "unique_ptr" && !F.siteAt(From) &&
      mentions(From, Var))
    return std::nullopt;
  bool IsResult =
      llvm::all_of(F.instantiationsOf(Node), [](const InstantiatedExpr &Each) {
        return isSameUnqualified(Each.Bare->getType(),
                                 Each.In->getReturnType());
      });
  if (!IsResult || (!F.trustsInstances() && Var->getType()->isDependentType() &&
                    linkedType(Var->getType()).isNull()))
    return std::nullopt;
  return Work;
}

bool isPrivateNode(const PostCallOp &Work, const Function &F) {
  return llvm::none_of(F.instantiationsOf(variableOf(Work.Operand)),
                       [&](const auto &InstantiatedExpr) {
                         return F.unit().Uses.sharesPointee(
                             InstantiatedExpr.first, InstantiatedExpr.second);
                       });
}

static bool isFreshNode(const PostCallOp &Work, const Function &F) {
  auto [Node, In] = F.instantiationsOf(variableOf(Work.Operand))[0];
  return allocationOf(Node, In);
}

/// The parameter whose \p Link the call passes on in the same position.
static const ParmVarDecl *advancedParameter(const CallSite &Site,
                                            StringRef Link, const Function &F) {
  for (auto [Argument, Parameter] :
       llvm::zip(Site.Arguments, F.decl()->parameters()))
    if (matches(Argument, maybeMoved(namedMember(variable(Parameter), {Link})),
                F.context()) &&
        !isReassignedBeforeCall(Parameter, F))
      return Parameter;
  return nullptr;
}

/// Every call is `node->link = f(node->link)`, for one parameter `node`.
static bool storesSameValues(ArrayRef<const PostCallOp *> All,
                             const Function &F) {
  return All.size() == F.sites().size() &&
         llvm::all_of(All, [&](const PostCallOp *Work) {
           const CallSite *Site = F.siteAt(Work->Rest);
           return Work->Is == PostCallOp::Kind::Attach && Site &&
                  variableOf(Work->Operand) == variableOf(All[0]->Operand) &&
                  advancedParameter(*Site, Work->Link->getName(), F) ==
                      variableOf(Work->Operand);
         });
}

static Places linksOf(const PostCallOp &Work, const Function &F) {
  Places Links;
  for (const InstantiatedExpr &Each :
       F.instantiationsOf(assignmentSides(Work.Whole).first)) {
    const ValueDecl *Link = namedValue(Each.Bare);
    Links.insert({Link, Link->getType().getCanonicalType().getTypePtr()});
  }
  return Links;
}

static bool overlap(const Places &Links, const Places &Others) {
  return llvm::any_of(
      Links, [&](const Place &Link) { return mayOverlap(Link, Others); });
}

/// The effects of all that decides which path a call takes.
static Effects effectsOfDeciding(const Function &F) {
  Effects Deciding;
  walk(F.body(), [&](const Stmt *S) {
    const auto *E = dyn_cast<Expr>(S);
    if (!E && !isa<DeclStmt>(S))
      return true;
    Effects Own = F.effectsOf(S);
    bool Chooses = findNode(S, [&](const Stmt *Part) {
      return F.containsSite(Part) && isShortCircuit(Part);
    });
    if (!E || Chooses || !Own.LocalWrites.empty() ||
        (!isa<ReturnStmt>(F.parent(S)) && !isStatement(E, F)))
      Deciding |= Own;
    return false;
  });
  return Deciding;
}

/// Whether no node can be visited twice. That holds if the path depends only on
/// a node that moves along its links: a second visit would then repeat forever,
/// and the original would never return.
static bool visitsNodesOnce(ArrayRef<const PostCallOp *> All, const Function &F,
                            const Effects &Rest) {
  const VarDecl *Node = All[0]->Operand ? variableOf(All[0]->Operand) : nullptr;
  Effects Deciding = effectsOfDeciding(F);
  auto Decides = [&](const ParmVarDecl *Parameter) {
    return llvm::any_of(F.instantiationsOf(Parameter),
                        [&](const Function::InstantiatedVar &Each) {
                          return Deciding.LocalReads.count(Each.first);
                        });
  };
  auto AdvancesOnlyNode = [&](const CallSite &Site) {
    return !callsOtherObject(F, Site) &&
           llvm::any_of(All,
                        [&](const PostCallOp *Work) {
                          return advancedParameter(Site, Work->Link->getName(),
                                                   F) == Node;
                        }) &&
           llvm::all_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
             return Each == Node || !Decides(Each) ||
                    (passesOn(F, Site, Each->getFunctionScopeIndex()) &&
                     !isReassigned(Each, F.body()));
           });
  };
  return !Deciding.Observable && !overlap(Deciding.Reads, Rest.Writes) &&
         llvm::all_of(All,
                      [&](const PostCallOp *Work) {
                        return Work->Operand &&
                               variableOf(Work->Operand) == Node;
                      }) &&
         llvm::all_of(F.sites(), AdvancesOnlyNode);
}

/// Whether the link is named of something that may be a node of an earlier
/// call, such as a parameter that stays on the first node.
static bool mayAccessEarlierLink(const PostCallOp &Work, const Function &F) {
  auto Advances = [&](const VarDecl *Var) {
    const auto *Parameter = dyn_cast_or_null<ParmVarDecl>(Var);
    return Parameter && llvm::any_of(F.sites(), [&](const CallSite &Site) {
             return !passesOn(F, Site, Parameter->getFunctionScopeIndex());
           });
  };
  return findNode(F.body(), [&](const Stmt *S) {
    std::optional<MemberAccess> Access = memberAccess(S);
    if (!Access || Access->Name.getAsString() != Work.Link->getName())
      return false;
    const VarDecl *Var = Access->Base ? variableOf(Access->Base) : nullptr;
    // What a local or a longer path leads to is in Effects::Indirect.
    bool IsDirect = !Access->Base || isa<CXXThisExpr>(bare(Access->Base)) ||
                    isa_and_nonnull<ParmVarDecl>(Var);
    return IsDirect && Var != variableOf(Work.Operand) &&
           !(F.unit().Assume.DistinctNodes && Advances(Var));
  });
}

bool canLinkEarly(ArrayRef<const PostCallOp *> All, const Function &F) {
  SmallVector<const Expr *, 4> Stores;
  for (const PostCallOp *Work : All)
    if (Work->Is == PostCallOp::Kind::Attach)
      Stores.push_back(Work->Whole);
  Effects Rest = F.effectsOf(F.body(), Stores);
  bool Unique = stdClassName(F.instances()[0]->getReturnType()) == "unique_ptr";
  bool SameValues = !Unique && storesSameValues(All, F);
  return llvm::all_of(All, [&](const PostCallOp *Work) {
    if (Work->Is != PostCallOp::Kind::Attach || isPrivateNode(*Work, F))
      return true;
    Places Links = linksOf(*Work, F);
    if (Rest.Opaque)
      return false;
    if (isFreshNode(*Work, F))
      return !overlap(Links, Rest.Reads) && !overlap(Links, Rest.Writes) &&
             !Rest.MayThrow;
    auto IsDistinct = [&] {
      return F.unit().Assume.DistinctNodes || visitsNodesOnce(All, F, Rest);
    };
    if (SameValues)
      return !overlap(Links, Rest.Writes) && IsDistinct();
    const VarDecl *Node = variableOf(Work->Operand);
    // Deeper calls reach a node that their caller owns alone only by borrowing.
    if (Unique)
      return !Node->getType()->isReferenceType() &&
             !F.usesOf(Node).LendsContent &&
             !mayBorrowNode(ownedType(Work->Link->getType()), F) &&
             F.siteAt(Work->Rest) &&
             advancedParameter(*F.siteAt(Work->Rest), Work->Link->getName(),
                               F) == Node;
    return !Rest.MayThrow && !overlap(Links, Rest.Indirect) &&
           !mayAccessEarlierLink(*Work, F) && IsDistinct();
  });
}

} // namespace clang::unrecurse
