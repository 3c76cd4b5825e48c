#include "Links.h"
#include "Text.h"

namespace unrecurse::fuzz {

Names linkNames(unsigned Arity) {
  if (Arity == 1)
    return {"next"};
  return Arity == 2 ? Names{"left", "right"} : Names{"left", "middle", "right"};
}

Names perhapsShuffled(Random &Dice, Names Items) {
  if (Dice.chance(35))
    for (size_t Left = Items.size(); Left > 1; --Left)
      std::swap(Items[Left - 1], Items[Dice.below(Left)]);
  return Items;
}

std::string forEach(const Names &Items, const std::string &Pattern) {
  std::string Text;
  for (const std::string &Item : Items)
    Text += fill(Pattern, {Item});
  return Text;
}

std::string growForest(const std::string &Pointer, const std::string &Create,
                       const Names &Adoptions, const std::string &Finished) {
  std::string Step = Create;
  for (size_t Slot = 0; Slot < Adoptions.size(); ++Slot)
    Step += fill("if (count > 0 && adopts(i, seed, $0, $1))\n  $2;\n",
                 {std::to_string(Slot), std::to_string(Adoptions.size()),
                  Adoptions[Slot]});
  return fill("$0roots[64];\nlong count = 0;\n"
              "for (long i = 0; i < n; ++i) $1\n",
              {Pointer, braced(Step + "roots[count++] = " + Finished + ";\n")});
}

} // namespace unrecurse::fuzz
