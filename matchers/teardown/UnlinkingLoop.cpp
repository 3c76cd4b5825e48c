#include "matchers/Types.h"
#include "matchers/teardown/Structure.h"

namespace clang::unrecurse {

using Method = Teardown::Method;
using Pointer = Teardown::Pointer;

/// The field that \p Condition tests for being set, or null.
static const FieldDecl *testedField(const Expr *Condition, ASTContext &Ctx) {
  const auto *Comparison = dyn_cast<BinaryOperator>(bare(Condition));
  if (Comparison && Comparison->getOpcode() == BO_NE &&
      isNullValue(Comparison->getRHS(), Ctx))
    return ownField(Comparison->getLHS());
  return ownField(Condition);
}

static bool setsToNull(const Stmt *S, const FieldDecl *Field) {
  auto [Target, Value] = assignmentSides(S);
  return Target && Field && ownField(Target) == Field &&
         isNullValue(Value, Field->getASTContext());
}

/// The field whose object \p S ends, if it does no more than that.
static const FieldDecl *releasedBy(const Stmt *S) {
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S))
    return Delete->isArrayForm() || Delete->isGlobalDelete()
               ? nullptr
               : ownField(Delete->getArgument());
  if (const auto *If = dyn_cast<IfStmt>(S)) {
    const FieldDecl *Field = releasedBy(If->getThen());
    return Field && !If->getElse() && !If->getInit() &&
                   testedField(If->getCond(), Field->getASTContext()) == Field
               ? Field
               : nullptr;
  }
  const auto *Block = dyn_cast<CompoundStmt>(S);
  if (!Block)
    return ownField(emptiedBy(S));
  const FieldDecl *Field =
      Block->body_empty() ? nullptr : releasedBy(Block->body_front());
  return Field && llvm::all_of(
                      llvm::drop_begin(Block->body()),
                      [&](const Stmt *Rest) { return setsToNull(Rest, Field); })
             ? Field
             : nullptr;
}

static ArrayRef<const Stmt *> statementsOf(const CXXDestructorDecl *F) {
  const auto *Body = dyn_cast_or_null<CompoundStmt>(F ? F->getBody() : nullptr);
  return Body ? ArrayRef<const Stmt *>(Body->body_begin(), Body->size())
              : ArrayRef<const Stmt *>();
}

/// Whether a \p T can be emptied by a move that cannot fail.
static bool canEndEarly(QualType T) {
  if (T.isConstQualified() || T->isDependentType())
    return false;
  if (!ownedType(T).isNull() ||
      llvm::is_contained({"function", "list", "map", "set", "unordered_map",
                          "unordered_set", "vector"},
                         stdClassName(T)))
    return true;
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  return Class && llvm::any_of(Class->ctors(), [](const CXXConstructorDecl *C) {
           const auto *Prototype = C->getType()->castAs<FunctionProtoType>();
           return C->isMoveConstructor() && C->isUserProvided() &&
                  C->getAccess() == AS_public &&
                  !isUnresolvedExceptionSpec(
                      Prototype->getExceptionSpecType()) &&
                  Prototype->isNothrow();
         });
}

namespace {

/// A loop ends each node in one piece, with its links already empty. So all
/// that a program can notice of a node must lie on one side of the links.
class LoopPlanner {
public:
  LoopPlanner(const Structure &S, Verdict &Outcome)
      : S(S), Outcome(Outcome), Node(ownerFor(S.Classes[0])),
        Variants(S.variantsOf(Node.Class)),
        Statements(statementsOf(Node.Destructor)) {}

