#include "Dialect.h"
#include "Random.h"
#include <algorithm>

namespace unrecurse::fuzz {

static void configure(Random &Dice, Dialect &Lang) {
  Lang.Built = {Lang.Year, Dice.chance(50), Dice.chance(50), Dice.chance(50)};
  Lang.Other = {Lang.Year, !Lang.Built.Traces, !Lang.Built.Asserts,
                !Lang.Built.HasSimd};
  if (Dice.chance(50))
    return;
  unsigned Newer = Lang.IsCxx ? Dice.pick({2017U, 2020U}) : 2011;
  // The harder way is a rewrite in the newer standard that the older must take.
  (Dice.chance(70) ? Lang.Other : Lang.Built).Year = std::max(Lang.Year, Newer);
}

static std::vector<std::string> pickWarnings(Random &Dice, bool IsCxx) {
  std::vector<std::string> All = {
      "-Wshadow",    "-Wswitch-default", "-Wswitch-enum", "-Wconversion",
      "-Wcast-qual", "-Wpedantic",       "-Wundef",       "-Wsign-conversion"};
  if (IsCxx)
    All.insert(All.end(), {"-Weffc++", "-Wold-style-cast", "-Wextra-semi",
                           "-Wzero-as-null-pointer-constant"});
  else
    All.insert(All.end(),
               {"-Wc++-compat", "-Wstrict-prototypes", "-Wmissing-prototypes"});
  std::vector<std::string> Chosen;
  for (const std::string &Flag : All)
    if (Dice.chance(40))
      Chosen.push_back(Flag);
  return Chosen;
}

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
  Lang.HasHeavyHeaders = Lang.IsCxx && Dice.chance(15);
  Lang.HasJumps = Dice.chance(25);
  configure(Dice, Lang);
  Lang.StrictWarnings = pickWarnings(Dice, Lang.IsCxx);
  return Lang;
}

std::string Dialect::compiler() const {
  if (UsesGcc)
    return IsCxx ? "g++" : "gcc";
  return IsCxx ? "clang++-22" : "clang-22";
}

std::vector<std::string> Dialect::flags(const Configuration &Config) const {
  std::vector<std::string> Flags = {(IsCxx ? "-std=c++" : "-std=c") +
                                    std::to_string(Config.Year % 100)};
  if (IsCxx && !Exceptions)
    Flags.emplace_back("-fno-exceptions");
  if (Config.Traces)
    Flags.emplace_back("-DTRACE");
  if (!Config.Asserts)
    Flags.emplace_back("-DNDEBUG");
  if (Config.HasSimd)
    Flags.emplace_back("-fopenmp-simd");
  return Flags;
}

} // namespace unrecurse::fuzz
