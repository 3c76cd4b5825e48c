#include "Context.h"

namespace unrecurse::fuzz {

Context::Context(UnitContext &Unit, const Group &Plan)
    : Dice(Unit.Dice), Lang(Unit.Lang), Includes(Unit.Includes), Plan(Plan) {
  Names.open();
  if (Plan.UsesLinks)
    Names.forbidName("Frame");
  if (Plan.IsPure)
    return;
  // No local is ever called `cells`, so there is always something to lend.
  Names.declare(Variable::shared("cells", "cells[0]")).Outlives = true;
  for (const char *Name : {"frames", "total"})
    Names.declare(Variable::shared(Name, Name)).Outlives = true;
}

} // namespace unrecurse::fuzz
