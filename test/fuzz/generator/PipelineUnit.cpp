// A builder, a consumer, and a caller that hands the list of one to the other.

#include "ListSketch.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {
namespace {

class Pipeline : public ListSketch {
public:
  explicit Pipeline(UnitContext &Unit) : ListSketch(Unit, /*PurePercent=*/70) {}

  std::string write() {
    return fill("$0$1$2unsigned long use_$3(long n, long seed) $4\n$5",
                {builder(), appendFunction(), consumer(), Unit.Name,
                 braced(caller()),
                 drive(fill("note(\"result\", (long)use_$0(n, seed));\n",
                            {Unit.Name}))});
  }

private:
  std::string build(const std::string &Low, const std::string &High) const {
    return fill("build_$0($1, $2)", {Unit.Name, Low, High});
  }
  std::string consume(const std::string &List) const {
    return fill("$0($1)", {Unit.Name, List});
  }

  std::string builder() {
    std::string Rest = build("low + 1", "high");
    auto Step = [&] {
      std::string Skip = C.Dice.chance(20)
                             ? "if (low % 3 == 0)\n  return " + Rest + ";\n"
                             : "";
      return fill("$0$1return $2;\n",
                  {Skip, disturbance(),
                   cell(C.Dice.chance(50) ? "low" : stable(), Rest)});
    };
    std::string Body =
        fill("if (low > high)\n  return $0;\n$1",
             {C.Dice.chance(88) ? C.Lang.null() : cell("high", C.Lang.null()),
              with({Variable::constant("low", "low"),
                    Variable::constant("high", "high")},
                   Step)});
    return fill("Cell *$0 $1\n",
                {build("long low", "long high"), braced(Body)});
  }

  /// Combines the head $0 with the result $1 for the other cells.
  std::string combination() {
    return C.Dice.word({"$0 + $1", "$0 + $1", "1 + $1", "1 + $1", "$0 * $1",
                        "$0 ^ $1", "$0 + 3 * $1", "mix($0, $1 % 1009)"});
  }
  std::string head() { return peeking("list->head", "list->tail"); }
  /// Sometimes a consumer stops before the end of its list.
  std::string stop(const std::string &Result) {
    return C.Dice.chance(15)
               ? "if (list->head % 7 == 6)\n  return " + Result + ";\n"
               : "";
  }

  std::string recursiveConsumer() {
    std::string Step = combination();
    return fill("if (!list)\n  return $0;\n$1$2return $3;\n",
                {C.Dice.number(0, 1), stop("5"), disturbance(),
                 fill(Step, {head(), consume("list->tail")})});
  }

  std::string loopingConsumer() {
    std::string Step = combination();
    std::string Body = fill("$0$1sum = $2;\n", {stop("sum"), disturbance(),
                                                fill(Step, {head(), "sum"})});
    return fill("unsigned long sum = 1;\nfor (; list; list = list->tail) $0\n"
                "return sum;\n",
                {braced(Body)});
  }

  std::string consumer() {
    std::string Body = with({Variable::constant("list", "list->head")}, [&] {
      return C.Dice.chance(75) ? recursiveConsumer() : loopingConsumer();
    });
    return fill("unsigned long $0 $1\n",
                {consume("const Cell *list"), braced(Body)});
  }

  std::string appending() {
    std::string Lists = fill("Cell *a = $0;\nCell *b = $1;\n",
                             {build("1", "n"), build("seed", "seed + n % 3")});
    std::string Joined = append("a", "b");
    if (C.Dice.chance(50))
      return Lists + "return " + consume(Joined) + ";\n";
    return fill(
        "$0Cell *c = $1;\nnoteList($2);\nnoteList(b);\nreturn $3;\n",
        {Lists, build("2", "n % 4"), append(Joined, "c"), consume("a")});
  }

  std::string caller() {
    std::string Built =
        build(C.Dice.word({"seed", "seed", "seed", "tick(seed) % 3 + seed"}),
              "seed + n - 1");
    auto Named = [&] {
      // The list may have a second use, or be changed on its way.
      return fill("Cell *list = $0;\n$1return $2;\n",
                  {Built,
                   C.Dice.word({"", "", "noteList(list);\n",
                                "if (list)\n  list->head = 3;\n",
                                "note(\"built\", n);\n"}),
                   consume("list")});
    };
    return C.Dice.choose(
        {{4, [&] { return "return " + consume(Built) + ";\n"; }},
         {2, Named},
         {4, [&] { return appending(); }}});
  }
};

} // namespace

std::string pipelineUnit(UnitContext &Unit) { return Pipeline(Unit).write(); }

} // namespace unrecurse::fuzz
