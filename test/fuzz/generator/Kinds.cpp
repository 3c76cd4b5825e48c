#include "Kinds.h"
#include "Hazard.h"
#include "Units.h"
#include "llvm/ADT/STLExtras.h"

namespace unrecurse::fuzz {

static std::string functionUnit(UnitContext &Unit) {
  return generalUnit(Unit, 1);
}

static std::string cycleUnit(UnitContext &Unit) {
  return generalUnit(Unit, Unit.Dice.pick({2, 2, 2, 3, 3, 4, 5, 6}));
}

template <Hazard (*Make)(UnitContext &)>
static std::string unitWith(UnitContext &Unit) {
  return hazardUnit(Unit, Make(Unit));
}

llvm::ArrayRef<UnitKind> unitKinds() {
  constexpr bool Distinct = true;
  constexpr bool Apart = true;
  static const UnitKind Kinds[] = {
      {"function", 7, functionUnit},
      {"cycle", 2, cycleUnit},
      {"tail-call", 2, tailCallUnit, Distinct},
      {"accumulator", 2, accumulatorUnit, Distinct},
      {"list", 3, listBuilderUnit, Distinct},
      {"tree", 2, treeBuilderUnit, Distinct},
      {"hole", 1, holeUnit, Distinct},
      {"free", 1, freeingUnit, Distinct},
      {"pipeline", 1, pipelineUnit, Distinct},
      {.Name = "walk",
       .Weight = 5,
       .Write = walkUnit,
       .SparesDestructors = true},
      {.Name = "builder",
       .Weight = 5,
       .Write = builderUnit,
       .SparesDestructors = true},
      {"destructor", 2, destructorUnit, !Distinct, Apart},
      {"owner", 4, unitWith<ownerHazard>},
      {"hidden-write", 3, unitWith<hiddenWriteHazard>, Distinct},
      {"escape", 2, unitWith<escapeHazard>},
      {"configuration", 5, unitWith<configurationHazard>, Distinct, Apart},
      {"lookup", 1, unitWith<lookupHazard>, !Distinct, Apart},
      {"category", 1, unitWith<categoryHazard>, !Distinct, Apart},
      {"attribute", 2, unitWith<attributeHazard>, !Distinct, Apart},
      {"longjmp", 4, unitWith<jumpHazard>, !Distinct, Apart,
       /*UsesLongjmp=*/true},
      {"hidden-cycle", 1, hiddenCycleUnit, !Distinct, Apart},
  };
  return Kinds;
}

const UnitKind &pickKind(Random &Dice, const Dialect &Lang,
                         llvm::ArrayRef<std::string> Wanted) {
  std::vector<const UnitKind *> Lots;
  for (const UnitKind &Kind : unitKinds())
    if (Wanted.empty() ? Lang.HasJumps || !Kind.UsesLongjmp
                       : llvm::is_contained(Wanted, Kind.Name))
      Lots.insert(Lots.end(), Kind.Weight, &Kind);
  return *Dice.pick(Lots);
}

} // namespace unrecurse::fuzz
