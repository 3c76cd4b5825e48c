#include "matchers/structures/Fusion.h"
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/function/CopiedScalars.h"
#include "matchers/passes/Planning.h"
#include "matchers/tails/NodeConstruction.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

/// The group of a free function that \p E calls by its plain name, with all its
/// arguments, from the scope \p From; or null.
static const Group *groupCalledBy(const Expr *E, const DeclContext *From,
                                  Unit &TheUnit) {
  static const StatementMatcher ByPlainName =
      callExpr(callee(written(declRefExpr(satisfying([](const Stmt *S) {
        return !cast<DeclRefExpr>(S)->hasQualifier();
      })))));
  const FunctionDecl *Callee =
      matches(E, ByPlainName, TheUnit.Ctx) ? calleeOf(E) : nullptr;
  if (!Callee || !(Callee = Callee->getDefinition()) ||
      !Callee->getIdentifier() || E->getBeginLoc().isMacroID() ||
      E->getEndLoc().isMacroID() || Callee->param_empty() ||
      writtenArguments(E).size() != Callee->getNumParams() ||
      !Callee->getDeclContext()->getRedeclContext()->Equals(From) ||
      !TheUnit.Ctx.getSourceManager().isBeforeInTranslationUnit(
          Callee->getEndLoc(), E->getBeginLoc()))
    return nullptr;
  const Group *Own = TheUnit.GroupOf.lookup(Callee);
  return Own && Own->Patterns.size() == 1 ? Own : nullptr;
}

static void findUnused(MutableArrayRef<CallPairs> All, const UserCode &Code) {
  llvm::DenseMap<const Group *, size_t> Calls;
  for (const CallPairs &Each : All)
    for (const Group *G : {Each.Builder, Each.Consumer})
      Calls[G] += Each.Calls.size();
  for (CallPairs &Each : All)
    for (const Group *G : {Each.Builder, Each.Consumer})
      if (mayBecomeUnused(G->Patterns[0], Calls[G] + G->Calls.size(), Code))
        Each.Unused.push_back(G->Patterns[0]);
}

std::vector<CallPairs> findCallPairs(Unit &TheUnit) {
  const SourceManager &SM = TheUnit.Ctx.getSourceManager();
  llvm::MapVector<std::tuple<const Group *, const Group *, unsigned, FileID>,
                  CallPairs>
      Found;
  for (const FunctionDecl *Caller : TheUnit.Code.definitions()) {
    const DeclContext *Scope =
        Caller->getLexicalDeclContext()->getRedeclContext();
    if (TheUnit.GroupOf.contains(Caller) || Caller->isTemplated() ||
        Caller->isTemplateInstantiation() || Caller->isConstexpr() ||
        !Scope->isFileContext())
      continue;
    const Expr *Taken = nullptr;
    walkEvaluated(Caller->getBody(), [&](const Stmt *S) {
      const auto *Outer = dyn_cast<CallExpr>(S);
      const Group *Consumer = Outer && Outer != Taken
                                  ? groupCalledBy(Outer, Scope, TheUnit)
                                  : nullptr;
      for (unsigned I = 0; Consumer && I < Outer->getNumArgs(); ++I) {
        const Expr *Inner = Outer->getArg(I)->IgnoreImpCasts();
        const Group *Builder = groupCalledBy(Inner, Scope, TheUnit);
        if (!Builder)
          continue;
        Found
            .try_emplace(
                {Builder, Consumer, I, SM.getFileID(Outer->getBeginLoc())},
                CallPairs{Builder, Consumer, I, {}, Caller, {}})
            .first->second.Calls.push_back(Outer);
        Taken = Inner;
        break;
      }
      return true;
    });
  }
  auto Each = llvm::make_second_range(Found);
  std::vector<CallPairs> All(Each.begin(), Each.end());
  findUnused(All, TheUnit.Code);
  return All;
}

/// A loop with no effects, whose parameters can be copied.
static std::unique_ptr<Plan> planPureLoop(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  BuilderEffects Does = effectsOfBuilding(F);
  Verdict Outcome;
  if (!Cycle.isSelfContained() || !Does.Rest.isQuiet() ||
      !Does.Allocating.isQuiet() || !copiedScalars(F).empty() ||
      !llvm::all_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
        return !nameOf(Each).empty() &&
               (F.isPlain(Each) || Each->getType()->isLValueReferenceType());
      }))
    return nullptr;
  std::unique_ptr<Plan> P = planLoop(Cycle, Outcome);
  if (!P || Outcome.refused() || !P->Hoisted.empty() || canComplete(F.body()) ||
      findNode(F.body(),
               [](const Stmt *S) { return isLoop(S) || isa<LambdaExpr>(S); }))
    return nullptr;
  return P;
}

