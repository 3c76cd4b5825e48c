// fusion: a builder's loop, with its consumer's turn in place of each new cell.
//
//   product(upto(1, n))
//
// becomes productOfUpto(1, n), with
//
//   static unsigned productOfUpto(unsigned from, unsigned to) {
//     unsigned product = 1;
//     while (from <= to) {
//       const Cell cell{from, nullptr};
//       from = from + 1;
//       product *= cell.head;
//     }
//     return product;
//   }
//
// Where the builder ends with a list that exists already, the consumer itself
// is called on that. Right under the conditions of structures/Fusion.h.
#include "rewriters/forms/Fusion.h"
#include "matchers/steps/Hints.h"
#include "rewriters/forms/Loop.h"
#include "rewriters/text/Attributes.h"
#include "rewriters/text/Neighbours.h"
#include "rewriters/text/Relocation.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {
namespace {

class ConsumerWriter final : public LoopWriter {
public:
  ConsumerWriter(Draft &D, const Guarded &Parts, unsigned List)
      : LoopWriter(D, deferredWorkOf(D)), Parts(Parts), List(List) {}

  std::string turn(bool Last) { return writeStep(Parts.Turn, Last).Lines; }
  std::string onEmptyList() { return write(Parts.Base).Lines; }
  std::string surround(const std::string &Loop) {
    return Work ? Work->surround(Loop) : Loop;
  }

  std::string onList(const std::string &Given) {
    SmallVector<std::string, 4> Arguments;
    for (unsigned I = 0; I < D.F.decl()->getNumParams(); ++I)
      Arguments.push_back(I == List ? Given : D.Spell.object(P.parameter(I)));
    std::string Call =
        D.F.decl()->getName().str() + "(" + llvm::join(Arguments, ", ") + ")";
    if (!Work)
      return "return " + Call + ";\n";
    if (P.Ends.form() == Form::TailFill)
      return Work->finish({}, [&] { return Call; });
    Rest.Hint = "rest";
    Rest.Native = true;
    return D.Declare.object(D.Declare.result(), D.Name.of(Rest)) + " = " +
           Call + ";\n" + Work->finish(Value::of(&Rest), nullptr);
  }

private:
  const Guarded &Parts;
  unsigned List;
  Variable Rest{Variable::Origin::Operand};
};

class BuilderWriter final : public LoopWriter {
public:
  BuilderWriter(Draft &D, const Fusion &Both, ConsumerWriter &Consumer,
                std::string Cell)
      : LoopWriter(D, nullptr), Both(Both), Consumer(Consumer),
        Cell(std::move(Cell)) {}

private:
  std::string special(const Op &Defer) override {
    HasCell = true;
    bool Unread = Both.Reads.empty();
    if (Unread && D.F.effectsOf(Both.Cell).isPure() &&
        !findNode(D.F.body(), llvm::IsaPred<DeclStmt>))
      return "";
    SourceRange Head(
        Both.Cell->getBeginLoc(),
        Both.Cell->getAllocatedTypeSourceInfo()->getTypeLoc().getEndLoc());
    D.Spell.Heads[Both.Cell] = {
        Head, D.Types.spell(Both.Cell->getAllocatedType().withConst(), Cell)
                  .value_or("")};
    Declared = true;
    return nodeWithoutRest(D, *Defer.Work) + ";\n" +
           (Unread ? "(void)" + Cell + ";\n" : "");
  }

  std::string call(const Op &Call) override {
    if (!std::exchange(HasCell, false))
      return LoopWriter::call(Call);
    std::string Lines = advance(Call);
    Declared = true;
    return Lines + Consumer.turn(AtEnd);
  }

  std::string leave(const Op &Return) override {
    Declared = true;
    return isNullValue(Return.Operand.E, D.J.Ctx)
               ? Consumer.onEmptyList()
               : Consumer.onList(D.Spell.value(Return.Operand));
  }

  bool keepsReturn(const Op &) const override { return false; }

  const Fusion &Both;
  ConsumerWriter &Consumer;
  std::string Cell;
  bool HasCell = false;
};

class FusionWriter {
public:
  FusionWriter(const CallPairs &Pairs, const Fusion &Both, Job &J)
      : Pairs(Pairs), Both(Both), J(J), Outer(J, *Both.Builder, Home::Locals),
        Inner(J, *Both.Consumer, Home::Locals) {}

