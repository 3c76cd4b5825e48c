// Declarations whose meaning depends on where they stand: in which scope, in
// which instantiation, or in which function.

#include "Hazard.h"
#include "Text.h"
#include "llvm/ADT/ArrayRef.h"

namespace unrecurse::fuzz {

namespace {
/// A number whose value an inner declaration changes.
struct Hiding {
  const char *Outer;
  const char *Inner;
  const char *Use;
};

/// Statements before the call, and a number that depends on them.
struct Marking {
  const char *Before;
  const char *Late;
  const char *Declarations = "";
};
} // namespace

constexpr char Word[] = "typedef unsigned char Word@;\n";
constexpr char AsWord[] = "(long)(Word@)(n * 100 + 300)";
constexpr char Constant[] = "enum { unit@ = 12 };\n";
constexpr char Functions[] = "namespace other@ {\n"
                             "static long unit@(long) { return 100; }\n}\n"
                             "static long unit@(int) { return 12; }\n";

constexpr Hiding CHidings[] = {
    {Word, "typedef unsigned short Word@;\n", AsWord},
    {Word, "unsigned short digit = 0;\ntypedef __typeof__(digit) Word@;\n",
     AsWord},
    {Constant, "enum { unit@ = 100 };\n", "(long)unit@"},
    {Constant, "static const long unit@ = 100;\n", "(long)unit@"},
    {Constant, "long unit@ = n;\n", "(long)unit@"},
    {Constant, "char bytes[5] = {0};\nenum { unit@ = sizeof bytes };\n",
     "(long)unit@"},
    {"static long count@ = 12;\n", "static long count@ = 100;\n++count@;\n",
     "count@"},
    {"struct Box@ { char bytes[3]; };\n", "struct Box@ { char bytes[9]; };\n",
     "(long)sizeof(struct Box@)"},
};

constexpr Hiding CxxHidings[] = {
    {Word, "using Word@ = unsigned short;\n", AsWord},
    {Word, "unsigned short digit = 0;\nusing Word@ = decltype(digit);\n",
     AsWord},
    {Constant, "constexpr long unit@ = 100;\n", "(long)unit@"},
    {Functions, "using other@::unit@;\n", "unit@(1L)"},
    {Functions, "using namespace other@;\n", "unit@(1L)"},
    {Functions, "auto unit@ = [](long v) { return v; };\n", "unit@(1L)"},
    {"namespace first@ { enum { unit = 12 }; }\n"
     "namespace second@ { enum { unit = 100 }; }\n",
     "namespace first@ = second@;\n", "(long)first@::unit"},
};

constexpr char Misalignment[] = "(long)((size_t)&line % 64)";

constexpr Marking CMarkings[] = {
    {"note(__func__, n);\n", ""},
    {"const char *name = __func__;\n", "(long)strlen(name)"},
    {"", "(long)sizeof __func__"},
    {"NOTE_PLACE(n);\n", ""},
    {"long line __attribute__((aligned(64))) = n;\n", Misalignment},
    {"Line@ line = {n};\n", Misalignment,
     "typedef struct __attribute__((aligned(64))) { long value; } Line@;\n"},
    {"long spare __attribute__((unused)) = tick(n);\n", ""},
    {"long held __attribute__((cleanup(close@))) = n;\n", "",
     "static void close@(long *held) { note(\"close\", *held); }\n"},
    {"volatile long kept = n;\n", "kept + 0"},
};

constexpr char Caller[] =
    "static long caller@(const char *name = __builtin_FUNCTION()) {\n"
    "  return (long)strlen(name);\n}\n";

constexpr Marking CxxMarkings[] = {
    {"", "caller@()", Caller},
    {"note(\"caller\", caller@());\n", "", Caller},
    {"note(__builtin_FUNCTION(), n);\n", ""},
    {"", "(long)strlen(__PRETTY_FUNCTION__)"},
    {"alignas(64) long line = n;\n", Misalignment},
    {"Line@ line{n};\n", Misalignment,
     "struct alignas(64) Line@ { long value; };\n"},
    {"[[gnu::unused]] long spare = tick(n);\n", ""},
    {"const Handle@ handle{n};\nconst Handle@ &same = handle;\n", "same.id",
     "struct Handle@ {\n  long id;\n  void operator&() const = delete;\n};\n"},
};

template <typename Row>
static Row pickRow(UnitContext &Unit, llvm::ArrayRef<Row> ForC,
                   llvm::ArrayRef<Row> ForCxx) {
  llvm::ArrayRef<Row> Table =
      Unit.Lang.IsCxx && Unit.Dice.chance(55) ? ForCxx : ForC;
  return Table[Unit.Dice.below(Table.size())];
}

Hazard lookupHazard(UnitContext &Unit) {
  auto Chosen = pickRow<Hiding>(Unit, CHidings, CxxHidings);
  std::string Use = fill("k = mix(k, $0);\n", {Chosen.Use});
  Hazard H;
  H.Declarations = Chosen.Outer;
  H.Before = (Unit.Dice.chance(60) ? Use : "") + Chosen.Inner + Use;
  H.Base = fill("mix(k, $0)", {Chosen.Use});
  if (Unit.Dice.chance(75))
    H.Late = Chosen.Use;
  H.IsOnOddLevels = Unit.Dice.chance(40);
  return H;
}

/// Its `get` gives a reference in `Stored@`, and a value in `Computed@`.
constexpr char Sources[] = R"(struct Bag@ {
  Item item;
  long value;
  long *begin() { return &value; }
  long *end() { return &value + 1; }
};
struct Stored@ {
  Bag@ bag{Item(1), 1};
  Bag@ &get(long) { return bag; }
};
struct Computed@ {
  Bag@ bag{Item(2), 2};
  Bag@ get(long n) { return Bag@{Item(n), n}; }
};
)";

