#include "Dialect.h"
#include "Random.h"

namespace unrecurse::fuzz {

Dialect Dialect::forSeed(uint64_t Seed, Language Wanted) {
  Random Dice(Seed, 0);
  // Drawn even when unused, so that naming the language changes nothing else.
  bool DrewCxx = Dice.chance(75);
  Dialect Lang;
  Lang.IsCxx = Wanted == Language::Both ? DrewCxx : Wanted == Language::Cxx;
  Lang.Year = Lang.IsCxx ? Dice.pick({2011, 2014, 2017, 2017, 2020, 2020})
                         : Dice.pick({1999, 2011});
  Lang.Exceptions = Lang.IsCxx && Dice.chance(85);
  Lang.UsesGcc = Seed % 2 == 1;
  Lang.UsesSupportHeader = Dice.chance(30);
  return Lang;
}

std::string Dialect::compiler() const {
  if (UsesGcc)
    return IsCxx ? "g++" : "gcc";
  return IsCxx ? "clang++-22" : "clang-22";
}

std::vector<std::string> Dialect::flags() const {
  std::vector<std::string> Flags = {(IsCxx ? "-std=c++" : "-std=c") +
                                    std::to_string(Year % 100)};
  if (IsCxx && !Exceptions)
    Flags.emplace_back("-fno-exceptions");
  return Flags;
}

} // namespace unrecurse::fuzz
