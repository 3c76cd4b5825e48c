#include "matchers/tails/Holes.h"
#include "matchers/Temporaries.h"
#include "matchers/Types.h"

namespace clang::unrecurse {

/// Helpers that call helpers are followed this far.
static constexpr unsigned MaxHelperDepth = 4;

/// Looks through casts, and owners that adopt a new node.
static const Expr *makerOf(const Expr *E) {
  for (;;) {
    E = bare(E);
    SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
    if (const auto *Cast = dyn_cast<CXXFunctionalCastExpr>(E))
      E = Cast->getSubExpr();
    else if (!isa<CallExpr>(E) && Arguments.size() == 1 &&
             (E->isTypeDependent() || !ownedType(E->getType()).isNull()))
      E = Arguments[0];
    else
      return E;
  }
}

static SmallVector<const Expr *, 4> operandsOf(const Expr *Maker) {
  const auto *New = dyn_cast<CXXNewExpr>(Maker);
  if (!New)
    return isa<CallExpr>(Maker) ? writtenArguments(Maker)
                                : SmallVector<const Expr *, 4>();
  if (!New->hasInitializer() || New->isArray() || New->getNumPlacementArgs())
    return {};
  return writtenArguments(New->getInitializer()->IgnoreImplicit());
}

static unsigned countNodes(const Stmt *Root,
                           llvm::function_ref<bool(const Stmt *)> Test) {
  unsigned Count = 0;
  walk(Root, [&](const Stmt *S) {
    Count += Test(S);
    return true;
  });
  return Count;
}

static unsigned countMentions(const Stmt *Root, const ValueDecl *D) {
  return countNodes(Root, [&](const Stmt *S) {
    return isa<DeclRefExpr, MemberExpr>(S) && namedValue(cast<Expr>(S)) == D;
  });
}

/// The variable that \p E hands on unchanged, or null.
static const VarDecl *passedVariable(const Expr *E) {
  E = withoutMove(E);
  SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
  if (isa<InitListExpr, CXXConstructExpr>(E) && Arguments.size() == 1)
    E = withoutMove(Arguments[0]);
  return variableOf(E);
}

namespace {

/// Follows one operand of a node's maker to the field that it ends up in.
class StoreSearch {
public:
  explicit StoreSearch(Unit &TheUnit) : TheUnit(TheUnit) {}

  const FieldDecl *inMaker(const Expr *Maker, size_t Index,
                           unsigned Depth = 0) {
    if (const auto *New = dyn_cast<CXXNewExpr>(Maker)) {
      if (const FunctionDecl *Allocator = New->getOperatorNew();
          Allocator && !Allocator->isReplaceableGlobalAllocationFunction())
        Work.addCallee(TheUnit.Effects.ofCalling(Allocator));
      Node = New->getAllocatedType();
      return inInitializer(New->getInitializer(), Index);
    }
    if (const Expr *Initializer = initializerBehind(Maker)) {
      Node = ownedType(Maker->getType());
      return inInitializer(Initializer, Index);
    }
    const auto *Invocation = dyn_cast<CallExpr>(Maker);
    const FunctionDecl *Helper =
        Invocation ? Invocation->getDirectCallee() : nullptr;
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Helper);
    if (!Helper || !(Helper = Helper->getDefinition()) ||
        Depth == MaxHelperDepth || Index >= Helper->getNumParams() ||
        isa<CXXOperatorCallExpr>(Maker) || (Method && Method->isVirtual()))
      return nullptr;
    return inHelper(Helper, Helper->getParamDecl(Index), Depth + 1);
  }

  /// What making the node does, apart from evaluating the operands.
  Effects Work;
  QualType Node;

private:
  const FieldDecl *inInitializer(const Expr *Initializer, size_t Index) {
    Initializer = Initializer->IgnoreImplicit();
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(Initializer)) {
      const auto *Constructor = cast_or_null<CXXConstructorDecl>(
          Construct->getConstructor()->getDefinition());
      return Constructor && Index < Constructor->getNumParams()
                 ? inConstructor(Constructor, Constructor->getParamDecl(Index))
                 : nullptr;
    }
    const auto *Class = Initializer->getType()->getAsCXXRecordDecl();
    if (!isa<InitListExpr, CXXParenListInitExpr>(Initializer) || !Class ||
        Class->isUnion() || Class->getNumBases())
      return nullptr;
    const Expr *Wanted = writtenArguments(Initializer)[Index];
    const FieldDecl *Link = nullptr;
    for (auto [Field, Part] :
         llvm::zip(Class->fields(), Initializer->children())) {
      if (Part == Wanted)
        Link = Field;
      // A default may read the link, or do anything else.
      const auto *Default = dyn_cast<CXXDefaultInitExpr>(Part);
      if (Default && !Default->getExpr()->isEvaluatable(TheUnit.Ctx))
        return nullptr;
      if (const auto *Construct = dyn_cast<CXXConstructExpr>(Part);
          Construct && !isInSystemHeader(Construct->getConstructor()))
        Work.addCallee(TheUnit.Effects.ofCalling(Construct->getConstructor()));
    }
    return Link;
  }

