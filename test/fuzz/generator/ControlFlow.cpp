#include "ControlFlow.h"
#include "Expressions.h"
#include "Statements.h"
#include "Text.h"
#include "llvm/Support/SaveAndRestore.h"

using llvm::SaveAndRestore;

namespace unrecurse::fuzz {

namespace {
/// The scope of a variable that is declared in a statement's header.
class Header {
public:
  explicit Header(Context &C) : C(C) {
    C.Names.open();
    Name = C.Names.claimName(C.Dice, /*MayShadow=*/false);
  }
  Header(const Header &) = delete;
  Header &operator=(const Header &) = delete;
  ~Header() { C.Names.close(); }

  /// The body may not declare the name again. The caller must use it.
  void declare(Variable New) {
    C.Names.declare(std::move(New)).Reserved = true;
  }
  void declareConstant() { declare(Variable::constant(Name, Name)); }

  std::string Name;

private:
  Context &C;
};
} // namespace

/// Puts \p First at the start of the braced \p Block.
static std::string startWith(const std::string &First, std::string Block) {
  return Block.insert(2, indent(First));
}

static std::string branches(Context &C, const std::string &Head,
                            unsigned Depth) {
  if (C.Dice.chance(20)) {
    std::string Pattern = C.Dice.word(
        {"if ($0)\n  $1else\n  $2", "if ($0)\n  $1else {\n  $2}\n"});
    return fill(Pattern, {Head, simpleStatement(C), simpleStatement(C)});
  }
  std::string Text = fill("if ($0) $1", {Head, block(C, Depth, 30)});
  if (C.Dice.chance(20))
    Text += fill(" else if ($0) $1", {anyCondition(C), block(C, Depth, 30)});
  if (C.Dice.chance(40))
    Text += " else " + block(C, Depth, 15);
  return Text + "\n";
}

static std::string ifWithVariable(Context &C, unsigned Depth) {
  Header Local(C);
  std::string Initial = anyValue(C).reduced();
  bool IsTraced = C.Lang.hasCxx(2017) && C.hasEffects() && C.Dice.chance(50);
  Local.declare(
      Variable::constant(Local.Name, Local.Name + (IsTraced ? ".id" : "")));
  if (IsTraced || (C.Lang.hasCxx(2017) && C.Dice.chance(60)))
    return branches(C,
                    fill(IsTraced ? "Scope $0($1); $0.id % 2 == 0"
                                  : "long $0 = $1; $0 % 3 != 1",
                         {Local.Name, Initial}),
                    Depth);
  std::string First = observe(C, Local.Name);
  return fill("if (long $0 = ($1) % 3) $2 else $3\n",
              {Local.Name, Initial, startWith(First, block(C, Depth, 30)),
               block(C, 0, 15)});
}

static std::string ifWithAssignment(Context &C, unsigned Depth) {
  const Variable &Target =
      C.Names.use(C.Dice, [](const Variable &V) { return V.isAssignable(); });
  return branches(
      C,
      fill("($0 = $1 % 1009) % 2 == 0", {Target.Read, anyValue(C).operand()}),
      Depth);
}

static std::string loopBody(Context &C, unsigned Depth) {
  SaveAndRestore Break(C.MayBreak, true);
  SaveAndRestore Continue(C.MayContinue, true);
  return block(C, Depth, 5);
}

static std::string perhapsAnd(Context &C) {
  return C.Dice.chance(50) ? " && " + condition(C, C.widest(), 1).operand()
                           : "";
}

static std::string forLoop(Context &C, unsigned Depth) {
  Header Counter(C);
  std::string Start = C.Dice.chance(30) ? anyValue(C).operand() + " & 1" : "0";
  Counter.declareConstant();
  SaveAndRestore Trips(C.Trips, C.Trips * 2);
  std::string Step =
      C.Dice.chance(30)
          ? fill("$0 += 1 + ($1 & 1)", {Counter.Name, anyValue(C).operand()})
          : "++" + Counter.Name;
  return fill("for (long $0 = $1; $0 < 2$2; $3) $4\n",
              {Counter.Name, Start, perhapsAnd(C), Step, loopBody(C, Depth)});
}

/// Declares a loop's counter in the current scope, safe from shadowing.
static std::string declareCounter(Context &C) {
  std::string Name = C.Names.claimName(C.Dice);
  C.Names.declare({.Name = Name, .Read = Name, .Reserved = true, .Used = true});
  return Name;
}

static std::string whileLoop(Context &C, unsigned Depth) {
  std::string Counter = declareCounter(C);
  SaveAndRestore Trips(C.Trips, C.Trips * 2);
  if (C.Lang.IsCxx && C.Dice.chance(20)) {
    Header Local(C);
    std::string Initial = anyValue(C).reduced();
    Local.declareConstant();
    std::string First = observe(C, Local.Name);
    return fill(
        "long $0 = 0;\nwhile (long $1 = $0++ < 2 ? ($2) : 0) $3\n",
        {Counter, Local.Name, Initial, startWith(First, loopBody(C, Depth))});
  }
  std::string Pattern =
      C.Dice.word({"long $0 = 0;\nwhile ($0++ < 2$1) $2\n",
                   "long $0 = 0;\ndo $2 while (++$0 < 2$1);\n"});
  return fill(Pattern, {Counter, perhapsAnd(C), loopBody(C, Depth)});
}

static std::string range(Context &C) {
  auto IsSequence = [](const Variable &V) { return V.Kind == Holds::Sequence; };
  auto List = [&] {
    C.Includes.insert("<initializer_list>");
    return fill("{0L + $0, 0L + $1}", {"(" + anyValue(C).reduced() + ")",
                                       "(" + anyValue(C).reduced() + ")"});
  };
  return C.Dice.choose({
      {1, List},
      {when(C.hasEffects(), 2),
       [&] { return "Range{" + elements(C, C.widest(), 1, 2) + "}"; }},
      {when(C.Names.has(IsSequence), 8),
       [&] { return C.Names.use(C.Dice, IsSequence).Name; }},
  });
}

static std::string rangeLoop(Context &C, unsigned Depth) {
  Header Element(C);
  std::string Range = range(C);
  std::string Type = C.Dice.word({"long ", "const long &", "auto &&"});
  Variable Loop = Variable::constant(Element.Name, Element.Name);
  if (Type != "long " && C.hasEffects())
    Loop.Needs = Access::Reads;
  Element.declare(Loop);
  SaveAndRestore Trips(C.Trips, C.Trips * 2);
  std::string First = observe(C, Element.Name);
  return fill("for ($0$1 : $2) $3\n", {Type, Element.Name, Range,
                                       startWith(First, loopBody(C, Depth))});
}

static std::string switchCase(Context &C, const std::string &Label, bool IsLast,
                              unsigned Depth) {
  std::string Body = C.Dice.chance(50) ? " " + block(C, Depth, 10) + "\n"
                                       : "\n" + indent(simpleStatement(C));
  std::string End = C.Dice.chance(70) ? "break;\n" : jump(C);
  if (!IsLast && C.Dice.chance(35))
    End = C.Lang.hasCxx(2017) ? "[[fallthrough]];\n" : "/* fall through */\n";
  return fill("$0:$1$2", {Label, Body, indent(End)});
}

static std::string switchStatement(Context &C, unsigned Depth) {
  std::string Subject = fill("(n + $0) & 3", {anyValue(C).operand()});
  std::vector<std::string> Labels = {"case 0", "case 1:\ncase 3"};
  if (C.Dice.chance(60))
    Labels.insert(Labels.begin() + C.Dice.below(3), "default");
  SaveAndRestore Break(C.MayBreak, true);
  std::string Cases;
  for (const std::string &Label : Labels)
    Cases += switchCase(C, Label, &Label == &Labels.back(), Depth);
  return fill("switch ($0) {\n$1}\n", {Subject, Cases});
}

static std::string newLabel(Context &C, const char *Stem) {
  return Stem + std::to_string(++C.LabelCount);
}

static std::string gotoForward(Context &C, unsigned Depth) {
  std::string Exit = newLabel(C, "done");
  C.Exits.push_back(Exit);
  std::string Text = block(C, Depth, 0) + "\n";
  C.Exits.pop_back();
  if (!llvm::StringRef(Text).contains("goto " + Exit + ";"))
    return Text;
  return fill("$0$1$2:\n$3",
              {Text, simpleStatement(C), Exit, simpleStatement(C)});
}

static std::string gotoBackward(Context &C, unsigned Depth) {
  std::string Counter = declareCounter(C);
  SaveAndRestore Trips(C.Trips, C.Trips * 2);
  return fill(
      "long $0 = 0;\n$1: $2\nif (++$0 < 2$3)\n  goto $1;\n",
      {Counter, newLabel(C, "again"), block(C, Depth, 0), perhapsAnd(C)});
}

static std::string gotoInward(Context &C) {
  return fill("if ($1)\n  goto $0;\nif ($2) {\n  $3$0:\n  $4}\n",
              {newLabel(C, "inside"), anyCondition(C), anyCondition(C),
               simpleStatement(C), simpleStatement(C)});
}

static std::string handler(Context &C, const std::string &Type) {
  // A call inside a handler is a documented reason to decline.
  SaveAndRestore Recurse(C.MayRecurse, false);
  SaveAndRestore Inside(C.InHandler, true);
  if (Type == "...")
    return " catch (...) " + block(C, 0, 30);
  Header Caught(C);
  std::string Read = Caught.Name + (Type == "long " ? "" : ".id");
  Caught.declare(Variable::constant(Caught.Name, "(" + Read + " % 1009)"));
  std::string First = observe(C, Read);
  return fill(" catch ($0$1) $2",
              {Type, Caught.Name, startWith(First, block(C, 0, 30))});
}

static std::string tryStatement(Context &C, unsigned Depth) {
  std::string Text = "try " + block(C, Depth, 20);
  bool HasHandler = false;
  for (const char *Type : {"const Failure &", "const Fault &", "long "}) {
    if (C.Dice.chance(60))
      continue;
    Text += handler(C, Type);
    HasHandler = true;
  }
  if (!HasHandler || C.Dice.chance(20))
    Text += handler(C, "...");
  return Text + "\n";
}

std::string compoundStatement(Context &C, unsigned Depth) {
  bool MayAssign =
      C.Names.has([](const Variable &V) { return V.isAssignable(); });
  return C.Dice.choose({
      {6, [&] { return branches(C, anyCondition(C), Depth); }},
      {when(C.Lang.IsCxx, 3), [&] { return ifWithVariable(C, Depth); }},
      {when(MayAssign, 1), [&] { return ifWithAssignment(C, Depth); }},
      {4, [&] { return forLoop(C, Depth); }},
      {4, [&] { return whileLoop(C, Depth); }},
      {when(C.Lang.IsCxx, 4), [&] { return rangeLoop(C, Depth); }},
      {3, [&] { return switchStatement(C, Depth); }},
      {3, [&] { return gotoForward(C, Depth); }},
      {1, [&] { return gotoBackward(C, Depth); }},
      {when(C.Dice.chance(50), 1), [&] { return gotoInward(C); }},
      {when(C.Plan.Throws, 10), [&] { return tryStatement(C, Depth); }},
  });
}

} // namespace unrecurse::fuzz
