#include "Sketch.h"
#include "Driver.h"
#include "Expressions.h"
#include "Statements.h"
#include "Text.h"

namespace unrecurse::fuzz {

static Group planSketch(UnitContext &Unit, unsigned PurePercent) {
  Group Plan;
  Plan.IsPure = Unit.Dice.chance(PurePercent);
  Plan.Throws = Unit.Lang.Exceptions && !Plan.IsPure && Unit.Dice.chance(50);
  return Plan;
}

Sketch::Sketch(UnitContext &Unit, unsigned PurePercent)
    : Unit(Unit), Plan(planSketch(Unit, PurePercent)), C(Unit, Plan) {
  Unit.GoesDeep = true;
}

std::string Sketch::stable() {
  return value(C, Access::Stable, C.Dice.below(2)).reduced();
}

std::string Sketch::ordered() {
  return value(C, C.widest(), C.Dice.below(2)).reduced();
}

std::string Sketch::disturbance() {
  if (Plan.IsPure || C.Dice.chance(55))
    return "";
  auto Throw = [&] {
    return fill("if ($0)\n  $1", {rareCondition(C), throwStatement(C)});
  };
  auto Guard = [&] {
    return fill("$0 guard$1{$2};\n", {C.Dice.word({"Scope", "Item"}),
                                      std::to_string(++GuardCount), stable()});
  };
  return C.Dice.choose({
      {5, [&] { return simpleStatement(C); }},
      {1, [&] { return configuredStatement(C.Dice); }},
      {when(Plan.Throws, 4), Throw},
      {when(C.Lang.IsCxx, 1), Guard},
  });
}

std::string Sketch::with(std::initializer_list<Variable> Numbers,
                         llvm::function_ref<std::string()> Write) {
  C.Names.open();
  for (const Variable &Number : Numbers)
    C.Names.declare(Number);
  std::string Text = Write();
  C.Names.close();
  return Text;
}

std::string Sketch::drive(const std::string &Statements) {
  return driver(Unit, attempt(Plan.Throws, Statements), DeepRun,
                /*IsTemplate=*/false);
}

} // namespace unrecurse::fuzz