  bool write() {
    std::optional<Guarded> Parts = findGuard(Inner.P.Steps.front().Ops, Inner);
    SourceLocation Where = startOf(Pairs.FirstCaller, J);
    if (!Parts || !bodyAttributesOf(Outer.F.decl(), J).empty() ||
        !bodyAttributesOf(Inner.F.decl(), J).empty() ||
        hidesNamesOf(Inner.P, Outer.F.decl()) ||
        !meansTheSameAt(Outer.P, Where, J) ||
        !meansTheSameAt(Inner.P, Where, J))
      return false;
    Inner.Name.nestIn(Outer.Name, Inner.F.decl()->getParamDecl(Pairs.List));
    std::string Name = fusedName();
    Layout Style = Outer.Style;
    Style.LineEnd = J.Shop.habitsOf(J.sources().getFileID(Where)).LineEnd;
    insertAbove(Pairs.FirstCaller,
                Style.function(head(Name), body(*Parts)) + "\n", Style, J);
    for (const CallExpr *Each : Pairs.Calls)
      redirect(Each, Name);
    return true;
  }

private:
  std::string fusedName() const {
    StringRef Consumer = Inner.F.decl()->getName();
    StringRef Builder = Outer.F.decl()->getName();
    bool Snake = Outer.Style.SnakeCase || Consumer.contains('_') ||
                 Builder.contains('_');
    return J.Shop.claimName(
        Consumer.str() +
        (Snake ? "_of_" + Builder.str() : "Of" + upperCamel(Builder)));
  }

  static std::string parameter(Draft &D, unsigned Index) {
    const Variable &V = D.P.parameter(Index);
    QualType T = V.Decl->getType();
    if (!T->isReferenceType())
      return D.Declare.object(V, D.Name.of(V));
    return T->getPointeeType().isConstQualified()
               ? D.Declare.constant(V, "&" + D.Name.of(V))
               : D.Declare.object(V, "&" + D.Name.of(V));
  }

  std::string head(const std::string &Name) {
    SmallVector<std::string, 8> Parameters;
    for (unsigned I = 0; I < Inner.F.decl()->getNumParams(); ++I) {
      if (I != Pairs.List)
        Parameters.push_back(parameter(Inner, I));
      for (unsigned Own = 0;
           I == Pairs.List && Own < Outer.F.decl()->getNumParams(); ++Own)
        Parameters.push_back(parameter(Outer, Own));
    }
    bool Shared = Pairs.FirstCaller->isInlined() &&
                  Pairs.FirstCaller->isExternallyVisible();
    return (Shared ? "inline " : "static ") +
           Inner.Declare.object(Inner.Declare.result(), Name) + "(" +
           llvm::join(Parameters, ", ") + ")";
  }

  std::string body(const Guarded &Parts) {
    std::string Cell = Outer.Name.fresh("cell");
    for (const MemberExpr *Read : Both.Reads)
      Inner.Spell.Heads[Read] = {{Read->getBeginLoc(), Read->getOperatorLoc()},
                                 Cell + "."};
    Inner.Text.dropMarks();
    Outer.Text.dropMarks();
    ConsumerWriter Consumer(Inner, Parts, Pairs.List);
    std::string Loop =
        Consumer.surround(BuilderWriter(Outer, Both, Consumer, Cell).body());
    // The list has no variable that could go unused.
    Inner.Spell.object(Inner.P.parameter(Pairs.List));
    std::string Locals = declareLocals(Outer) + declareLocals(Inner);
    return Outer.preamble() + Inner.preamble() + Locals +
           Outer.silenceUnused() + Inner.silenceUnused() + Loop;
  }

  void erase(SourceLocation First, SourceLocation Last,
             const std::string &New = "") {
    const SourceManager &SM = J.sources();
    J.replace(First,
              SM.getFileOffset(Last) - SM.getFileOffset(First) +
                  Lexer::MeasureTokenLength(Last, SM, J.language()),
              New);
  }

  void redirect(const CallExpr *Call, const std::string &Name) {
    const auto *Built =
        cast<CallExpr>(Call->getArg(Pairs.List)->IgnoreImpCasts());
    erase(Call->getBeginLoc(), Call->getBeginLoc(), Name);
    erase(Built->getBeginLoc(),
          Lexer::findNextToken(Built->getBeginLoc(), J.sources(), J.language())
              ->getLocation());
    erase(Built->getRParenLoc(), Built->getRParenLoc());
  }

  const CallPairs &Pairs;
  const Fusion &Both;
  Job &J;
  /// The builder's text, and the consumer's inside it.
  Draft Outer, Inner;
};

} // namespace

std::optional<Fix> fuse(const CallPairs &Pairs, Workshop &Shop) {
  Job J(Shop);
  Recursion Builder(*Pairs.Builder, Shop.TheUnit, J.Outcome);
  Recursion Consumer(*Pairs.Consumer, Shop.TheUnit, J.Outcome);
  if (J.Outcome.refused() || Shop.TheUnit.LimitsDepth)
    return std::nullopt;
  std::optional<Fusion> Both = planFusion(Builder, Consumer, Pairs.List);
  J.Site = Pairs.FirstCaller;
  if (!Both || !FusionWriter(Pairs, *Both, J).write() || J.Outcome.refused() ||
      !J.Macros.empty())
    return std::nullopt;
  J.Site = nullptr;
  for (const FunctionDecl *Each : Pairs.Idle)
    if (Shop.MarkedAsUnused.insert(Each).second)
      markAsUnused(Each, J);
  J.Result.Shape = Form::Fusion;
  J.Result.Memory = "less memory than before";
  return std::move(J.Result);
}

} // namespace clang::unrecurse
