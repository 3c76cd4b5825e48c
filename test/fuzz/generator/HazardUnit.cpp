// A function that would fit one of the cheap forms, but for a hazard in it.

#include "Hazard.h"
#include "Sketch.h"
#include "Statements.h"
#include "Text.h"

namespace unrecurse::fuzz {
namespace {

enum class Shape : uint8_t { Tail, Void, Accumulator, List, Tree, Frames };

class Host : public Sketch {
public:
  Host(UnitContext &Unit, Hazard Held);
  std::string write();

private:
  Shape pickShape();
  std::string resultType() const;
  std::string head(const std::string &Name) const;
  std::string call(const std::string &Depth = "n - 1");
  std::string early();
  std::string late();
  std::string after(const std::string &Result) const;
  std::string cell(const std::string &Head, const std::string &Tail) const;
  bool mayNestCall() const;

  std::string tailStep();
  std::string voidStep();
  std::string accumulatorStep();
  std::string listStep();
  std::string treeStep();
  std::string framesStep();
  std::string step();
  std::string base() const;
  std::string function();
  std::string partner();
  std::string entry() const;

  Hazard H;
  Shape Form;
  bool IsGroup;
  bool UsesNew;
};

} // namespace

Host::Host(UnitContext &Unit, Hazard Held)
    : Sketch(Unit, /*PurePercent=*/70), H(std::move(Held)), Form(pickShape()),
      IsGroup(C.Dice.chance(H.PrefersGroup ? 60 : 15)),
      UsesNew(C.Lang.IsCxx && C.Dice.chance(60)) {
  // A hazard's own invariants need not survive an exception.
  Plan.Throws = false;
  C.Includes.insert("\"linked.h\"");
  C.Names.open();
  C.Names.declare(Variable::constant("n", "n"));
  C.Names.declare(Variable::own("k"));
}

Shape Host::pickShape() {
  using enum Shape;
  if (!H.MakeCell.empty())
    return List;
  std::vector<Shape> Choices = {Accumulator, Accumulator, List, Frames};
  if (H.Late.empty())
    Choices.insert(Choices.end(), {Tail, Tail, Void, Void});
  else
    Choices.insert(Choices.end(), {Accumulator, Frames});
  if (!H.AllowsOneCall)
    Choices.insert(Choices.end(), H.Early.empty() ? 1 : 6, Tree);
  return C.Dice.pick(Choices);
}

std::string Host::resultType() const {
  switch (Form) {
  case Shape::Void:
    return "void ";
  case Shape::List:
    return H.CellType.empty() ? "Cell *" : H.CellType + " *";
  case Shape::Tree:
    return "Fork *";
  default:
    return "long ";
  }
}

std::string Host::head(const std::string &Name) const {
  std::string List = "long n, long k";
  for (const HazardParameter &P : H.Parameters)
    List += ", " + P.Type + P.Name;
  return fill("$0$1$2($3)", {H.Prefix, resultType(), Name, List});
}

std::string Host::call(const std::string &Depth) {
  std::string Text = fill(
      "$0$1($2, $3", {Unit.Name, IsGroup ? "b" : "", Depth,
                      C.Dice.chance(50) ? "k" : "mix(k, " + stable() + ")"});
  for (const HazardParameter &P : H.Parameters)
    Text += ", " + P.Next;
  return Text + ")";
}

std::string Host::early() { return H.Early.empty() ? stable() : H.Early; }
std::string Host::late() { return H.Late.empty() ? stable() : H.Late; }

std::string Host::after(const std::string &Result) const {
  return replaced(H.After, "RESULT", Result);
}

std::string Host::cell(const std::string &Head, const std::string &Tail) const {
  if (!H.MakeCell.empty())
    return fill(H.MakeCell, {Head, Tail});
  return fill(UsesNew ? "new Cell{$0, $1}" : "cons($0, $1)", {Head, Tail});
}

/// Whether the call may be an operand of what is returned.
bool Host::mayNestCall() const {
  return H.After.empty() && H.Late.empty() && !H.IsolatesCall;
}

std::string Host::tailStep() {
  std::string First = H.Early.empty() ? "" : "k = mix(k, " + H.Early + ");\n";
  if (H.After.empty() && C.Dice.chance(85))
    return First + "return " + call() + ";\n";
  return fill("$0long rest = $1;\n$2return rest;\n",
              {First, call(), after("rest")});
}

std::string Host::voidStep() {
  return fill("note(\"level\", $0);\n$1;\n$2", {early(), call(), after("k")});
}

std::string Host::accumulatorStep() {
  std::string Operator = C.Dice.word({"+", "+", "+", "^", "-"});
  if (mayNestCall() && C.Dice.chance(60))
    return fill("long term = $0;\nreturn term $1 $2;\n",
                {early(), Operator, call()});
  std::string First = H.Early.empty() ? "" : "k = mix(k, " + H.Early + ");\n";
  std::string Last =
      C.Dice.word({"return rest $0 ($1);\n", "return rest $0 ($1);\n",
                   "return ($1) $0 rest;\n", "rest $0= $1;\nreturn rest;\n"});
  return fill("$0long rest = $1;\n$2$3",
              {First, call(), after("rest"), fill(Last, {Operator, late()})});
}

std::string Host::listStep() {
  auto Nested = [&] {
    std::string Head = early();
    return fill("long term = $0;\nreturn $1;\n", {Head, cell("term", call())});
  };
  auto CallFirst = [&] {
    std::string Call = call();
    return fill("$0rest = $1;\n$2return $3;\n",
                {resultType(), Call, after("(rest ? rest->head : 0)"),
                 cell(H.Late.empty() ? early() : H.Late, "rest")});
  };
  auto CellFirst = [&] {
    return fill("$0cell = $1;\ncell->tail = $2;\n$3$4return cell;\n",
                {resultType(), cell(early(), C.Lang.null()), call(),
                 after("(cell->tail ? cell->tail->head : 0)"),
                 H.Late.empty() ? "" : "cell->head += " + H.Late + ";\n"});
  };
  return C.Dice.choose({{when(mayNestCall(), 5), Nested},
                        {3, CallFirst},
                        {when(H.MakeCell.empty(), 1), CellFirst}});
}

std::string Host::treeStep() {
  // One side is short, so that a deep tree is not a huge one.
  std::string Left = "n - 1";
  std::string Right = "n < 9 ? n / 2 : 0";
  if (C.Dice.chance(40))
    std::swap(Left, Right);
  std::string Make = UsesNew ? "new Fork{$0, $1, $2}" : "forkOf($0, $1, $2)";
  auto Nested = [&] {
    return "return " + fill(Make, {early(), call(Left), call(Right)}) + ";\n";
  };
  auto ChildrenFirst = [&] {
    return fill(
        "Fork *left = $0;\nFork *right = $1;\n$2return $3;\n",
        {call(Left), call(Right), after("(left ? left->key : 0)"),
         fill(Make, {H.Late.empty() ? early() : H.Late, "left", "right"})});
  };
  auto NodeFirst = [&] {
    return fill("Fork *node = $0;\nnode->left = $1;\nnode->right = $2;\n"
                "$3$4return node;\n",
                {fill(Make, {early(), C.Lang.null(), C.Lang.null()}),
                 call(Left), call(Right),
                 after("(node->left ? node->left->key : 0)"),
                 H.Late.empty() ? "" : "node->key += " + H.Late + ";\n"});
  };
  return C.Dice.choose({{when(UsesNew && mayNestCall(), 6), Nested},
                        {2, ChildrenFirst},
                        {2, NodeFirst}});
}

std::string Host::framesStep() {
  std::string Text =
      fill("long term = $0;\nlong rest = $1;\n", {early(), call()});
  if (!H.AllowsOneCall && C.Dice.chance(40))
    Text += fill("long more = $0;\nrest = mix(rest, more);\n",
                 {call("n < 9 ? n / 2 : 0")});
  return Text +
         fill("$0return mix(mix(rest, term), $1);\n", {after("rest"), late()});
}

/// Statements that hold the calls, and return unless the result is void.
std::string Host::step() {
  std::string Text = H.Before;
  if (C.hasEffects())
    Text += simpleStatement(C);
  switch (Form) {
  case Shape::Tail:
    return Text + tailStep();
  case Shape::Void:
    return Text + voidStep();
  case Shape::Accumulator:
    return Text + accumulatorStep();
  case Shape::List:
    return Text + listStep();
  case Shape::Tree:
    return Text + treeStep();
  case Shape::Frames:
    return Text + framesStep();
  }
  llvm_unreachable("all shapes are covered");
}

std::string Host::base() const {
  if (Form == Shape::Void)
    return fill("$0note(\"base\", $1);\nreturn;\n", {H.AtBase, H.Base});
  if (Form != Shape::List && Form != Shape::Tree)
    return fill("$0return $1;\n", {H.AtBase, H.Base});
  // Showing `k` would cost a builder its purity.
  return fill("$0$1return $2;\n",
              {H.AtBase,
               H.Base == "k" ? "" : "note(\"base\", " + H.Base + ");\n",
               C.Lang.null()});
}

std::string Host::function() {
  std::string Step = step();
  if (H.IsOnOddLevels) {
    Hazard Whole = H;
    H.Before = H.After = "";
    Step = fill("if (n % 2) $0 else $1\n", {braced(Step), braced(step())});
    H = Whole;
  }
  std::string Body;
  if (!H.Enclosing.empty())
    Body = fill("if (n <= 0) $0\n$1 $2\n$3",
                {braced(base()), H.Enclosing, braced(Step),
                 Form == Shape::Void ? "" : "abort();\n"});
  else if (Form != Shape::Void && C.Dice.chance(25))
    Body = fill("if (n > 0) $0\n$1", {braced(Step), base()});
  else
    Body = fill("if (n <= 0) $0\n$1", {braced(base()), Step});
  return fill("$0 $1\n", {head(Unit.Name), braced(Body)});
}

/// The function through which the first one calls itself.
std::string Host::partner() {
  std::string Call =
      fill("$0(n, mix(k, $1)", {Unit.Name, C.Dice.number(0, 99)});
  for (const HazardParameter &P : H.Parameters)
    Call += H.IsolatesCall && P.Type.ends_with(' ')
                ? ", std::move(" + P.Name + ")"
                : ", " + P.Name;
  Call += ")";
  bool IsTail = C.Dice.chance(35);
  std::string Last = H.InPartner + (IsTail ? "" : "note(\"back\", n);\n");
  std::string Body = Form == Shape::Void ? fill("$0;\n$1", {Call, Last})
                     : IsTail ? fill("$0return $1;\n", {Last, Call})
                              : fill("$0inner = $1;\n$2return inner;\n",
                                     {resultType(), Call, Last});
  return fill("$0 $1\n", {head(Unit.Name + "b"), braced(Body)});
}

std::string Host::entry() const {
  std::string Call = Unit.Name + "(n, seed";
  for (const HazardParameter &P : H.Parameters)
    Call += ", " + P.First;
  std::string Show = "note(\"result\", $0);\n";
  if (Form == Shape::Void)
    Show = "$0;\n";
  else if (Form == Shape::Tree)
    Show = UsesNew ? "showForks($0, deleteFork);\n" : "showForks($0, free);\n";
  else if (!H.ShowList.empty())
    Show = H.ShowList + "($0);\n";
  else if (Form == Shape::List)
    Show = UsesNew ? "show($0);\n" : "showAndFree($0);\n";
  Call += ")";
  std::string Run = H.IsolatesCall && Form != Shape::Void
                        ? fill("$0result = $1;\n", {resultType(), Call}) +
                              fill(Show, {"result"})
                        : fill(Show, {Call});
  std::string Text = H.Setup;
  for (const std::string &Entry : H.Entries)
    Text += fill(Entry, {Run});
  return Text + H.Finish;
}

std::string Host::write() {
  auto Define = [&](bool Twice, std::string (Host::*Write)()) {
    if (!Twice)
      return (this->*Write)();
    return fill("#ifdef TRACE\n$0#else\n$1#endif\n",
                {(this->*Write)(), (this->*Write)()});
  };
  bool PartnerVaries = H.HasTwoDefinitions && IsGroup && C.Dice.chance(70);
  std::string Text = H.Declarations;
  if (IsGroup)
    Text += head(Unit.Name + "b") + ";\n";
  Text += Define(H.HasTwoDefinitions && !PartnerVaries, &Host::function);
  if (IsGroup)
    Text += Define(PartnerVaries, &Host::partner);
  return replaced(Text + drive(entry()), "@", "_" + Unit.Name);
}

std::string hazardUnit(UnitContext &Unit, Hazard Held) {
  return Host(Unit, std::move(Held)).write();
}

} // namespace unrecurse::fuzz
