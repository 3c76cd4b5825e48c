// A construct that makes some rewrite wrong, apart from the function that it
// stands in. HazardUnit.cpp puts it into a function that tempts a cheap form.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_HAZARD_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_HAZARD_H

#include "Context.h"

namespace unrecurse::fuzz {

struct HazardParameter {
  /// Ends in a space, `*` or `&`.
  std::string Type;
  std::string Name;
  /// The arguments of the recursive call and of the driver's call.
  std::string Next;
  std::string First;
};

/// All text may use the parameters `n` and `k`, or in the driver `n` and
/// `seed`. An `@` becomes a suffix that makes a global name the unit's own.
struct Hazard {
  std::string Declarations;
  /// What stands before the result type: a template head or attributes.
  std::string Prefix;
  std::vector<HazardParameter> Parameters;

  /// Statements of the base case, and the number that it gives.
  std::string AtBase;
  std::string Base = "k";
  /// Statements before the call, and a number for the same place.
  std::string Before;
  std::string Early;
  /// The same after the call. In these statements, `RESULT` is a number that
  /// needs the finished result of the call.
  std::string After;
  std::string Late;
  /// The head of a statement whose block, run once, holds the call.
  std::string Enclosing;
  /// Statements for the other function of a group.
  std::string InPartner;

  /// The type of a list's cells, if it is not `Cell`; the making of one from a
  /// head $0 and a tail $1; and the function that traces and frees a list.
  std::string CellType;
  std::string MakeCell;
  std::string ShowList;

  /// The driver's statements before and after the call. There is one call for
  /// each pattern in `Entries`, in which it stands for $0.
  std::string Setup;
  std::string Finish;
  std::vector<std::string> Entries = {"$0"};

  /// A second call would find a dangling pointer that the first has left.
  bool AllowsOneCall = false;
  /// An argument is an object, so nothing may be evaluated beside or after the
  /// call in its full expression.
  bool IsolatesCall = false;
  /// Only some levels run `Before` and `After`, in a block of their own.
  bool IsOnOddLevels = false;
  /// A function is defined under both `#ifdef` and `#else`.
  bool HasTwoDefinitions = false;
  bool PrefersGroup = false;

  void pass(const std::string &Type, const std::string &Name,
            const std::string &First) {
    Parameters.push_back({Type, Name, Name, First});
  }
};

Hazard ownerHazard(UnitContext &Unit);
Hazard configurationHazard(UnitContext &Unit);
Hazard hiddenWriteHazard(UnitContext &Unit);
Hazard escapeHazard(UnitContext &Unit);
Hazard lookupHazard(UnitContext &Unit);
Hazard categoryHazard(UnitContext &Unit);
Hazard attributeHazard(UnitContext &Unit);
Hazard jumpHazard(UnitContext &Unit);

/// A unit whose function holds \p Held.
std::string hazardUnit(UnitContext &Unit, Hazard Held);

} // namespace unrecurse::fuzz

#endif
