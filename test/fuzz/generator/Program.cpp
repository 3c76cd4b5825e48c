#include "Program.h"
#include "Context.h"
#include "Text.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::fuzz {

constexpr llvm::StringLiteral UnitMarker = "// unit ";

static bool isConfigurable(llvm::StringRef Text) {
  return llvm::any_of(
      std::vector{"TRACE", "NDEBUG", "LOG", "assert(", "#pragma omp"},
      [&](const char *Word) { return Text.contains(Word); });
}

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
    const UnitKind &Kind = pickKind(Unit.Dice, Made.Lang, Kinds);
    std::string Text = Kind.Write(Unit);
    if (isConfigurable(Text))
      Made.Configurable.insert(Unit.Name);
    Units += fill("\n$0$1\n\n$2", {UnitMarker.str(), Unit.Name, Text});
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

Program partOf(const Program &Whole,
               llvm::function_ref<bool(const std::string &Unit)> Wanted) {
  std::vector<unsigned> Numbers;
  for (const std::string &Unit : Whole.Units)
    if (Wanted(Unit))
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

UnitIndex::UnitIndex(llvm::StringRef Text) : UnitByLine(1) {
  llvm::StringRef Unit;
  int SupportDepth = 0;
  for (llvm::StringRef Line : llvm::split(Text, '\n')) {
    if (SupportDepth > 0)
      SupportDepth += Line.starts_with("#if") - Line.starts_with("#endif");
    else if (Line.starts_with("#ifndef UNRECURSE_"))
      SupportDepth = 1;
    else if (Line.consume_front(UnitMarker))
      Unit = Line;
    UnitByLine.emplace_back(SupportDepth > 0 ? "" : Unit);
  }
}

std::string UnitIndex::unitAt(unsigned Line) const {
  return Line < UnitByLine.size() ? UnitByLine[Line] : "";
}

} // namespace unrecurse::fuzz