/// The one `new` of a builder that makes a cell for each call, or null.
static const CXXNewExpr *cellOf(const Plan &Builder) {
  const PostCallOp *Work = Builder.Tails.firstWork();
  if (Builder.Tails.Work.size() != 1 || Work->Is != PostCallOp::Kind::Fill ||
      !Builder.F.siteAt(Builder.Tails.resolve(Work->Rest)))
    return nullptr;
  const auto *New = dyn_cast<CXXNewExpr>(Work->Whole);
  return New && New->getBeginLoc().isFileID() && !New->isParenTypeId() &&
                 !destructorOf(New->getAllocatedType()) &&
                 !Builder.F.unit().Uses.constructionEscapes(
                     New->getAllocatedType()) &&
                 isSameUnqualified(
                     New->getAllocatedType(),
                     linkedType(Builder.F.decl()->getReturnType()))
             ? New
             : nullptr;
}

/// Whether the value of \p Field is taken, and its address goes no further.
static bool isOnlyRead(const MemberExpr *Field, const Function &F) {
  const auto *Cast = dyn_cast<ImplicitCastExpr>(F.parent(Field));
  const auto *Above = dyn_cast<Expr>(F.writtenParent(Field));
  return isa<FieldDecl>(Field->getMemberDecl()) &&
         Field->getBeginLoc().isFileID() &&
         Field->getOperatorLoc().isFileID() &&
         ((Cast && Cast->getCastKind() == CK_LValueToRValue) ||
          (Above && llvm::is_contained({"min", "max"}, stdCallee(Above)) &&
           isa_and_nonnull<ImplicitCastExpr>(F.parent(Above))));
}

/// Whether the consumer begins by testing its list for null, goes on along
/// \p Link in every call, and otherwise only reads the first cell.
static bool findReads(Fusion &Plan, const ParmVarDecl *List,
                      const FieldDecl *Link) {
  const Function &F = Plan.Consumer->F;
  const Op &First = Plan.Consumer->Steps.front().Ops.front();
  StatementMatcher Cell = variable(List);
  if (First.Is != Op::Kind::If ||
      !matches(First.Operand.E, anyOf(nullTest(Cell), nonNullTest(Cell)),
               F.context()))
    return false;
  auto IsLink = member(equalsNode(static_cast<const Decl *>(Link)));
  auto Payload = memberExpr(hasObjectExpression(Cell), unless(IsLink));
  for (const Match &Each :
       matchAll(F.body(), Payload.bind("read"), F.context()))
    if (const auto *Read = Each.get<MemberExpr>("read"); isOnlyRead(Read, F))
      Plan.Reads.push_back(Read);
  StatementMatcher Next =
      written(memberExpr(hasObjectExpression(Cell), IsLink));
  return countMentions(F.body(), List) ==
             1 + F.sites().size() + Plan.Reads.size() &&
         llvm::all_of(F.sites(), [&](const CallSite &Site) {
           return matches(Site.Arguments[List->getFunctionScopeIndex()], Next,
                          F.context());
         });
}

std::optional<Fusion> planFusion(const Recursion &Builder,
                                 const Recursion &Consumer, unsigned List) {
  Fusion Both{planPureLoop(Builder), planPureLoop(Consumer), nullptr, {}};
  if (!Both.Builder || !Both.Consumer || !(Both.Cell = cellOf(*Both.Builder)))
    return std::nullopt;
  const FunctionDecl *Reader = Both.Consumer->F.decl();
  const ParmVarDecl *Parameter = Reader->getParamDecl(List);
  if (!Parameter->getType()->isPointerType() ||
      Reader->getReturnType()->isReferenceType() ||
      !isSameUnqualified(Parameter->getType()->getPointeeType(),
                         Both.Cell->getAllocatedType()) ||
      !findReads(Both, Parameter, Both.Builder->Tails.firstWork()->Link))
    return std::nullopt;
  // The builder's loop advances the list, so the consumer need not assign it.
  Both.Consumer->ByDecl[Parameter]->BlockLocal = true;
  return Both;
}

} // namespace clang::unrecurse
