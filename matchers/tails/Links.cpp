#include "matchers/tails/Links.h"
#include "matchers/Parameters.h"
#include "matchers/Types.h"

namespace clang::unrecurse {

std::optional<Pending> matchLink(const Stmt *S, const ReturnStmt *Return,
                                 const Function &F) {
  auto [To, From] = assignmentSides(S);
  std::optional<MemberAccess> Access =
      To ? memberAccess(bare(To)) : std::nullopt;
  if (!Access || !Access->Base || !Access->Arrow || !Return->getRetValue() ||
      !F.isInstantiated())
    return std::nullopt;
  const Expr *Node = bare(Access->Base);
  const VarDecl *Var = variableOf(Node);
  if (!Var || !Var->hasLocalStorage() ||
      variableOf(withoutMove(Return->getRetValue())) != Var ||
      F.usesOf(Var).Escapes || isReassigned(Var, From))
    return std::nullopt;
  Pending Work{Pending::Kind::Attach, bare(cast<Expr>(S)), From, Node};
  for (const Twin &Each : F.twins(To)) {
    Work.Link = dyn_cast_or_null<FieldDecl>(namedValue(Each.Bare));
    QualType Result = Each.In->getReturnType();
    if (!Work.Link || !isSameUnqualified(Work.Link->getType(), Result) ||
        Work.Link->getType().hasQualifiers() || linkedType(Result).isNull())
      return std::nullopt;
  }
  // The node is moved into its hole before anything but arguments is evaluated.
  if (stdClassName(Work.Link->getType()) == "unique_ptr" && !F.siteAt(From) &&
      mentions(From, Var))
    return std::nullopt;
  bool IsResult = llvm::all_of(F.twins(Node), [](const Twin &Each) {
    return isSameUnqualified(Each.Bare->getType(), Each.In->getReturnType());
  });
  if (!IsResult || (!F.trustsInstances() && Var->getType()->isDependentType() &&
                    linkedType(Var->getType()).isNull()))
    return std::nullopt;
  return Work;
}

/// The call made the node, and has shown it to nobody.
static bool isPrivateNode(const Pending &Work, const Function &F) {
  return llvm::all_of(F.twins(variableOf(Work.Operand)), [&](const auto &Twin) {
    auto [Node, In] = Twin;
    return !isa<ParmVarDecl>(Node) && Node->hasInit() &&
           isAllocation(Node->getInit()) &&
           !isReassigned(Node, In->getBody()) &&
           !F.unit().Uses.sharesPointee(Node, In);
  });
}

static bool isFreshNode(const Pending &Work, const Function &F) {
  const VarDecl *Node = F.twins(variableOf(Work.Operand))[0].first;
  return !isa<ParmVarDecl>(Node) && Node->hasInit() &&
         isAllocation(Node->getInit()) &&
         !isReassigned(variableOf(Work.Operand), F.body());
}

/// The parameter whose \p Link the call passes on in the same position.
static const ParmVarDecl *advancedParameter(const CallSite &Site,
                                            StringRef Link, const Function &F) {
  for (auto [Argument, Parameter] :
       llvm::zip(Site.Arguments, F.decl()->parameters())) {
    std::optional<MemberAccess> Access = memberAccess(withoutMove(Argument));
    if (Access && Access->Base && Access->Name.getAsString() == Link &&
        variableOf(Access->Base) == Parameter &&
        !isReassigned(Parameter, F.body()))
      return Parameter;
  }
  return nullptr;
}

/// Every call is `node->link = f(node->link)`, for one parameter `node`.
static bool storesSameValues(ArrayRef<const Pending *> All, const Function &F) {
  return All.size() == F.sites().size() &&
         llvm::all_of(All, [&](const Pending *Work) {
           const CallSite *Site = F.siteAt(Work->Rest);
           return Work->Is == Pending::Kind::Attach && Site &&
                  variableOf(Work->Operand) == variableOf(All[0]->Operand) &&
                  advancedParameter(*Site, Work->Link->getName(), F) ==
                      variableOf(Work->Operand);
         });
}

/// If all that changes from call to call is a node that follows its link, a
/// second visit would mean that the original never ends.
static bool onlyAdvances(const Pending &Work, const Function &F,
                         const Effects &Rest) {
  return Rest.Writes.empty() && !Rest.Observable &&
         llvm::all_of(F.sites(), [&](const CallSite &Site) {
           const ParmVarDecl *Node =
               advancedParameter(Site, Work.Link->getName(), F);
           return Node == variableOf(Work.Operand) &&
                  !callsOtherObject(F, Site) &&
                  llvm::all_of(
                      F.decl()->parameters(), [&](const ParmVarDecl *Each) {
                        return Each == Node ||
                               (passesOn(F, Site,
                                         Each->getFunctionScopeIndex()) &&
                                !isReassigned(Each, F.body()));
                      });
         });
}

static Places linksOf(const Pending &Work, const Function &F) {
  Places Links;
  for (const Twin &Each : F.twins(assignmentSides(Work.Whole).first)) {
    const ValueDecl *Link = namedValue(Each.Bare);
    Links.insert({Link, Link->getType().getCanonicalType().getTypePtr()});
  }
  return Links;
}

static bool overlap(const Places &Links, const Places &Others) {
  return llvm::any_of(
      Links, [&](const Place &Link) { return mayOverlap(Link, Others); });
}

bool canLinkEarly(ArrayRef<const Pending *> All, const Function &F) {
  SmallVector<const Expr *, 4> Stores;
  for (const Pending *Work : All)
    if (Work->Is == Pending::Kind::Attach)
      Stores.push_back(Work->Whole);
  Effects Rest = F.effectsOf(F.body(), Stores);
  bool Unique = stdClassName(F.instances()[0]->getReturnType()) == "unique_ptr";
  bool SameValues = !Unique && storesSameValues(All, F);
  return llvm::all_of(All, [&](const Pending *Work) {
    if (Work->Is != Pending::Kind::Attach || isPrivateNode(*Work, F))
      return true;
    Places Links = linksOf(*Work, F);
    if (Rest.Opaque)
      return false;
    if (isFreshNode(*Work, F))
      return !overlap(Links, Rest.Reads) && !overlap(Links, Rest.Writes) &&
             !Rest.MayThrow;
    if (SameValues)
      return !overlap(Links, Rest.Writes);
    const VarDecl *Node = variableOf(Work->Operand);
    // A node that its caller owns alone is out of reach of deeper calls.
    if (Unique)
      return !Node->getType()->isReferenceType() &&
             !F.usesOf(Node).LendsContent && F.siteAt(Work->Rest) &&
             advancedParameter(*F.siteAt(Work->Rest), Work->Link->getName(),
                               F) == Node;
    return !Rest.MayThrow && !overlap(Links, Rest.Indirect) &&
           (F.unit().Assume.DistinctNodes || onlyAdvances(*Work, F, Rest));
  });
}

} // namespace clang::unrecurse
