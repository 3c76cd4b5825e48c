#include "matchers/tails/NodeConstruction.h"
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/Allocations.h"
#include "matchers/effects/TemporaryNodes.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

/// Helpers that call helpers are followed this far.
static constexpr unsigned MaxHelperDepth = 4;

const Expr *constructionOf(const Expr *E) {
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

SmallVector<const Expr *, 4> operandsOf(const Expr *Construction) {
  const auto *New = dyn_cast<CXXNewExpr>(Construction);
  if (New ? !New->hasInitializer() || New->isArray() ||
                New->getNumPlacementArgs()
          : !isa<CallExpr>(Construction))
    return {};
  if (const Expr *Temporary = temporaryNodeIn(Construction))
    return writtenArguments(Temporary);
  return writtenArguments(New ? New->getInitializer()->IgnoreImplicit()
                              : Construction);
}

QualType linkTypeOf(const FunctionDecl *In) {
  QualType Result = In->getReturnType();
  return stdClassName(Result) == "pair" && !Result->isDependentType()
             ? typeArguments(Result)[0]
             : Result;
}

bool isAligned(const FieldDecl *Link) {
  const ASTContext &Ctx = Link->getASTContext();
  return Ctx.getDeclAlign(Link) >= Ctx.getTypeAlignInChars(Link->getType());
}

bool rejectsNull(const ParmVarDecl *Parameter) {
  const auto *F = cast<FunctionDecl>(Parameter->getDeclContext());
  return Parameter->hasAttr<NonNullAttr>() ||
         Parameter->getType()->getNullability() == NullabilityKind::NonNull ||
         llvm::any_of(
             F->specific_attrs<NonNullAttr>(), [&](const NonNullAttr *Each) {
               return Each->isNonNull(Parameter->getFunctionScopeIndex());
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

/// `if (!node) abort();`, which only decides what happens without memory.
static bool isAllocationCheck(const Stmt *S, const FunctionDecl *In) {
  static const StatementMatcher Check = [] {
    auto Exit = callExpr(callee(functionDecl(hasAnyName("abort", "exit"))));
    auto Last = [](const Stmt *Block) {
      return cast<CompoundStmt>(Block)->body_back();
    };
    return ifStmt(hasCondition(nullTest(variable(decl().bind("node")))),
                  hasThen(anyOf(Exit, compoundStmt(withPart(Last, Exit)))),
                  unless(hasElse(anything())));
  }();
  return allocationOf(Match(S, Check, In->getASTContext()).get<VarDecl>("node"),
                      In);
}

static Effects effectsOfAllocator(const CXXNewExpr *New, Unit &TheUnit) {
  Effects Result;
  if (const FunctionDecl *Allocator = New->getOperatorNew();
      Allocator && !Allocator->isReplaceableGlobalAllocationFunction())
    Result.addCallee(TheUnit.Effects.ofCalling(Allocator));
  return Result;
}

static bool makesResultNode(const CXXNewExpr *New, const Function &F) {
  return !New->isArray() && !New->getNumPlacementArgs() &&
         llvm::all_of(
             F.instantiationsOf(New), [](const InstantiatedExpr &Each) {
               const auto *Seen = dyn_cast<CXXNewExpr>(Each.Bare);
               QualType Node = linkedType(Each.In->getReturnType());
               return Seen && !Node.isNull() &&
                      isSameUnqualified(Seen->getAllocatedType(), Node);
             });
}

namespace {

/// Follows one operand of a construction to the field that it ends up in.
class StoreSearch {
public:
  StoreSearch(Unit &TheUnit, const FunctionDecl *In)
      : TheUnit(TheUnit), In(In) {}

  const FieldDecl *inConstruction(const Expr *Construction, size_t Index,
                                  unsigned Depth = 0) {
    if (const auto *New = dyn_cast<CXXNewExpr>(Construction)) {
      (Depth == 0 ? Allocating : Work) |= effectsOfAllocator(New, TheUnit);
      Node = New->getAllocatedType();
      return inAllocation(New, New->getInitializer(), Index);
    }
    if (const Expr *Initializer = initializerBehind(Construction)) {
      Node = ownedType(Construction->getType());
      // Unlike `new`, a factory allocates and converts after the operands.
      if (usesClassAllocator(Construction))
        Work.addAnything(true);
      for (const Expr *Argument : writtenArguments(Initializer))
        if (convertsWithEffects(Argument))
          addWork(Argument);
      return inAllocation(Construction, Initializer, Index);
    }
    const FunctionDecl *Helper = calleeOf(dyn_cast<CallExpr>(Construction));
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Helper);
    if (!Helper || !(Helper = Helper->getDefinition()) ||
        Depth == MaxHelperDepth || Index >= Helper->getNumParams() ||
        isa<CXXOperatorCallExpr>(Construction) ||
        (Method && Method->isVirtual()))
      return nullptr;
    const ParmVarDecl *Operand = Helper->getParamDecl(Index);
    const FieldDecl *Link = inHelper(Helper, Operand, Depth + 1);
    return mayLookElsewhere(Helper, Operand, Link) ? nullptr : Link;
  }

  Effects Work, Allocating;
  QualType Node;

private:
  void addWork(const Stmt *S) {
    Work.addCallee(TheUnit.Effects.of(S, In, nullptr));
  }

  /// Whether \p F may use the operand or the link in another configuration, or
  /// be compiled on the assumption that the operand is there.
  bool mayLookElsewhere(const FunctionDecl *F, const ParmVarDecl *Operand,
                        const FieldDecl *Link) const {
    return TheUnit.Configs.mayBeRedefined(F) || rejectsNull(Operand) ||
           (Operand->getType()->isLValueReferenceType() &&
            !Operand->getType()->getPointeeType().isConstQualified()) ||
           llvm::any_of(
               TheUnit.Configs.of(F).Unseen, [&](const UnseenCode &Each) {
                 return Each.Acts || Each.Returns || Each.mentions("this") ||
                        Each.mentions(nameOf(Operand)) ||
                        Each.mentions(nameOf(Link));
               });
  }

  /// \p Initializer is that of the object on the heap.
  const FieldDecl *inAllocation(const Expr *Allocation, const Expr *Initializer,
                                size_t Index) {
    const Expr *Temporary = temporaryNodeIn(Allocation);
    if (Temporary && !movesMemberwise(Node, TheUnit.Effects))
      return nullptr;
    return inInitializer(Temporary ? Temporary : Initializer, Index);
  }

  const FieldDecl *inInitializer(const Expr *Initializer, size_t Index) {
    Initializer = Initializer->IgnoreImplicit();
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(Initializer)) {
      for (const Expr *Argument : Construct->arguments())
        if (isa<CXXDefaultArgExpr>(Argument))
          addWork(Argument);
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
    SmallVector<const FieldDecl *, 8> Named(Class->fields());
    llvm::erase_if(Named, std::mem_fn(&FieldDecl::isUnnamedBitField));
    for (auto [Field, Part] : llvm::zip(Named, Initializer->children())) {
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
        if (!(Link = ownFieldOf(To)))
          return nullptr;
        ++Stores;
      }
    if (Stores &&
        findNode(Constructor->getBody(), llvm::IsaPred<ReturnStmt, GotoStmt>))
      return nullptr;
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
        return !ownFieldOf(Member);
      });
    }
    Work.addCallee(TheUnit.Effects.ofCalling(Constructor));
    return Mentions == 1 + Stores && !OtherUsesOfThis &&
                   !mayLookElsewhere(Constructor, Parameter, Link)
               ? Link
               : nullptr;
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
    const Expr *Construction = constructionOf(Return->getRetValue());
    Work.addCallee(TheUnit.Effects.ofCalling(Helper));
    for (auto [Index, Operand] : llvm::enumerate(operandsOf(Construction)))
      if (passedVariable(Operand) == Parameter)
        return inConstruction(Construction, Index, Depth);
    return nullptr;
  }

  /// `node = allocate(); node->a = ...; node->link = parameter; return node;`
  const FieldDecl *inAssignments(const FunctionDecl *Helper,
                                 const ParmVarDecl *Parameter,
                                 const VarDecl *Made) {
    if (!allocationOf(Made, Helper))
      return nullptr;
    auto Field = memberExpr(arrowMember(variable(Made)),
                            member(fieldDecl().bind("field")));
    StatementMatcher FieldStore =
        assignment(written(Field), expr().bind("value"));
    StatementMatcher Bookkeeping = anyOf(
        returnStmt(), assignment(variable(Made), anything()),
        declStmt(hasSingleDecl(equalsNode(static_cast<const Decl *>(Made)))));
    const FieldDecl *Link = nullptr;
    for (const Stmt *S : Helper->getBody()->children()) {
      Match Store(S, FieldStore, TheUnit.Ctx);
      if (const auto *Value = Store.get<Expr>("value");
          Store && !mentions(Value, Made)) {
        if (passedVariable(Value) == Parameter)
          Link = Store.get<FieldDecl>("field");
      } else if (isAllocationCheck(S, Helper)) {
        continue;
      } else if (!matches(S, Bookkeeping, TheUnit.Ctx)) {
        return nullptr;
      }
      Work.addCallee(TheUnit.Effects.of(S, Helper, nullptr));
    }
    Node = linkedType(Made->getType());
    return Link && countMentions(Helper->getBody(), Link) == 1 ? Link : nullptr;
  }

  Unit &TheUnit;
  const FunctionDecl *In;
};

} // namespace

