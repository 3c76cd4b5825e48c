#include "Kinds.h"
#include "Units.h"
#include "llvm/ADT/STLExtras.h"

namespace unrecurse::fuzz {

static std::string functionUnit(UnitContext &Unit) {
  return generalUnit(Unit, 1);
}

static std::string cycleUnit(UnitContext &Unit) {
  return generalUnit(Unit, Unit.Dice.pick({2, 2, 2, 3, 3, 4, 5, 6}));
}

llvm::ArrayRef<UnitKind> unitKinds() {
  constexpr bool Distinct = true;
  static const UnitKind Kinds[] = {
      {"function", 10, functionUnit},
      {"cycle", 3, cycleUnit},
      {"tail-call", 2, tailCallUnit, Distinct},
      {"accumulator", 2, accumulatorUnit, Distinct},
      {"list", 3, listBuilderUnit, Distinct},
      {"tree", 2, treeBuilderUnit, Distinct},
      {"hole", 1, holeUnit, Distinct},
      {"free", 1, freeingUnit, Distinct},
      {"pipeline", 1, pipelineUnit, Distinct},
      {"destructor", 2, destructorUnit, !Distinct, /*MayBeDeclined=*/true},
  };
  return Kinds;
}

const UnitKind &pickKind(Random &Dice, llvm::ArrayRef<std::string> Wanted) {
  std::vector<const UnitKind *> Lots;
  for (const UnitKind &Kind : unitKinds())
    if (Wanted.empty() || llvm::is_contained(Wanted, Kind.Name))
      Lots.insert(Lots.end(), Kind.Weight, &Kind);
  return *Dice.pick(Lots);
}

} // namespace unrecurse::fuzz
