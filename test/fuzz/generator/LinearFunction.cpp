#include "LinearFunction.h"
#include "Expressions.h"
#include "Text.h"

namespace unrecurse::fuzz {

LinearFunction::LinearFunction(UnitContext &Unit)
    : Sketch(Unit, /*PurePercent=*/35), WalksList(Unit.Dice.chance(35)) {
  C.Names.open();
  for (unsigned Left = C.Dice.between(1, 3); Left > 0; --Left) {
    Parameters.push_back(C.Names.claimName(C.Dice));
    C.Names.declare(Variable::own(Parameters.back()));
  }
}

std::string LinearFunction::show(const std::string &Call) {
  return fill("note(\"result\", (long)$0);\n", {Call});
}

std::string LinearFunction::recurse() {
  std::string Text =
      fill("$0($1", {Unit.Name, WalksList ? "list->tail" : "n - 1"});
  std::vector<Access> Shares = unordered(C, C.widest(), Parameters.size());
  for (size_t I = 0; I < Parameters.size(); ++I) {
    Text += ", ";
    Text += C.Dice.choose({
        {1, [&] { return Parameters[I]; }},
        {1, [&] { return C.Dice.pick(Parameters); }},
        {2, [&] { return value(C, Shares[I], 1).reduced(); }},
    });
  }
  return Text + ")";
}

std::string LinearFunction::returning(const std::string &Value) {
  if (resultType() != "void " || (C.Lang.IsCxx && !Value.empty()))
    return "return " + Value + ";\n";
  return Value.empty() ? "return;\n" : Value + ";\nreturn;\n";
}

std::string LinearFunction::lastStep() {
  auto Choice = [&] {
    return returning(
        fill("$0 ? $1 : $2",
             {condition(C, C.widest(), 0).operand(), step(), step()}));
  };
  return C.Dice.choose({
      {5, [&] { return returning(step()); }},
      {1, Choice},
      {4, [&] { return stepInStatements(); }},
  });
}

/// Statements that return on every path.
std::string LinearFunction::path(unsigned Depth) {
  std::string Before = disturbance();
  if (Depth == 0)
    return Before + lastStep();
  auto Inner = [&] { return braced(path(Depth - 1)); };
  auto Then = [&](const std::string &First) { return First + path(Depth - 1); };
  auto If = [&] {
    return Then(fill("if ($0) $1\n", {anyCondition(C), Inner()}));
  };
  auto IfElse = [&] {
    return fill("if ($0) $1 else $2\n", {anyCondition(C), Inner(), Inner()});
  };
  auto Stop = [&] {
    return Then(fill("if ($0)\n  $1", {rareCondition(C), returning(base())}));
  };
  auto Switch = [&] {
    return Then(fill("switch ($0 & 3) {\ncase 1: $1\ndefault:\n  break;\n}\n",
                     {Parameters.front(), Inner()}));
  };
  auto Loop = [&] {
    return Then(fill(
        "for (long i = 0; i < 2; ++i)\n$0",
        {indent(fill("if (mix(i, $0) % 3 == 0) $1\n", {stable(), Inner()}))}));
  };
  auto Try = [&] {
    return fill("try $0 catch (const Fault &) $1\n",
                {Inner(), braced(returning(base()))});
  };
  return Before + C.Dice.choose({{4, If},
                                 {2, IfElse},
                                 {2, Stop},
                                 {1, Switch},
                                 {1, Loop},
                                 {when(Plan.Throws, 1), Try}});
}

std::string LinearFunction::body() {
  std::string Base = returning(base());
  C.Names
      .declare(WalksList ? Variable::constant("list", "list->head")
                         : Variable::constant("n", "n"))
      .Used = true;
  std::string Path = path(C.Dice.pick({0, 0, 1, 1, 2}));
  std::string Text;
  for (const std::string &Unread : C.Names.close())
    Text += fill("(void)$0;\n", {Unread});
  if (C.Dice.chance(25))
    return Text + fill("if ($0) $1\n$2",
                       {WalksList ? "list" : "n > 0", braced(Path), Base});
  return Text +
         fill("if ($0)\n  $1$2", {WalksList ? "!list" : "n <= 0", Base, Path});
}

std::string LinearFunction::entry() {
  std::string Call = fill("$0($1", {Unit.Name, WalksList ? "upTo(n)" : "n"});
  for (size_t I = 0; I < Parameters.size(); ++I)
    Call += fill(", seed + $0", {C.Dice.number(0, 20)});
  return show(Call + ")");
}

std::string LinearFunction::write() {
  std::string List = WalksList ? "const Cell *list" : "long n";
  for (const std::string &Name : Parameters)
    List += ", long " + Name;
  return fill("$0$1($2) $3\n$4",
              {resultType(), Unit.Name, List, braced(body()), drive(entry())});
}

} // namespace unrecurse::fuzz
