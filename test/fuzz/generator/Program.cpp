#include "Program.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {

constexpr llvm::StringLiteral UnitMarker = "// unit ";

static std::string anyUnit(UnitContext &Unit) {
  return Unit.Dice.choose({
      {10, [&] { return generalUnit(Unit, 1); }},
      {3,
       [&] {
         return generalUnit(Unit, Unit.Dice.pick({2, 2, 2, 3, 3, 4, 5, 6}));
       }},
      {2, [&] { return tailCallUnit(Unit); }},
      {2, [&] { return accumulatorUnit(Unit); }},
      {3, [&] { return listBuilderUnit(Unit); }},
  });
}

Program generateProgram(uint64_t Seed, Language Wanted,
                        llvm::ArrayRef<unsigned> UnitNumbers) {
  Program Made;
  Made.Seed = Seed;
  Made.Lang = Dialect::forSeed(Seed, Wanted);
  std::set<std::string> Includes = {"\"trace.h\""};
  std::string Units;
  std::string Main = "const char *wanted = argc > 1 ? argv[1] : NULL;\n";
  for (unsigned Number : UnitNumbers) {
    UnitContext Unit{Random(Seed, Number + 1), Made.Lang,
                     "f" + std::to_string(Number), Includes};
    Units += fill("\n$0$1\n\n$2", {UnitMarker.str(), Unit.Name, anyUnit(Unit)});
    Main += fill("unit(wanted, \"$0\", run_$0);\n", {Unit.Name});
    Made.Units.push_back(Unit.Name);
  }
  for (const std::string &Header : Includes)
    Made.Text += fill("#include $0\n", {Header});
  Made.Text += fill("$0\nint main(int argc, char **argv) $1\n",
                    {Units, braced(Main + "return 0;\n")});
  return Made;
}

std::optional<unsigned> unitNumber(llvm::StringRef Name) {
  unsigned Number = 0;
  if (!Name.consume_front("f") || Name.consumeInteger(10, Number) ||
      Name.size() > 1)
    return std::nullopt;
  return Number;
}

std::string unitAtLine(llvm::StringRef Text, unsigned Line) {
  llvm::StringRef Unit;
  for (; Line > 0 && !Text.empty(); --Line) {
    auto [Current, Rest] = Text.split('\n');
    if (Current.consume_front(UnitMarker))
      Unit = Current;
    Text = Rest;
  }
  return Unit.str();
}

} // namespace unrecurse::fuzz
