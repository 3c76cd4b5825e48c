// Plans a loop that unlinks the nodes of one class, and keeps the order of all
// that a program can observe.
#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

using Method = Teardown::Method;
using Pointer = Teardown::Pointer;
using Step = DestructionStep::Kind;

namespace {

/// A loop destroys each node in one piece, with its links already empty. So the
/// observable effects of a node must all come before those of the nodes below
/// it, or all after them.
class LoopPlanner {
public:
  LoopPlanner(const TeardownContext &S, Verdict &Outcome)
      : S(S), Outcome(Outcome), Node(ownerFor(S.Classes[0])),
        Variants(S.variantsOf(Node.Class)),
        Statements(statementsOf(Node.Destructor)),
        Accesses(S.Usage, S.Classes) {}

  std::optional<Teardown> plan() {
    if (!findLinks() || !classifyLinks() || mayBeBaseOfOthers())
      return std::nullopt;
    examineStatements();
    examineMembers();
    if (!examineAllocator())
      return std::nullopt;
    Plan.Ordered = Before || After || !Plan.Early.empty();
    if (!chooseMethod())
      return std::nullopt;
    checkAccesses();
    if (Outcome.refused())
      return std::nullopt;
    Plan.Owners = {Node};
    return Plan;
  }

private:
  bool isNode(QualType T) const {
    return !T.isNull() &&
           declaresSameEntity(T->getAsCXXRecordDecl(), Node.Class);
  }

  /// The type that \p Link, or each element of it, has.
  static QualType pointerIn(const FieldDecl *Link) {
    QualType T = Link->getType();
    bool Sequence =
        llvm::is_contained({"deque", "list", "vector"}, stdClassName(T));
    return Sequence ? typeArguments(T).front() : T;
  }

  /// Finds the links. The body must release all of them in adjacent statements,
  /// or none.
  bool findLinks() {
    auto Releases = [&](const Stmt *Each) {
      const FieldDecl *Field = releasedBy(Each, S.TheUnit.Ctx);
      return Field && isNode(linkedType(pointerIn(Field)));
    };
    First = llvm::find_if(Statements, Releases) - Statements.begin();
    for (Last = First; Last < Statements.size(); ++Last) {
      if (Releases(Statements[Last]))
        Node.Links.push_back(releasedBy(Statements[Last], S.TheUnit.Ctx));
      else if (llvm::none_of(Node.Links, [&](const FieldDecl *Link) {
                 return setsToNull(Statements[Last], Link);
               }))
        break;
    }
    Node.Replaced = Statements.slice(First, Last - First);
    SmallVector<const FieldDecl *, 2> Fields = S.fieldsOnCycle(Node.Class);
    if (Node.Links.empty())
      Node.Links = Fields;
    return !Node.Links.empty() &&
           llvm::all_of(Fields,
                        [&](const FieldDecl *Field) {
                          return llvm::is_contained(Node.Links, Field);
                        }) &&
           llvm::all_of(S.G.Calls,
                        [&](const CycleCall &C) { return isCovered(C); });
  }

  bool isCovered(const CycleCall &C) const {
    const SourceManager &SM = S.TheUnit.Ctx.getSourceManager();
    if (!C.At)
      return llvm::any_of(Node.Links, [&](const FieldDecl *Link) {
        return Link->getLocation() == C.Where;
      });
    return !Node.Replaced.empty() &&
           SM.isPointWithin(C.Where, Node.Replaced.front()->getBeginLoc(),
                            Node.Replaced.back()->getEndLoc());
  }

  /// Whether all links have one type, which can be assigned and leads to this
  /// class.
  bool classifyLinks() {
    QualType Whole = Node.Links[0]->getType();
    QualType T = pointerIn(Node.Links[0]);
    IsSequence = T != Whole;
    Plan.Link = T->isPointerType()                ? Pointer::Raw
                : stdClassName(T) == "shared_ptr" ? Pointer::Shared
                                                  : Pointer::Unique;
    if (!isNode(linkedType(T)) || T.hasQualifiers() || Whole.hasQualifiers() ||
        (IsSequence && (Node.Links.size() > 1 || Plan.Link == Pointer::Raw)))
      return false;
    ToConst = linkedType(T).getCanonicalType().hasQualifiers();
    return llvm::all_of(Node.Links, [&](const FieldDecl *Link) {
      return S.TheUnit.Ctx.hasSameType(Link->getType(), Whole) &&
             llvm::count(Node.Links, Link) == 1;
    });
  }

  /// The destructor of a derived class would run with the links gone.
  bool mayBeBaseOfOthers() const {
    return isDeletedBy(Step::DerivedObject) ||
           isDeletedBy(Step::UnknownDerived);
  }

  /// Whether releasing a link may take a step of the kind \p Is.
  bool isDeletedBy(Step Is) const {
    return llvm::any_of(Variants, [&](const CXXRecordDecl *Class) {
      DestructionSteps Steps =
          stepsOfDeleting(S.TheUnit.Ctx.getCanonicalTagType(Class),
                          Plan.Link == Pointer::Shared, S.Usage);
      return llvm::any_of(
          Steps, [&](const DestructionStep &Each) { return Each.Is == Is; });
    });
  }