static void holdSource(UnitContext &Unit, Hazard &H) {
  Random &Dice = Unit.Dice;
  std::string Place = "held.value";
  if (Dice.chance(45)) {
    H.Enclosing = fill("for ($0each : source.get(n))",
                       {Dice.word({"long &", "auto &&"})});
    Place = "each";
  } else {
    std::string Type = Dice.word({"auto &&", "decltype(source.get(n)) "});
    if (Unit.Lang.hasCxx(2014) && Dice.chance(25))
      Type = "decltype(auto) ";
    H.Before =
        fill("$0held = $1;\n",
             {Type, Dice.word({"source.get(n)", "source.get(n)",
                               "n % 2 ? source.get(n) : source.get(k)"})});
  }
  (Dice.chance(50) ? H.Before : H.After) += fill("$0 = mix($0, n);\n", {Place});
  if (Dice.chance(70))
    H.Late = Place;
}

Hazard categoryHazard(UnitContext &Unit) {
  if (!Unit.Lang.IsCxx)
    return lookupHazard(Unit);
  Hazard H;
  H.Declarations = Sources;
  H.Prefix = "template <typename Source>\n";
  H.pass("Source &", "source", "source");
  holdSource(Unit, H);
  auto Entry = [](const char *Type) {
    return braced(Type + std::string(" source;\n$0note(\"bag\", "
                                     "source.bag.value);\n")) +
           "\n";
  };
  H.Entries = {Entry("Stored@"), Entry("Computed@")};
  if (Unit.Dice.chance(50))
    std::swap(H.Entries[0], H.Entries[1]);
  // The tool then sees only one of the instantiations.
  if (Unit.Dice.chance(35))
    H.Entries = {"#ifdef TRACE\n" + H.Entries[0] + "#else\n" + H.Entries[1] +
                 "#endif\n"};
  return H;
}

Hazard attributeHazard(UnitContext &Unit) {
  Hazard H;
  H.PrefersGroup = true;
#ifdef __x86_64__
  if (Unit.Dice.chance(10)) {
    H.Prefix = "__attribute__((target(\"sse4.2\"))) ";
    H.Late = "(long)(__builtin_ia32_crc32si(1u, (unsigned)n) % 1009)";
    return H;
  }
#endif
  auto Chosen = pickRow<Marking>(Unit, CMarkings, CxxMarkings);
  H.Declarations = Chosen.Declarations;
  H.Before = Chosen.Before;
  H.Late = Chosen.Late;
  H.Prefix = Unit.Dice.word({"", "", "static ", "__attribute__((noinline)) ",
                             "__attribute__((cold)) "});
  if (Unit.Dice.chance(25))
    H.InPartner = "note(__func__, n);\n";
  return H;
}

} // namespace unrecurse::fuzz