static bool canCastDownTo(QualType Node) {
  const CXXRecordDecl *Class = Node->getAsCXXRecordDecl();
  return !Class || !Class->getNumVBases();
}

static bool fitsResult(const FieldDecl *Link, QualType Node,
                       const InstantiatedExpr &Made, const Function &F) {
  QualType Result = linkTypeOf(Made.In);
  return Link && isSameUnqualified(Link->getType(), Result) &&
         !Link->getType().hasQualifiers() && !Node.isNull() &&
         !nameOf(Link).empty() && F.canName(Link) && isAligned(Link) &&
         !Link->getParent()->isAnonymousStructOrUnion() &&
         (isSameUnqualified(Node, linkedType(Result)) ||
          (!F.decl()->isDependentContext() && canCastDownTo(Node)));
}

/// Moving the operand into \p Link touches only that temporary, so its place is
/// dropped from \p Work. That is done only if the construction can reach no
/// other link, which would have the same type.
static void forgetOperand(Effects &Work, const FieldDecl *Link,
                          ArrayRef<const Expr *> Operands) {
  auto LeadsToLink = [&](QualType T) {
    while (isStdHandle(T) && !typeArguments(T).empty())
      if (T = typeArguments(T).front(); isSameUnqualified(T, Link->getType()))
        return true;
    return T->isPointerOrReferenceType() &&
           isSameUnqualified(T->getPointeeType(), Link->getType());
  };
  if (llvm::any_of(Operands,
                   [&](const Expr *E) { return LeadsToLink(E->getType()); }) ||
      llvm::any_of(Work.Borrowers,
                   [&](const Type *T) { return LeadsToLink({T, 0}); }))
    return;
  Place Operand{nullptr, Link->getType().getCanonicalType().getTypePtr()};
  Work.Writes.erase(Operand);
  Work.Reads.erase(Operand);
}