  const FieldDecl *inConstructor(const CXXConstructorDecl *Constructor,
                                 const ParmVarDecl *Parameter) {
    SmallVector<const Stmt *, 8> Parts{Constructor->getBody()};
    const FieldDecl *Link = nullptr;
    unsigned Stores = 0;
    for (const CXXCtorInitializer *Each : Constructor->inits()) {
      Parts.push_back(Each->getInit());
      if (passedVariable(Each->getInit()) == Parameter)
        Link = Each->getMember();
    }
    for (const Stmt *S : Constructor->getBody()->children())
      if (auto [To, From] = assignmentSides(S);
          To && passedVariable(From) == Parameter) {
        Link = dyn_cast_or_null<FieldDecl>(namedValue(To));
        ++Stores;
      }
    unsigned Mentions = 0;
    unsigned OtherUsesOfThis = 0;
    for (const Stmt *Part : Parts) {
      Mentions += countMentions(Part, Parameter) +
                  (Link ? countMentions(Part, Link) : 0);
      walkEvaluated(Part, [&](const Stmt *S) {
        const auto *Member = dyn_cast<MemberExpr>(S);
        OtherUsesOfThis += isa<CXXThisExpr>(S);
        Mentions += Member && Member->getMemberDecl() == Link &&
                    isa<CXXDefaultInitExpr>(Part);
        return !Member || !isa<FieldDecl>(Member->getMemberDecl()) ||
               !isa<CXXThisExpr>(bare(Member->getBase()));
      });
    }
    Work.addCallee(TheUnit.Effects.ofCalling(Constructor));
    return Mentions == 1 + Stores && !OtherUsesOfThis ? Link : nullptr;
  }

  const FieldDecl *inHelper(const FunctionDecl *Helper,
                            const ParmVarDecl *Parameter, unsigned Depth) {
    const auto *Body = dyn_cast_or_null<CompoundStmt>(Helper->getBody());
    const auto *Return =
        Body ? dyn_cast_or_null<ReturnStmt>(Body->body_back()) : nullptr;
    if (!Return || !Return->getRetValue() ||
        countMentions(Body, Parameter) != 1 ||
        countNodes(Body, llvm::IsaPred<ReturnStmt, GotoStmt>) != 1)
      return nullptr;
    if (Body->size() > 1)
      return inAssignments(Helper, Parameter,
                           variableOf(Return->getRetValue()));
    const Expr *Maker = makerOf(Return->getRetValue());
    Work.addCallee(TheUnit.Effects.ofCalling(Helper));
    for (auto [Index, Operand] : llvm::enumerate(operandsOf(Maker)))
      if (passedVariable(Operand) == Parameter)
        return inMaker(Maker, Index, Depth);
    return nullptr;
  }

  /// `node = allocate(); node->a = ...; node->link = parameter; return node;`
  const FieldDecl *inAssignments(const FunctionDecl *Helper,
                                 const ParmVarDecl *Parameter,
                                 const VarDecl *Made) {
    if (!Made || !Made->isLocalVarDecl() || Made->isStaticLocal() ||
        !Made->hasInit() || !isAllocation(Made->getInit()) ||
        isReassigned(Made, Helper->getBody()))
      return nullptr;
    const FieldDecl *Link = nullptr;
    for (const Stmt *S : Helper->getBody()->children()) {
      auto [To, From] = assignmentSides(S);
      if (To && isFieldOf(To, Made) && !mentions(From, Made)) {
        if (passedVariable(From) == Parameter)
          Link = cast<FieldDecl>(namedValue(To));
      } else if (isAllocationCheck(S, Made)) {
        continue;
      } else if (!isa<DeclStmt, ReturnStmt>(S) ||
                 (isa<DeclStmt>(S) && !cast<DeclStmt>(S)->isSingleDecl()) ||
                 (isa<DeclStmt>(S) &&
                  cast<DeclStmt>(S)->getSingleDecl() != Made)) {
        return nullptr;
      }
      Work.addCallee(TheUnit.Effects.of(S, Helper, nullptr));
    }
    Node = linkedType(Made->getType());
    return Link && countMentions(Helper->getBody(), Link) == 1 ? Link : nullptr;
  }

  static bool isFieldOf(const Expr *E, const VarDecl *Made) {
    const auto *Member = dyn_cast<MemberExpr>(bare(E));
    return Member && Member->isArrow() &&
           isa<FieldDecl>(Member->getMemberDecl()) &&
           variableOf(Member->getBase()) == Made;
  }

