// The kinds of unit that a program is made of. A unit is one recursive function
// or group, the helpers that only it uses, and a function `run_NAME` that
// exercises it.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_UNITS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_UNITS_H

#include "Context.h"

namespace unrecurse::fuzz {

/// \p Size functions in one cycle, with bodies from the whole grammar.
std::string generalUnit(UnitContext &Unit, unsigned Size);

/// Functions that fit one of the loop forms, or narrowly miss it.
std::string tailCallUnit(UnitContext &Unit);
std::string accumulatorUnit(UnitContext &Unit);
std::string listBuilderUnit(UnitContext &Unit);

/// The same for the forms that work in the links of a structure.
std::string treeBuilderUnit(UnitContext &Unit);
std::string holeUnit(UnitContext &Unit);
std::string freeingUnit(UnitContext &Unit);

/// Everyday functions over trees and lists, in many spellings. Half of them
/// have one construct that makes a plain loop wrong.
std::string walkUnit(UnitContext &Unit);
std::string builderUnit(UnitContext &Unit);

/// A list that is built only to be consumed, or nearly so.
std::string pipelineUnit(UnitContext &Unit);

/// A class whose destructor is recursive. In C, a function that frees.
std::string destructorUnit(UnitContext &Unit);

/// A cycle through a library or a function pointer, or a destructor whose loop
/// only looks as if it bounded the depth.
std::string hiddenCycleUnit(UnitContext &Unit);

} // namespace unrecurse::fuzz

#endif
