#include "Program.h"
#include "Context.h"
#include "Text.h"

namespace unrecurse::fuzz {

constexpr llvm::StringLiteral UnitMarker = "// unit ";

Program generateProgram(uint64_t Seed, Language Wanted,
                        llvm::ArrayRef<std::string> Kinds,
                        llvm::ArrayRef<unsigned> UnitNumbers) {
  Program Made;
  Made.Seed = Seed;
  Made.Kinds = Kinds;
  Made.Lang = Dialect::forSeed(Seed, Wanted);
  std::set<std::string> Includes = {"\"trace.h\""};
  std::string Units;
  std::string Main = "const char *wanted = argc > 1 ? argv[1] : NULL;\n";
  for (unsigned Number : UnitNumbers) {
    UnitContext Unit{Random(Seed, Number + 1), Made.Lang,
                     "f" + std::to_string(Number), Includes};
    const UnitKind &Kind = pickKind(Unit.Dice, Kinds);
    Units +=
        fill("\n$0$1\n\n$2", {UnitMarker.str(), Unit.Name, Kind.Write(Unit)});
    Main += fill("unit(wanted, \"$0\", run_$0);\n", {Unit.Name});
    Made.Units.push_back(Unit.Name);
    Made.KindOf[Unit.Name] = &Kind;
  }
  for (const std::string &Header : Includes)
    Made.Text += fill("#include $0\n", {Header});
  Made.Text += fill("$0\nint main(int argc, char **argv) $1\n",
                    {Units, braced(Main + "return 0;\n")});
  return Made;
}

Program withDistinctNodes(const Program &Whole) {
  std::vector<unsigned> Numbers;
  for (const std::string &Unit : Whole.Units)
    if (Whole.KindOf.at(Unit)->HasDistinctNodes)
      Numbers.push_back(*unitNumber(Unit));
  return generateProgram(Whole.Seed,
                         Whole.Lang.IsCxx ? Language::Cxx : Language::C,
                         Whole.Kinds, Numbers);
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
