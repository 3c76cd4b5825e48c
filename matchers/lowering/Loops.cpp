// The part of Lowering that lowers loops.
#include "matchers/ast/Types.h"
#include "matchers/lowering/Lowering.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"

namespace clang::unrecurse {

using Origin = Variable::Origin;

void Lowering::lowerLoop(const Stmt *Loop, const DeclStmt *Declared,
                         const Expr *Condition, const Expr *Increment) {
  std::string Word = Increment ? nameHintFor(Increment) : "";
  Step *Head =
      B.newStep(Word.size() > 1 ? "Next" + upperCamel(Word) : "Loop", true);
  Step *Latch = B.newStep("Advance");
  Step *After = B.newStep("AfterLoop");
  size_t Depth = B.depth();
  B.enter(Head);
  lowerPart(Declared);
  Breaks[Loop] = {After, Depth};
  Continues[Loop] = {Latch, B.depth()};
  auto Repeat = [&] {
    lowerScope(loopBody(Loop));
    B.enter(Latch);
    B.Statement = Increment;
    lowerPart(Increment);
    B.unwind(Depth);
    B.jump(Head);
  };
  if (isAlwaysTrue(Condition))
    Repeat();
  else
    Split.test(Condition, Repeat, [&] { B.unwind(Depth); });
  B.Cleanups.truncate(Depth);
  B.enter(After);
}

void Lowering::lowerDo(const DoStmt *Loop) {
  Step *Head = B.newStep("Loop", true);
  Step *Latch = B.newStep("Repeat");
  Step *After = B.newStep("AfterLoop");
  Breaks[Loop] = {After, B.depth()};
  Continues[Loop] = {Latch, B.depth()};
  B.enter(Head);
  lowerScope(Loop->getBody());
  B.enter(Latch);
  B.Statement = Loop->getCond();
  if (Loop->getCond()->isValueDependent() ||
      !isa<IntegerLiteral, CXXBoolLiteralExpr>(bare(Loop->getCond())))
    Split.test(Loop->getCond(), [&] { B.jump(Head); }, [] {});
  else if (isAlwaysTrue(Loop->getCond()))
    B.jump(Head);
  B.enter(After);
}

/// Returns null if the range expression can simply be evaluated twice.
const Variable *Lowering::addRange(const CXXForRangeStmt *Loop) {
  const Expr *Init = Loop->getRangeInit();
  SmallVector<InstantiatedExpr, 2> Instantiated = F.instantiationsOf(Init);
  const Expr *Seen = Instantiated[0].Bare;
  bool Listed = isa<InitListExpr>(bare(Init));
  bool Varies = !Listed && mayVaryInCategory(Init, F);
  bool Named = !Listed && !Varies &&
               (F.isInstantiated() ? Seen->isLValue() : !isa<CallExpr>(Seen));
  if (Named && !Split.isSplit(Init) &&
      (isa<DeclRefExpr>(Seen) || F.effectsOf(Init).isPure()))
    return nullptr;
  size_t Depth = B.depth();
  Value First = Split.value(Init);
  Variable &Range = B.newVariable(Origin::Range, "range");
  Range.Loop = Loop;
  if (Varies) {
    holdAsGiven(Range, Init, F);
  } else if (Named) {
    holdAddressOf(Range, Init, F);
  } else if (Listed) {
    Range.Source = Init;
    Range.Storage = Variable::StorageKind::Slot;
    Range.NeedsDestructor = Init->isInstantiationDependent() || F.isOpen() ||
                            Seen->getType().isDestructedType();
    if (!Init->isInstantiationDependent())
      Range.Type = Seen->getType();
  } else {
    holdValueOf(Range, Init, F);
  }
  Range.Pinned = !Named;
  bool Extends =
      F.context().getLangOpts().CPlusPlus23 &&
      llvm::any_of(Instantiated, [](const InstantiatedExpr &Each) {
        return findNode(Each.Bare, llvm::IsaPred<MaterializeTemporaryExpr>);
      });
  if ((Seen->isXValue() && F.isInstantiated()) || Extends)
    Range.Obstacle = "keeps a temporary alive";
  B.initializeOuter(Range, First, Depth);
  return &Range;
}

Variable &Lowering::addIterator(const CXXForRangeStmt *Loop,
                                const Variable *Range, Origin From) {
  bool IsEnd = From == Origin::End;
  auto TypeIn = [&](const Stmt *S) {
    const auto *Seen = cast<CXXForRangeStmt>(S);
    const DeclStmt *Declaration =
        IsEnd ? Seen->getEndStmt() : Seen->getBeginStmt();
    return Declaration ? cast<VarDecl>(Declaration->getSingleDecl())->getType()
                       : QualType();
  };
  Variable &V = B.newVariable(From, IsEnd ? "end" : "it");
  V.Loop = Loop;
  V.Range = Range;
  V.Type = TypeIn(Loop);
  const Expr *Init = Loop->getRangeInit();
  bool Plain =
      isa<InitListExpr>(bare(Init)) ||
      F.holdsFor(
          Init, [](QualType T) { return isStdValue(T) || T->isArrayType(); }) ||
      ((!V.Type.isNull() || F.trustsInstances()) &&
       llvm::all_of(F.instantiationsOfStmt(Loop), [&](const Stmt *S) {
         return !TypeIn(S).isNull() && F.isPlain(TypeIn(S));
       }));
  V.Storage =
      Plain ? Variable::StorageKind::Value : Variable::StorageKind::Slot;
  V.NeedsDestructor = !Plain;
  B.initialize(V, {IsEnd ? Value::Kind::End : Value::Kind::Begin, nullptr, &V});
  return V;
}

void Lowering::lowerRangeFor(const CXXForRangeStmt *Loop) {
  lowerPart(Loop->getInit());
  const Variable *Range = addRange(Loop);
  Variable &At = addIterator(Loop, Range, Origin::Iterator);
  Variable &End = addIterator(Loop, Range, Origin::End);
  StringRef Word = nameOf(Loop->getLoopVariable());
  Step *Head =
      B.newStep("Next" + upperCamel(Word.empty() ? "Entry" : Word), true);
  Step *Latch = B.newStep("Advance");
  Step *After = B.newStep("AfterLoop");
  size_t Depth = B.depth();
  Breaks[Loop] = {After, Depth};
  Continues[Loop] = {Latch, Depth};
  B.enter(Head);
  // Nothing that the body does can change where such an iterator goes next.
  bool AdvancesEarly =
      P.Simplifies && F.holdsFor(Loop->getRangeInit(), [](QualType T) {
        return T->isArrayType() ||
               llvm::is_contained({"array", "span", "vector"}, stdClassName(T));
      });
  auto Repeat = [&] {
    Variable &Element = addLocal(B, Loop->getLoopVariable(), Loop);
    Element.Loop = Loop;
    Element.Range = &At;
    Element.Source = nullptr;
    B.initialize(Element, {AdvancesEarly ? Value::Kind::NextElement
                                         : Value::Kind::Element,
                           nullptr, &At});
    lowerScope(Loop->getBody());
    B.leaveScope(Depth);
    B.enter(Latch);
    if (!AdvancesEarly)
      B.emit(Op::Kind::Advance).Target = &At;
    B.jump(Head);
  };
  B.emitIf({Value::Kind::More, nullptr, &At, &End}, Repeat, [] {});
  B.enter(After);
}

} // namespace clang::unrecurse
