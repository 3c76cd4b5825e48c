// The variables that generated code can name at the current place.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_SCOPES_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_SCOPES_H

#include "Random.h"
#include <list>

namespace unrecurse::fuzz {

/// What an expression may do, and so what may be unordered beside it.
enum class Access : uint8_t {
  Stable, ///< Reads only what no other expression can change.
  Reads,  ///< Also reads what a call may change.
  Effects ///< Also writes, traces or throws.
};

enum class Holds : uint8_t {
  Number,
  Sequence,
  Item,
  Token,
  Link,
  Closure,
  Other
};

struct Variable {
  std::string Name;
  /// An expression that gives a number; an lvalue if a writable number.
  std::string Read;
  Holds Kind = Holds::Number;
  Access Needs = Access::Stable;
  /// A number or sequence may be assigned; an object may be moved from.
  bool Writable = false;
  /// Lives on after the function returns.
  bool Outlives = false;
  /// A closure may change it, or a copy of it.
  bool Capturable = false;
  /// May not be shadowed.
  bool Reserved = false;
  bool Used = false;
  /// How to pass a link down.
  std::string Address = {};

  /// A number that no call can reach, so reading it commutes with any call.
  static Variable own(const std::string &Name);
  /// A number whose address may be passed down.
  static Variable shared(const std::string &Name, const std::string &Place);
  static Variable constant(const std::string &Name, const std::string &Read);
  static Variable object(const std::string &Name, Holds Kind, bool Owned);

  bool isAssignable() const { return Kind == Holds::Number && Writable; }
  bool isLendable() const { return isAssignable() && Needs != Access::Stable; }
};

class Scopes {
public:
  using Filter = llvm::function_ref<bool(const Variable &)>;

  void open() { Levels.emplace_back(); }
  /// Ends the innermost scope and gives the reads of what it never used.
  std::vector<std::string> close();

  Variable &declare(Variable New);
  /// A name for the innermost scope, often one that shadows another. The outer
  /// meaning is hidden at once, since an initialiser cannot refer to it.
  std::string claimName(Random &Dice, bool MayShadow = true);
  void forbidName(const std::string &Name) { Forbidden = Name; }

  bool has(Filter Wanted) { return !visible(Wanted).empty(); }
  /// Picks a visible variable, which must exist.
  Variable &pick(Random &Dice, Filter Wanted);
  /// Like pick, and records that the program reads it.
  Variable &use(Random &Dice, Filter Wanted);

private:
  struct Level {
    std::list<Variable> Variables;
    std::vector<std::string> Names;
  };

  std::vector<Variable *> visible(Filter Wanted);
  bool isAvailable(const std::string &Name, bool MayShadow) const;

  std::list<Level> Levels;
  std::string Forbidden;
  unsigned Numbered = 0;
};

} // namespace unrecurse::fuzz

#endif