  /// A mention of `*this` as a whole, or of a member that leads to a node.
  const Stmt *findUseOfLinks(const Stmt *Root) const {
    const Stmt *Found = nullptr;
    walk(Root, [&](const Stmt *Each) {
      const FieldDecl *Field =
          isa<MemberExpr>(Each) ? ownFieldOf(cast<Expr>(Each)) : nullptr;
      if (isa<CXXThisExpr>(Each) || (Field && leadsToNode(Field)))
        Found = Found ? Found : Each;
      return !Field;
    });
    return Found;
  }

  bool leadsToNode(const FieldDecl *Field) const {
    QualType Target = linkedType(pointerIn(Field));
    return !Target.isNull() &&
           Target->getAsCXXRecordDecl() == Field->getParent();
  }

  void refuseUseOfLinks(SourceLocation Where) {
    Outcome.refuse(Where,
                   "this may look at the links of a node, which a loop would "
                   "have changed by then",
                   "use only the node's other members while it is destroyed");
  }

  void examineStatement(const Stmt *Each, bool IsBefore) {
    if (const Stmt *Use = findUseOfLinks(Each))
      refuseUseOfLinks(Use->getBeginLoc());
    std::optional<ObservableEffect> Effect = S.purity().ofStatement(Each);
    if (!Effect) {
      if (IsBefore && findNode(Each, llvm::IsaPred<CXXThisExpr>))
        Postponed = Each->getBeginLoc();
      return;
    }
    Accesses.addStatement(Each);
    (IsBefore ? Before : After) = Effect;
    // A local is destroyed after the last statement, and before the members.
    if (!isa<DeclStmt>(Each) || !IsBefore)
      return;
    if (Node.Replaced.empty())
      Node.EnclosesBody = true;
    else
      After = Effect;
  }

  /// Refuses if a destructor may see what a loop does differently.
  void checkAccesses() {
    if (Accesses.Nodes.isValid())
      refuseUseOfLinks(Accesses.Nodes);
    if (S.TheUnit.Assume.PlainValues)
      return;
    StringRef Advice = "pass --assume=plain-values if it does not";
    // Here each link above is being destroyed itself, so nothing may read it.
    bool LinksAreHidden = Plan.How == Method::Backward && Node.Replaced.empty();
    if (Accesses.Unknown.isValid() && !LinksAreHidden)
      Outcome.refuse(Accesses.Unknown,
                     "this runs code that is not visible here, and may look at "
                     "nodes that a loop would have changed by then",
                     Advice);
    if (Accesses.Borrowed.isValid() && Before)
      Outcome.refuse(Accesses.Borrowed,
                     "this may point into a node above, which a loop would "
                     "have freed by then",
                     Advice);
    if (Postponed.isValid() &&
        (Accesses.Borrowed.isValid() || Accesses.Unknown.isValid()))
      Outcome.refuse(Postponed,
                     "a loop would get to this only after the nodes below end, "
                     "and one of their destructors may notice that",
                     Advice);
  }

  void examineStatements() {
    for (const CXXRecordDecl *Class : Variants) {
      const FunctionDecl *In = declaredDestructor(Class);
      In = In ? In->getDefinition() : nullptr;
      ArrayRef<const Stmt *> Own =
          statementsOf(cast_or_null<CXXDestructorDecl>(In));
      for (auto [Index, Each] : llvm::enumerate(Own))
        if (Index < First || Index >= Last)
          examineStatement(Each, Index < First);
    }
  }

  std::optional<ObservableEffect> effectOf(const FieldDecl *Field) {
    std::optional<ObservableEffect> Effect;
    for (const CXXRecordDecl *Class : Variants) {
      const FieldDecl *Own = fieldIn(Class, Field);
      std::optional<ObservableEffect> InVariant = S.purity().ofField(Own);
      if (InVariant)
        Accesses.addDestruction(Own->getType(), Field->getLocation());
      Effect = Effect ? Effect : InVariant;
    }
    return Effect;
  }

  /// A pure member that was destroyed before the links now stays until its node
  /// goes.
  void postpone(const FieldDecl *Field) {
    DestructorAccessInfo OfField(S.Usage, S.Classes);
    for (const CXXRecordDecl *Class : Variants)
      OfField.addDestruction(fieldIn(Class, Field)->getType(),
                             Field->getLocation());
    if (OfField.Shared.isValid())
      Postponed = OfField.Shared;
  }