/// With \p InConst the node must be const, and otherwise it must not be.
static std::optional<Store> findStore(const Expr *E, size_t Index,
                                      const Function &F, bool InConst) {
  SmallVector<const Expr *, 4> Operands = operandsOf(constructionOf(E));
  Store Found;
  for (const InstantiatedExpr &Each : F.instantiationsOf(E)) {
    const Expr *Construction = constructionOf(Each.Bare);
    if (operandsOf(Construction).size() != Operands.size() ||
        bare(operandsOf(Construction)[Index])->getBeginLoc() !=
            bare(Operands[Index])->getBeginLoc())
      return std::nullopt;
    StoreSearch Search(F.unit(), Each.In);
    const FieldDecl *Link = Search.inConstruction(Construction, Index);
    if (!fitsResult(Link, Search.Node, Each, F) ||
        Search.Node.isConstQualified() != InConst ||
        (F.context().getLangOpts().CPlusPlus &&
         F.unit().Configs.variationOf(Search.Node) ==
             Configurations::Variation::Any) ||
        (Found.Link && Found.Link->getName() != Link->getName()))
      return std::nullopt;
    Found.Link = Link;
    Found.Node = Search.Node;
    forgetOperand(Search.Work, Link, operandsOf(Construction));
    Found.Work |= Search.Work;
    Found.Allocating |= Search.Allocating;
  }
  return Found;
}

std::optional<Store> storeOf(const Expr *E, size_t Index, const Function &F) {
  return findStore(E, Index, F, /*InConst=*/false);
}

bool storesInConstNode(const Expr *E, size_t Index, const Function &F) {
  return findStore(E, Index, F, /*InConst=*/true).has_value();
}

BuilderEffects effectsOfBuilding(const Function &F,
                                 ArrayRef<const Expr *> Apart) {
  BuilderEffects Found;
  SmallVector<const Expr *, 8> Skipped(Apart);
  forEachNode(F.body(), [&](const Stmt *S) {
    if (isAllocationCheck(S, F.decl())) {
      forEachNode(S, [&](const Stmt *Part) {
        if (const auto *E = dyn_cast<Expr>(Part))
          Skipped.push_back(E);
      });
    } else if (const auto *New = dyn_cast<CXXNewExpr>(S);
               New && makesResultNode(New, F)) {
      Skipped.push_back(New);
      for (const InstantiatedExpr &Each : F.instantiationsOf(New))
        Found.Allocating |=
            effectsOfAllocator(cast<CXXNewExpr>(Each.Bare), F.unit());
    }
  });
  Found.Rest = F.effectsOf(F.body(), Skipped);
  Found.Rest.LocalReads.clear();
  Found.Rest.LocalWrites.clear();
  return Found;
}

bool BuilderEffects::commutes() const {
  Effects Calls = Allocating;
  Calls.MayThrow = Calls.MayExit = false;
  return !Calls.conflictsWith(Rest);
}

} // namespace clang::unrecurse