  /// `if (!node) abort();`, which only decides where memory runs out.
  bool isAllocationCheck(const Stmt *S, const VarDecl *Made) const {
    const auto *If = dyn_cast<IfStmt>(S);
    const Stmt *Last = If ? If->getThen() : nullptr;
    if (const auto *Block = dyn_cast_or_null<CompoundStmt>(Last))
      Last = Block->body_back();
    const auto *Exit = dyn_cast_or_null<CallExpr>(Last);
    if (!Exit || If->getElse() || !Exit->getDirectCallee() ||
        !llvm::is_contained({"abort", "exit"}, nameOf(Exit->getDirectCallee())))
      return false;
    if (const auto *Not = dyn_cast<UnaryOperator>(bare(If->getCond())))
      return Not->getOpcode() == UO_LNot &&
             variableOf(Not->getSubExpr()) == Made;
    const auto *Equal = dyn_cast<BinaryOperator>(bare(If->getCond()));
    return Equal && Equal->getOpcode() == BO_EQ &&
           variableOf(Equal->getLHS()) == Made &&
           isNullValue(Equal->getRHS(), TheUnit.Ctx);
  }

  Unit &TheUnit;
};

} // namespace

static bool fitsResult(const FieldDecl *Link, QualType Node, const Twin &Made,
                       const Function &F) {
  QualType Result = Made.In->getReturnType();
  return Link && isSameUnqualified(Link->getType(), Result) &&
         !Link->getType().hasQualifiers() && !Node.isNull() &&
         !Node.isConstQualified() && !nameOf(Link).empty() && F.canName(Link) &&
         !Link->getParent()->isAnonymousStructOrUnion() &&
         (!F.decl()->isDependentContext() ||
          isSameUnqualified(Node, linkedType(Result)));
}

/// What the source does after the call to the operands round the hole.
static Effects laterOperands(ArrayRef<const Expr *> Operands, size_t Hole,
                             const Surroundings &In) {
  Effects Later;
  for (auto [Index, Operand] : llvm::enumerate(Operands))
    if (Index != Hole && (Index > Hole || In.Earlier ||
                          In.F.twins(Operand)[0].Full->isGLValue()))
      Later |= In.F.effectsOfReading(Operand);
  return Later;
}

std::optional<Pending> matchHole(const Expr *E, const Surroundings &In) {
  const Function &F = In.F;
  if (!F.isInstantiated() ||
      linkedType(F.instances()[0]->getReturnType()).isNull() ||
      (E->isInstantiationDependent() && !F.trustsInstances()))
    return std::nullopt;
  SmallVector<const Expr *, 4> Operands = operandsOf(makerOf(E));
  if (llvm::count_if(Operands, In.Leads) != 1)
    return std::nullopt;
  size_t Hole = llvm::find_if(Operands, In.Leads) - Operands.begin();
  Pending Work{Pending::Kind::Fill, E, Operands[Hole]};
  Effects Moved = laterOperands(Operands, Hole, In);
  for (const Twin &Each : F.twins(E)) {
    const Expr *Maker = makerOf(Each.Bare);
    if (operandsOf(Maker).size() != Operands.size() ||
        bare(operandsOf(Maker)[Hole])->getBeginLoc() !=
            bare(Work.Rest)->getBeginLoc())
      return std::nullopt;
    StoreSearch Search(F.unit());
    const FieldDecl *Link = Search.inMaker(Maker, Hole);
    if (!fitsResult(Link, Search.Node, Each, F) ||
        (Work.Link && Work.Link->getName() != Link->getName()))
      return std::nullopt;
    Work.Link = Link;
    Work.Node = Search.Node;
    // Moving the rest into the link writes only to that temporary.
    Search.Work.Writes.erase(
        {nullptr, Link->getType().getCanonicalType().getTypePtr()});
    Search.Work.Reads.erase(
        {nullptr, Link->getType().getCanonicalType().getTypePtr()});
    Moved |= Search.Work;
  }
  if (!In.canPrecede(Moved, Work.Rest))
    return std::nullopt;
  return Work;
}

bool isUndoneByDelete(const Expr *E, const Function &F) {
  return llvm::all_of(F.twins(E), [&](const Twin &Each) {
    const auto *New = dyn_cast<CXXNewExpr>(makerOf(Each.Bare));
    if (!New || !isSameUnqualified(New->getAllocatedType(),
                                   linkedType(Each.In->getReturnType())))
      return false;
    const CXXDestructorDecl *Destructor = destructorOf(New->getAllocatedType());
    return !Destructor ||
           (!Destructor->isUserProvided() &&
            Destructor->getAccess() == AS_public &&
            F.unit().Effects.hasSilentDestructor(New->getAllocatedType()));
  });
}

} // namespace clang::unrecurse
