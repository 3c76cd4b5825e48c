// A function that gives the result of its call to a function with a hole: one
// that only passes a parameter along into its own result.

#include "ListSketch.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {
namespace {

class HoleFiller : public ListSketch {
public:
  explicit HoleFiller(UnitContext &Unit)
      : ListSketch(Unit, /*PurePercent=*/50) {}

  std::string write() {
    return C.Dice.choose({{2, [&] { return flatten(); }},
                          {2, [&] { return flattenTree(); }},
                          {1, [&] { return mirror(); }}});
  }

private:
  std::string recurse(const std::string &Input, const std::string &End) const {
    return fill("$0($1, $2)", {Unit.Name, Input, End});
  }

  /// Returns `Outer(Inner)`, in one statement or in two.
  std::string nest(const std::string &Inner,
                   llvm::function_ref<std::string(const std::string &)> Outer) {
    if (C.Dice.chance(70))
      return fill("$0return $1;\n", {disturbance(), Outer(Inner)});
    return fill("$0Cell *rest = $1;\n$2return $3;\n",
                {disturbance(), Inner, disturbance(), Outer("rest")});
  }

  /// The function over `from` and `end`, and its driver.
  std::string define(const std::string &Type, const std::string &Step,
                     const std::string &Input) {
    std::string Base =
        C.Dice.chance(88) ? "end" : cell(peeking("0", "end"), "end");
    std::string End =
        C.Dice.chance(50) ? C.Lang.null() : cell("seed", C.Lang.null());
    return fill(
        "Cell *$0 $1\n$2",
        {recurse("const " + Type + " *from", "Cell *end"),
         braced("if (!from)\n  return " + Base + ";\n" + Step),
         drive("(void)seed;\nnoteList(" + recurse(Input, End) + ");\n")});
  }

  std::string flatten() {
    std::string Helper = appendFunction();
    auto Once = [&](const std::string &Rest) {
      return append("from->cells", Rest);
    };
    auto Outer = [&](const std::string &Rest) {
      return C.Dice.choose({
          {8, [&] { return Once(Rest); }},
          {2, [&] { return cell("1", Once(Rest)); }},
          {2, [&] { return Once(cell("0", Rest)); }},
          // The result of the call is not in the place of the hole.
          {1,
           [&] {
             Unit.GoesDeep = false;
             return append(Rest, "end");
           }},
      });
    };
    std::string Inner = recurse("from->below", "end");
    return Helper + define("Row", nest(Inner, Outer), "rowsOf(n, seed)");
  }

  std::string flattenTree() {
    bool Flips = C.Dice.chance(25);
    unsigned KeyPlace = C.Dice.below(3);
    auto Keyed = [&](unsigned Place, const std::string &List) {
      return Place == KeyPlace ? cell(peeking(stable(), "end"), List) : List;
    };
    auto Outer = [&](const std::string &Rest) {
      return Keyed(
          0, recurse(Flips ? "from->right" : "from->left", Keyed(1, Rest)));
    };
    std::string Step = with({Variable::constant("from", "from->key")}, [&] {
      return nest(
          recurse(Flips ? "from->left" : "from->right", Keyed(2, "end")),
          Outer);
    });
    return define("Tree", Step, "treeOf(n, seed, 2)");
  }

  std::string mirror() {
    auto Keyed = [&](const std::string &List) {
      return cell(peeking(stable(), "end"), List);
    };
    std::string Step = with({Variable::constant("from", "from->head")}, [&] {
      return nest(recurse("from->tail", Keyed("end")), Keyed);
    });
    return define("Cell", Step, "upTo(n)");
  }
};

} // namespace

std::string holeUnit(UnitContext &Unit) { return HoleFiller(Unit).write(); }

} // namespace unrecurse::fuzz