  std::optional<Teardown> plan() {
    if (!findLinks() || !classifyLinks() || mayBeBaseOfOthers())
      return std::nullopt;
    listenToStatements();
    listenToMembers();
    Plan.Ordered = Before || After || !Plan.Early.empty();
    if (!chooseMethod() || Outcome.refused())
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

  /// The body releases all links in adjacent statements, or none.
  bool findLinks() {
    auto Releases = [&](const Stmt *Each) {
      const FieldDecl *Field = releasedBy(Each);
      return Field && isNode(linkedType(pointerIn(Field)));
    };
    First = llvm::find_if(Statements, Releases) - Statements.begin();
    for (Last = First; Last < Statements.size(); ++Last) {
      if (Releases(Statements[Last]))
        Node.Links.push_back(releasedBy(Statements[Last]));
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

  /// All links have one type, which can be assigned and leads to this class.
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
    return llvm::any_of(Variants, [&](const CXXRecordDecl *Class) {
      const CXXDestructorDecl *Destructor = Class->getDestructor();
      bool Virtual = Destructor && Destructor->isVirtual();
      if (Virtual && !Class->isEffectivelyFinal() && isVisibleElsewhere(Class))
        return true;
      return (Virtual || Plan.Link == Pointer::Shared) &&
             !S.Seen.derivedFrom(Class).empty();
    });
  }

  /// A mention of `*this` as a whole, or of a member that leads to a node.
  const Stmt *findUseOfLinks(const Stmt *Root) const {
    const Stmt *Found = nullptr;
    walk(Root, [&](const Stmt *Each) {
      const FieldDecl *Field =
          isa<MemberExpr>(Each) ? ownField(cast<Expr>(Each)) : nullptr;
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

  void checkEffects(const Effects &Done, SourceLocation Where) {
    auto IsLink = [&](const Place &Each) {
      return Each.Name && llvm::any_of(Node.Links, [&](const FieldDecl *Link) {
               return Link->getLocation() == Each.Name->getLocation();
             });
    };
    if (llvm::any_of(Done.Reads, IsLink) || llvm::any_of(Done.Writes, IsLink))
      refuseUseOfLinks(Where);
  }

  void refuseUseOfLinks(SourceLocation Where) {
    Outcome.refuse(Where,
                   "this may look at the links of a node, which a loop would "
                   "have changed by then",
                   "use only the node's other members while it is destroyed");
  }

  void listenTo(const Stmt *Each, const FunctionDecl *In, bool IsBefore) {
    if (const Stmt *Use = findUseOfLinks(Each))
      refuseUseOfLinks(Use->getBeginLoc());
    std::optional<Noise> Heard = S.silence().ofStatement(Each);
    if (!Heard)
      return;
    if (!In->isDependentContext())
      checkEffects(
          S.TheUnit.Effects.of(Each, In, [](const Expr *) { return false; }),
          Each->getBeginLoc());
    if (isa<DeclStmt>(Each) && IsBefore && !Node.Replaced.empty())
      After = Heard;
    (IsBefore ? Before : After) = Heard;
    if (IsBefore)
      checkForBorrowing(Each);
  }

  /// A node that ends first is gone when those below it run this statement.
  void checkForBorrowing(const Stmt *Each) {
    const Stmt *Borrower = findNode(Each, [](const Stmt *Part) {
      const FieldDecl *Field =
          isa<MemberExpr>(Part) ? ownField(cast<Expr>(Part)) : nullptr;
      const auto *Unary = dyn_cast<UnaryOperator>(Part);
      return (Field && mayBorrow(Field->getType())) ||
             (Unary && Unary->getOpcode() == UO_AddrOf);
    });
    if (Borrower && !S.TheUnit.Assume.PlainValues)
      Outcome.refuse(Borrower->getBeginLoc(),
                     "this may point into a node above, which a loop would "
                     "have freed by then",
                     "pass --assume=plain-values if it does not");
  }

  void listenToStatements() {
    for (const CXXRecordDecl *Class : Variants) {
      const FunctionDecl *In = Class->getDestructor();
      In = In ? In->getDefinition() : nullptr;
      ArrayRef<const Stmt *> Own =
          statementsOf(cast_or_null<CXXDestructorDecl>(In));
      for (auto [Index, Each] : llvm::enumerate(Own))
        if (Index < First || Index >= Last)
          listenTo(Each, In, Index < First);
    }
  }

  std::optional<Noise> noiseOf(const FieldDecl *Field) {
    std::optional<Noise> Heard;
    for (const CXXRecordDecl *Class : Variants) {
      const FieldDecl *Own = fieldIn(Class, Field);
      std::optional<Noise> InVariant = S.silence().ofField(Own);
      if (InVariant)
        checkEffects(S.TheUnit.Effects.ofDestroying(Own->getType()),
                     Field->getLocation());
      Heard = Heard ? Heard : InVariant;
    }
    return Heard;
  }

  void addEarly(const FieldDecl *Field, const Noise &Heard) {
    bool Movable = llvm::all_of(Variants, [&](const CXXRecordDecl *Class) {
      return canEndEarly(fieldIn(Class, Field)->getType());
    });
    if (Movable && !IsSequence &&
        Field->getFieldIndex() > Node.Links.front()->getFieldIndex())
      return Plan.Early.push_back(Field);
    Outcome.refuse(Heard.Where,
                   Heard.What + ", and a loop cannot end it before the nodes "
                                "below, as it ends now",
                   "declare '" + Field->getName() +
                       "' before the links, so that it ends after those nodes, "
                       "or pass --assume=plain-values");
  }

  void listenToMembers() {
    SmallVector<const FieldDecl *> Fields(Node.Class->fields());
    bool PastLinks = !Node.Replaced.empty();
    for (const FieldDecl *Field : llvm::reverse(Fields)) {
      if (llvm::is_contained(Node.Links, Field)) {
        PastLinks |= Field == Node.Links.back();
      } else if (std::optional<Noise> Heard = noiseOf(Field)) {
        if (PastLinks)
          After = Heard;
        else
          addEarly(Field, *Heard);
      }
    }
    for (const CXXRecordDecl *Class : Variants)
      if (std::optional<Noise> Heard = S.silence().ofBases(Class))
        After = Heard;
  }

  /// A shared node is taken apart while it still has an owner, which nobody
  /// must be able to find out or make use of.
  void checkSharing() {
    StringRef Advice = "pass --assume=plain-values if the order in which the "
                       "nodes end does not matter";
    for (const CXXRecordDecl *Class : S.Seen.instancesOf(Node.Class))
      if (SourceLocation Where = S.Seen.weakPointerTo(Class); Where.isValid())
        Outcome.refuse(Where,
                       "a weak_ptr could reach a node that a loop has begun to "
                       "take apart",
                       Advice);
    if (isVisibleElsewhere(Node.Class))
      Outcome.refuse(Node.Class->getLocation(),
                     "the nodes must end in order, and a weak_ptr in another "
                     "file could reach one that a loop has begun to take apart",
                     Advice);
  }

  bool hasCustomOwners() const {
    return llvm::any_of(Variants, [&](const CXXRecordDecl *Class) {
      return S.Seen.customOwnerOf(Class).isValid();
    });
  }

  bool chooseMethod() {
    bool Shared = Plan.Link == Pointer::Shared;
    bool IsList = !IsSequence && Node.Links.size() == 1;
    if (Shared && hasCustomOwners())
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

  const Structure &S;
  Verdict &Outcome;
  Owner Node;
  Survey::Classes Variants;
  ArrayRef<const Stmt *> Statements;
  /// The statements that release the links.
  size_t First = 0, Last = 0;
  bool IsSequence = false;
  bool ToConst = false;
  /// What a node does before and after the nodes below it end.
  std::optional<Noise> Before, After;
  Teardown Plan;
};

} // namespace

std::optional<Teardown> planUnlinkingLoop(const Structure &S,
                                          Verdict &Outcome) {
  if (S.G.Patterns.size() != 1)
    return std::nullopt;
  return LoopPlanner(S, Outcome).plan();
}

} // namespace clang::unrecurse
