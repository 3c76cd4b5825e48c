#include "Expressions.h"
#include "LinearFunction.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {

namespace {
class TailCaller : public LinearFunction {
public:
  explicit TailCaller(UnitContext &Unit)
      : LinearFunction(Unit),
        Type(C.Dice.word(
            {"long ", "long ", "bool ", C.hasEffects() ? "void " : "int "})) {}

private:
  std::string resultType() override { return Type; }

  std::string base() override {
    if (Type == "void ")
      return "";
    return Type == "bool " ? anyCondition(C) : ordered();
  }

  std::string step() override {
    if (Type != "bool " || C.Dice.chance(30))
      return recurse();
    // The last two only look like tail calls.
    std::string Pattern =
        C.Dice.word({"($0 && $1)", "($0 || $1)", "($0 && $1)", "($0 || $1)",
                     "($1 && $0)", "($0 || !$1)"});
    return fill(Pattern, {condition(C, C.widest(), 0).operand(), recurse()});
  }

  std::string stepInStatements() override {
    if (Type == "void ")
      return fill("$0;\n$1return;\n", {recurse(), disturbance()});
    if (C.hasEffects() && C.Dice.chance(20))
      return fill("$0;\nreturn $1;\n", {recurse(), base()});
    return fill("$0rest = $1;\n$2return rest;\n",
                {Type, recurse(), disturbance()});
  }

  std::string show(const std::string &Call) override {
    return Type == "void " ? Call + ";\n" : LinearFunction::show(Call);
  }

  std::string Type;
};
} // namespace

std::string tailCallUnit(UnitContext &Unit) { return TailCaller(Unit).write(); }

} // namespace unrecurse::fuzz
