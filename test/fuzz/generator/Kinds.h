// The table of the kinds of unit: how common each is, and how it may be tested.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_KINDS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_KINDS_H

#include "Random.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace unrecurse::fuzz {

struct Dialect;
struct UnitContext;

struct UnitKind {
  llvm::StringRef Name;
  unsigned Weight;
  std::string (*Write)(UnitContext &);
  /// No call reaches a node twice, so `--assume=distinct-nodes` is true.
  bool HasDistinctNodes = false;
  /// For many of these, no rewrite is right.
  bool MayBeDeclined = false;
  bool UsesLongjmp = false;
  /// The destructors of its nodes are not under test: it may be right to
  /// decline them, and the deep run does not call them.
  bool SparesDestructors = false;
};

llvm::ArrayRef<UnitKind> unitKinds();

/// One of the kinds named in \p Wanted, or of all if that is empty.
const UnitKind &pickKind(Random &Dice, const Dialect &Lang,
                         llvm::ArrayRef<std::string> Wanted);

} // namespace unrecurse::fuzz

#endif
