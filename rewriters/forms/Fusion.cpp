// fusion: the loop of a list builder, with an iteration of the list's consumer
// in place of each new cell.
//
//   product(upto(1, n))
//
// becomes productOfUpto(1, n), with
//
//   static unsigned productOfUpto(unsigned from, unsigned to) {
//     unsigned factor = 1;
//     while (from <= to) {
//       const Cell cell{from, nullptr};
//       ++from;
//       factor *= cell.head;
//     }
//     return factor;
//   }
//
// Where the builder ends with a list that exists already, the consumer itself
// is called on that. Right under the conditions of
// matchers/structures/Fusion.h.
#include "rewriters/forms/Fusion.h"
#include "matchers/lowering/NameHints.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/emit/LoopWriter.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {
namespace {

class ConsumerWriter final : public LoopWriter {
public:
  ConsumerWriter(FunctionEmitter &FE, const WhileLoop &Parts, unsigned List)
      : LoopWriter(FE, deferredWorkOf(FE)), Parts(Parts), List(List) {}

  std::string iteration(bool Last) {
    return writeStep(Parts.Iteration, Last).Lines;
  }
  std::string onEmptyList() { return write(Parts.Base).Lines; }

  std::string onList(const std::string &Given) {
    SmallVector<std::string, 4> Arguments;
    for (unsigned I = 0; I < FE.F.decl()->getNumParams(); ++I)
      Arguments.push_back(I == List ? Given : FE.Print.object(P.parameter(I)));
    std::string Call =
        FE.F.decl()->getName().str() + "(" + llvm::join(Arguments, ", ") + ")";
    if (!Work)
      return "return " + Call + ";\n";
    if (P.Tails.form() == Form::TailFill)
      return Work->finish({}, [&] { return Call; });
    Rest.Hint = "rest";
    Rest.BlockLocal = true;
    return FE.Declare.likeResult(FE.Name.of(Rest)) + " = " + Call + ";\n" +
           Work->finish(Value::of(&Rest), nullptr);
  }

private:
  const WhileLoop &Parts;
  unsigned List;
  Variable Rest{Origin::Operand};
};

class BuilderWriter final : public LoopWriter {
public:
  BuilderWriter(FunctionEmitter &FE, const Fusion &Both,
                ConsumerWriter &Consumer, std::string Cell)
      : LoopWriter(FE, nullptr), Both(Both), Consumer(Consumer),
        Cell(std::move(Cell)) {}

private:
  std::string special(const Op &Defer) override {
    HasCell = true;
    bool Unread = Both.Reads.empty();
    if (Unread && FE.F.effectsOf(Both.Cell).isPure() &&
        !findNode(FE.F.body(), llvm::IsaPred<DeclStmt>))
      return "";
    const CXXNewExpr *New = Both.Cell;
    TypeLoc Type = New->getAllocatedTypeSourceInfo()->getTypeLoc();
    Spelling Local = FE.Types.spell(New->getAllocatedType().withConst(), Cell);
    FE.Print.Heads[New] = {{New->getBeginLoc(), Type.getEndLoc()},
                           Local.value_or("")};
    Declared = true;
    return nodeWithoutRest(FE, Defer.Work->Whole, *Defer.Work) + ";\n" +
           (Unread ? "(void)" + Cell + ";\n" : "");
  }

  std::string call(const Op &Call) override {
    if (!std::exchange(HasCell, false))
      return LoopWriter::call(Call);
    std::string Lines = advance(Call);
    Declared = true;
    return Lines + Consumer.iteration(AtEnd);
  }

  std::string leave(const Op &Return) override {
    Declared = true;
    return isNullValue(Return.Operand.E, FE.RC.Ctx)
               ? Consumer.onEmptyList()
               : Consumer.onList(FE.Print.value(Return.Operand));
  }

  bool keepsReturn(const Op &) const override { return false; }

  const Fusion &Both;
  ConsumerWriter &Consumer;
  std::string Cell;
  bool HasCell = false;
};

class FusionWriter {
public:
  FusionWriter(const CallPairs &Pairs, const Fusion &Both, RewriteContext &RC)
      : Pairs(Pairs), Both(Both), RC(RC),
        Outer(RC, *Both.Builder, Home::Locals),
        Inner(RC, *Both.Consumer, Home::Locals) {}

