#include "LinearFunction.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {

namespace {
class Accumulator : public LinearFunction {
public:
  explicit Accumulator(UnitContext &Unit)
      : LinearFunction(Unit),
        Type(C.Dice.word({"long ", "long ", "long ", "int ", "unsigned ",
                          "unsigned long ", "unsigned char "})),
        EndsInZero(Type == "long " && C.Dice.chance(10)),
        Usual(EndsInZero ? "$0 * $1" : operation()) {}

private:
  /// Combines a term $0 with the result $1. A step at most doubles the result,
  /// for which only an int lacks the room.
  std::string operation() {
    bool MayDouble = Type != "int ";
    auto Extreme = [&] {
      if (!C.Lang.IsCxx)
        return C.Dice.word({"larger($0, $1)", "smaller($1, $0)"});
      C.Includes.insert("<algorithm>");
      return C.Dice.word({"std::max(0L + $0, $1)", "std::min<long>($1, $0)"});
    };
    return C.Dice.choose({
        {5, [&] { return C.Dice.word({"$0 + $1", "$1 + $0", "1 + $1 + $0"}); }},
        {2, [&] { return C.Dice.word({"$0 - $1", "$1 - $0"}); }},
        {3, [&] { return C.Dice.word({"$0 & $1", "$1 | $0", "$0 ^ $1"}); }},
        {when(MayDouble, 3),
         [&] {
           Unit.GoesDeep &= Type != "long ";
           return C.Dice.word(
               {"(1 + ($0 & 1)) * $1", "$0 + 2 * $1", "$1 * -2 - $0"});
         }},
        {when(Type == "long ", 3), Extreme},
        // Not associative.
        {1, [&] { return C.Dice.word({"$0 + $1 / 2", "($0 + $1) % 1009"}); }},
    });
  }

  std::string combine(const std::string &Term, const std::string &Rest) {
    bool IsUsual = EndsInZero || C.Dice.chance(85);
    bool IsName = Term.find(' ') == std::string::npos;
    return fill(IsUsual ? Usual : operation(),
                {IsName ? Term : "(" + Term + ")", Rest});
  }

  std::string resultType() override { return Type; }

  std::string base() override {
    if (EndsInZero)
      return "0";
    return Type.starts_with("unsigned") ? fill("($0) & 127", {ordered()})
                                        : ordered();
  }

  std::string step() override {
    if (C.Dice.chance(10))
      return fill("0L + $0", {recurse()});
    std::string Term = stable();
    return combine(Term, recurse());
  }

  std::string stepInStatements() override {
    auto TermFirst = [&] {
      return fill("long term = $0;\n$1return $2;\n",
                  {ordered(), disturbance(), combine("term", recurse())});
    };
    auto CallFirst = [&] {
      return fill("$0rest = $1;\n$2return $3;\n",
                  {Type, recurse(), disturbance(), combine(ordered(), "rest")});
    };
    auto Compound = [&] {
      return fill("long sum = $0;\nsum += $1;\n$2return sum;\n",
                  {ordered(), recurse(), disturbance()});
    };
    return C.Dice.choose({{3, TermFirst},
                          {3, CallFirst},
                          {when(!EndsInZero, 1), Compound},
                          {1, [&] { return "return " + recurse() + ";\n"; }}});
  }

  std::string Type;
  /// A product that stays zero as written, but overflows when regrouped.
  bool EndsInZero;
  std::string Usual;
};
} // namespace

std::string accumulatorUnit(UnitContext &Unit) {
  return Accumulator(Unit).write();
}

} // namespace unrecurse::fuzz