  void addEarly(const FieldDecl *Field, const ObservableEffect &Effect) {
    for (const Stmt *Each : Statements)
      if (accesses(Each, Field))
        Outcome.refuse(Each->getBeginLoc(),
                       "a loop would end '" + Field->getName() +
                           "' before this statement uses it",
                       "declare '" + Field->getName() + "' before the links");
    bool Movable = llvm::all_of(Variants, [&](const CXXRecordDecl *Class) {
      return canDestroyByMove(fieldIn(Class, Field)->getType(), S);
    });
    if (Movable && !IsSequence &&
        Field->getFieldIndex() > Node.Links.front()->getFieldIndex())
      return Plan.Early.push_back(Field);
    Outcome.refuse(Effect.Where,
                   Effect.What + ", and a loop cannot end it before the nodes "
                                 "below, as it ends now",
                   "declare '" + Field->getName() +
                       "' before the links, so that it ends after those nodes, "
                       "or pass --assume=plain-values");
  }

  void examineMembers() {
    SmallVector<const FieldDecl *> Fields(Node.Class->fields());
    bool PastLinks = !Node.Replaced.empty();
    for (const FieldDecl *Field : llvm::reverse(Fields)) {
      if (llvm::is_contained(Node.Links, Field)) {
        PastLinks |= Field == Node.Links.back();
      } else if (std::optional<ObservableEffect> Effect = effectOf(Field)) {
        if (PastLinks)
          After = Effect;
        else
          addEarly(Field, *Effect);
      } else if (!PastLinks) {
        postpone(Field);
      }
    }
    for (const CXXRecordDecl *Class : Variants)
      if (std::optional<ObservableEffect> Effect = S.purity().ofBases(Class)) {
        After = Effect;
        for (const CXXBaseSpecifier &Base : Class->bases())
          Accesses.addDestruction(Base.getType(), Base.getBeginLoc());
      }
  }

  /// A vector frees its buffer after the nodes in it, in a loop too. The other
  /// sequences free their blocks as the loop pops them.
  bool examineAllocator() {
    const FieldDecl *Link = Node.Links.front();
    SmallVector<QualType, 3> Arguments = typeArguments(Link->getType());
    if (!IsSequence || S.TheUnit.Assume.PlainValues || Arguments.size() < 2 ||
        stdClassName(Arguments[1]) == "allocator")
      return true;
    After = {Link->getLocation(), "its allocator may have effects"};
    return stdClassName(Link->getType()) == "vector";
  }

  /// A shared node is taken apart while it still has an owner, which nobody
  /// must be able to find out or make use of.
  void checkSharing() {
    StringRef Advice = "pass --assume=plain-values if the order in which the "
                       "nodes end does not matter";
    for (const CXXRecordDecl *Class : S.Usage.instancesOf(Node.Class))
      if (SourceLocation Where =
              S.Usage.weakPointerTo(S.TheUnit.Ctx.getCanonicalTagType(Class));
          Where.isValid())
        Outcome.refuse(Where,
                       "a weak_ptr could reach a node that a loop has begun to "
                       "take apart",
                       Advice);
    if (S.Usage.isVisibleElsewhere(Node.Class))
      Outcome.refuse(Node.Class->getLocation(),
                     "the nodes must end in order, and a weak_ptr in another "
                     "file could reach one that a loop has begun to take apart",
                     Advice);
  }

  bool chooseMethod() {
    bool Shared = Plan.Link == Pointer::Shared;
    bool IsList = !IsSequence && Node.Links.size() == 1;
    if (isDeletedBy(Step::CustomDeleter))
      return false;
    if (Before && (After || !Plan.Early.empty())) {
      Outcome.refuse(Before->Where,
                     "a node has effects both before and after the nodes below "
                     "it end, and a loop ends it in one piece",
                     "move this statement into the destructor of a member "
                     "that is declared first");
      return false;
    }
    if (Shared && Plan.Ordered)
      checkSharing();
    // Going forward through shared nodes writes to none of them.
    if (IsList && (Before || !Plan.Ordered)) {
      Plan.How = Method::Forward;
      return Shared || !ToConst;
    }
    if (ToConst || (Shared && (Before || !Plan.Ordered)))
      return false;
    Plan.How = Before       ? Method::TopDown
               : IsList     ? Method::Backward
               : IsSequence ? Method::Sequence
                            : Method::BottomUp;
    return !Before || Node.Links.size() == 2;
  }

  const TeardownContext &S;
  Verdict &Outcome;
  Owner Node;
  ClassUsageIndex::Classes Variants;
  ArrayRef<const Stmt *> Statements;
  /// The statements that release the links.
  size_t First = 0, Last = 0;
  bool IsSequence = false;
  bool ToConst = false;
  /// The effects of a node before and after the nodes below it are destroyed.
  std::optional<ObservableEffect> Before, After;
  DestructorAccessInfo Accesses;
  /// Pure work that came before the nodes below, and that their destructors
  /// could notice.
  SourceLocation Postponed;
  Teardown Plan;
};

} // namespace

std::optional<Teardown> planUnlinkingLoop(const TeardownContext &S,
                                          Verdict &Outcome) {
  if (S.G.Patterns.size() != 1)
    return std::nullopt;
  return LoopPlanner(S, Outcome).plan();
}

} // namespace clang::unrecurse