  bool write() {
    auto Parts = findWhileLoop(Inner.P.Steps.front().Ops, Inner);
    SourceLocation Where = startOf(Pairs.FirstCaller, RC);
    if (!Parts || !bodyAttributesOf(Outer.F.decl(), RC).empty() ||
        !bodyAttributesOf(Inner.F.decl(), RC).empty() ||
        hidesNamesOf(Inner.P, Outer.F.decl()) ||
        !meansTheSameAt(Outer.P, Where, RC) ||
        !meansTheSameAt(Inner.P, Where, RC))
      return false;
    Inner.Name.nestIn(Outer.Name, Inner.F.decl()->getParamDecl(Pairs.List));
    std::string Name = fusedName();
    Layout Style = Outer.Style;
    Style.LineEnd = RC.TU.layoutOf(RC.sources().getFileID(Where)).LineEnd;
    insertAbove(Pairs.FirstCaller,
                Style.function(head(Name), body(*Parts)) + "\n", Style, RC);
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
    std::string Of =
        Snake ? "_of_" + Builder.str() : "Of" + upperCamel(Builder);
    return RC.TU.claimName(Consumer.str() + Of);
  }

  static std::string parameter(FunctionEmitter &FE, unsigned Index) {
    const Variable &V = FE.P.parameter(Index);
    QualType T = V.Decl->getType();
    if (!T->isReferenceType())
      return FE.Declare.object(V, FE.Name.of(V));
    return T->getPointeeType().isConstQualified()
               ? FE.Declare.constant(V, "&" + FE.Name.of(V))
               : FE.Declare.object(V, "&" + FE.Name.of(V));
  }

  std::string head(const std::string &Name) {
    SmallVector<std::string, 8> Parameters;
    for (unsigned I = 0; I < Inner.F.decl()->getNumParams(); ++I)
      if (I != Pairs.List)
        Parameters.push_back(parameter(Inner, I));
      else
        for (unsigned Own = 0; Own < Outer.F.decl()->getNumParams(); ++Own)
          Parameters.push_back(parameter(Outer, Own));
    bool Shared = Pairs.FirstCaller->isInlined() &&
                  Pairs.FirstCaller->isExternallyVisible();
    return (Shared ? "inline " : "static ") + Inner.Declare.likeResult(Name) +
           "(" + llvm::join(Parameters, ", ") + ")";
  }

  std::string body(const WhileLoop &Parts) {
    std::string Cell = Outer.Name.fresh("cell");
    for (const MemberExpr *Read : Both.Reads)
      Inner.Print.Heads[Read] = {{Read->getBeginLoc(), Read->getOperatorLoc()},
                                 Cell + "."};
    Inner.Text.dropMarks();
    Outer.Text.dropMarks();
    ConsumerWriter Consumer(Inner, Parts, Pairs.List);
    std::string Loop =
        Consumer.withState(BuilderWriter(Outer, Both, Consumer, Cell).body());
    // Marks the list as read: it has no variable that could be unused.
    Inner.Print.object(Inner.P.parameter(Pairs.List));
    std::string Locals = Outer.declareLocals() + Inner.declareLocals();
    return Outer.preamble() + Inner.preamble() + Locals +
           Outer.silenceUnused() + Inner.silenceUnused() + Loop;
  }

  void replace(SourceRange Range, StringRef New) {
    RC.replace(Range.getBegin(), RC.textOf(Range).size(), New.str());
  }

  void redirect(const CallExpr *Call, const std::string &Name) {
    const auto *Built =
        cast<CallExpr>(Call->getArg(Pairs.List)->IgnoreImpCasts());
    replace(Call->getBeginLoc(), Name);
    std::optional<Token> Open =
        Lexer::findNextToken(Built->getBeginLoc(), RC.sources(), RC.language());
    assert(Open && "the builder's call is not in a macro");
    replace({Built->getBeginLoc(), Open->getLocation()}, "");
    replace(Built->getRParenLoc(), "");
  }

  const CallPairs &Pairs;
  const Fusion &Both;
  RewriteContext &RC;
  /// The builder's text, and the consumer's inside it.
  FunctionEmitter Outer, Inner;
};

} // namespace

std::optional<Fix> fuse(const CallPairs &Pairs, TUContext &TU) {
  RewriteContext RC(TU);
  Recursion Builder(*Pairs.Builder, TU.TheUnit, RC.Outcome);
  Recursion Consumer(*Pairs.Consumer, TU.TheUnit, RC.Outcome);
  if (RC.Outcome.refused() || TU.TheUnit.LimitsDepth)
    return std::nullopt;
  std::optional<Fusion> Both = planFusion(Builder, Consumer, Pairs.List);
  RC.Site = Pairs.FirstCaller;
  if (!Both || !FusionWriter(Pairs, *Both, RC).write() ||
      RC.Outcome.refused() || !RC.Macros.empty())
    return std::nullopt;
  RC.Site = nullptr;
  for (const FunctionDecl *Each : Pairs.Unused)
    if (TU.MarkedAsUnused.insert(Each).second)
      markAsUnused(Each, RC);
  RC.Result.Shape = Form{"fusion"};
  RC.Result.Memory = "less memory than before";
  return std::move(RC.Result);
}

} // namespace clang::unrecurse
