// Writes that are not spelled as assignments, and addresses that are taken
// without `&`.

#include "Hazard.h"
#include "Text.h"
#include "llvm/ADT/ArrayRef.h"

namespace unrecurse::fuzz {

namespace {
/// An object, which stands for $0, and a way to change it.
struct Write {
  const char *Type;
  /// What follows the name in its declaration.
  const char *Initializer;
  const char *Statement;
  /// A number that the statement changes. It works on a const object.
  const char *Read;
  const char *Header = nullptr;
  const char *Declarations = "";
};

/// A way for the global `watched@` to get the address of `mine`.
struct Escape {
  const char *Statements;
  const char *Declarations = "";
  const char *Header = nullptr;
};
} // namespace

constexpr char Text[] = "typedef struct { char text[24]; } Text@;\n";

constexpr Write CWrites[] = {
    {"int", " = 1", "*(unsigned *)&$0 += 1u;\n", "$0"},
    {"long", " = 1", "*(unsigned char *)&$0 ^= (unsigned char)n;\n", "$0"},
    {"long", " = 1", "memcpy(&$0, &n, sizeof n);\n", "$0"},
    {"long", " = 1", "memset(&$0, (int)(n & 63), 1);\n", "$0"},
    {"long", " = 1", "sscanf(n % 2 ? \"3\" : \"8\", \"%ld\", &$0);\n", "$0"},
    {"long", " = 1", "__atomic_fetch_add(&$0, 1, __ATOMIC_RELAXED);\n", "$0"},
    {"long", " = 1", "(void)__builtin_add_overflow(n, 1L, &$0);\n", "$0"},
    {"unsigned", " = 1", "(void)rand_r(&$0);\n", "(long)($0 % 1009)"},
    {"Text@", " = {\"\"}", "snprintf($0.text, 24, \"%ld\", n);\n",
     "(long)$0.text[0]", nullptr, Text},
    {"Text@", " = {\"\"}", "strcpy($0.text, n % 2 ? \"a\" : \"bcd\");\n",
     "(long)strlen($0.text)", nullptr, Text},
};

constexpr Write CxxWrites[] = {
    {"Pair", " = {0, 1}",
     "std::tie($0.first, $0.second) = std::make_tuple(n, k);\n", "$0.first",
     "<tuple>"},
    {"long", " = 1", "std::get<0>(std::forward_as_tuple($0)) = n;\n", "$0",
     "<tuple>"},
    {"Pair", " = {0, 1}", "std::swap($0.first, $0.second);\n", "$0.first",
     "<utility>"},
    {"std::vector<bool>", "(4)", "$0[0] = n % 2 == 0;\n", "(long)$0[0]",
     "<vector>"},
    {"std::vector<bool>", "(4)", "$0.front().flip();\n", "(long)$0[0]",
     "<vector>"},
    {"std::vector<long>", "(2)", "*$0.begin() = n;\n", "$0[0]", "<vector>"},
    {"std::unique_ptr<long>", "(new long(1))", "*$0 = n;\n", "*$0", "<memory>"},
    {"long", " = 1", "Proxy@{&$0} = n;\n", "$0", nullptr,
     "struct Proxy@ {\n  long *target;\n"
     "  void operator=(long v) const { *target = v; }\n};\n"},
    {"Counter@", "", "$0.count();\n", "$0.calls", nullptr,
     "struct Counter@ {\n  mutable long calls = 0;\n"
     "  void count() const { ++calls; }\n};\n"},
};

constexpr Write HeavyWrites[] = {
    {"std::ostringstream", "", "$0 << n % 10;\n",
     "(long)$0.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::out)",
     "<sstream>"},
    {"long", " = 1", "std::istringstream(n % 2 ? \"3\" : \"8\") >> $0;\n", "$0",
     "<sstream>"},
    {"long", " = 1", "std::ref($0).get() = n;\n", "$0", "<functional>"},
    {"long", " = 1", "std::bind(put@, std::ref($0), n)();\n", "$0",
     "<functional>", "static void put@(long &to, long v) { to = v; }\n"},
    {"long", " = 1", "std::fill_n(&$0, 1, n);\n", "$0", "<algorithm>"},
};

constexpr char Watcher[] =
    "struct Watcher@ {\n"
    "  explicit Watcher@(long &target) { watched@ = &target; }\n};\n";

constexpr Escape CEscapes[] = {
    {"watch@(&mine);\n", "static void watch@(long *p) { watched@ = p; }\n"},
    {"watch@(&mine);\n",
     "static void watch@(const long *p) { watched@ = (long *)p; }\n"},
    {"watched@ = (long *)memset(&mine, 0, 1);\n"},
    {"watched@ = (long *)memmove(&mine, &n, sizeof n);\n"},
    {"long *address = &mine;\nmemcpy(&watched@, &address, sizeof address);\n"},
};

constexpr Escape CxxEscapes[] = {
    {"Watcher@{mine};\n", Watcher},
    {"std::make_shared<Watcher@>(mine);\n", Watcher, "<memory>"},
    {"std::allocate_shared<Watcher@>(std::allocator<Watcher@>(), mine);\n",
     Watcher, "<memory>"},
    {"std::vector<Watcher@>().emplace_back(mine);\n", Watcher, "<vector>"},
    {"watched@ = std::addressof(mine);\n", "", "<memory>"},
    {"watched@ = &std::get<0>(std::tie(mine));\n", "", "<tuple>"},
    {"[&] { watched@ = &mine; }();\n"},
    {"auto watch = [&mine] { return &mine; };\nwatched@ = watch();\n"},
    {"watched@ = Bound@{mine}.address();\n",
     "struct Bound@ {\n  long &target;\n"
     "  long *address() const { return &target; }\n};\n"},
    {"watch@(n % 2 ? mine : *watched@);\n",
     "static void watch@(long &target) { watched@ = &target; }\n"},
};

constexpr Escape HeavyEscapes[] = {
    {"watched@ = &std::ref(mine).get();\n", "", "<functional>"},
    {"std::bind(watch@, std::ref(mine))();\n",
     "static void watch@(long &target) { watched@ = &target; }\n",
     "<functional>"},
    {"std::function<void()>([&] { watched@ = &mine; })();\n", "",
     "<functional>"},
};

/// A row of one of the tables that suit the dialect, with its header included.
template <typename Row>
static Row pickRow(UnitContext &Unit, llvm::ArrayRef<Row> ForC,
                   llvm::ArrayRef<Row> ForCxx, llvm::ArrayRef<Row> Heavy) {
  llvm::ArrayRef<Row> Table = ForC;
  if (Unit.Lang.IsCxx && Unit.Dice.chance(75))
    Table = Unit.Lang.HasHeavyHeaders && Unit.Dice.chance(50) ? Heavy : ForCxx;
  Row Chosen = Table[Unit.Dice.below(Table.size())];
  if (Chosen.Header)
    Unit.Includes.insert(Chosen.Header);
  return Chosen;
}

/// The object is a global, or a parameter that may have a const alias.
static Hazard changedObject(UnitContext &Unit) {
  Random &Dice = Unit.Dice;
  auto Chosen = pickRow<Write>(Unit, CWrites, CxxWrites, HeavyWrites);
  Hazard H;
  H.Declarations = Chosen.Declarations;
  std::string Written = "state@";
  std::string Read = Written;
  if (Dice.chance(40)) {
    H.Declarations +=
        fill("static $0 state@$1;\n", {Chosen.Type, Chosen.Initializer});
  } else {
    bool IsReference = Unit.Lang.IsCxx && Dice.chance(70);
    std::string Type = Chosen.Type + std::string(IsReference ? " &" : " *");
    std::string First = IsReference ? "state" : "&state";
    H.Setup = fill("$0 state$1;\n", {Chosen.Type, Chosen.Initializer});
    H.pass(Type, "state", First);
    Read = Written = IsReference ? "state" : "(*state)";
    if (Dice.chance(60)) {
      H.pass("const " + Type, "view", First);
      Read = IsReference ? "view" : "(*view)";
    }
  }
  H.Before = fill(Chosen.Statement, {Written});
  H.Late = fill(Chosen.Read, {Read});
  if (Written == "state@" && Dice.chance(35)) {
    H.Declarations +=
        "static void touch@(long n, long k) " + braced(H.Before) + "\n";
    H.Before = "touch@(n, k);\n";
  } else if (Unit.Lang.IsCxx && Dice.chance(10)) {
    H.Before = "[&] " + braced(H.Before) + "();\n";
  }
  return H;
}

/// The written and the read pointer have different types.
static Hazard aliasOfOtherType(Random &Dice) {
  Hazard H;
  std::string Type = Dice.word({"unsigned", "unsigned char", "char"});
  H.Setup = "int counter = 0;\n";
  H.pass(Type + " *", "bits", "(" + Type + " *)&counter");
  H.pass("const int *", "counter", "&counter");
  H.Before = Dice.word({"*bits ^= 1;\n", "bits[0] = n & 63;\n"});
  H.Late = "(long)*counter";
  return H;
}

static Hazard memoryStream(Random &Dice) {
  Hazard H;
  H.Declarations = "static char *text@;\nstatic size_t length@;\n";
  H.Setup = "FILE *out = open_memstream(&text@, &length@);\n";
  H.pass("FILE *", "out", "out");
  H.Before = Dice.word({"fputc('x', out);\nfflush(out);\n",
                        "fprintf(out, \"%ld\", n);\nfflush(out);\n"});
  H.Late = "(long)length@";
  H.Finish = "fclose(out);\nfree(text@);\n";
  return H;
}

/// The order of the draws decides which level gets which number.
static Hazard randomDraw(UnitContext &Unit) {
  Random &Dice = Unit.Dice;
  Hazard H;
  std::string Draw;
  if (Unit.Lang.HasHeavyHeaders) {
    Unit.Includes.insert("<random>");
    H.Setup = "std::minstd_rand engine(7);\n";
    H.pass("std::minstd_rand &", "engine", "engine");
    Draw = Dice.word({"(long)(engine() % 1009)",
                      "std::uniform_int_distribution<long>(0, 999)(engine)"});
  } else if (Dice.chance(50)) {
    H.Setup = "unsigned engine = 7;\n";
    H.pass("unsigned *", "engine", "&engine");
    Draw = "rand_r(engine) % 1009L";
  } else {
    H.Setup = "srand(7);\n";
    Draw = "rand() % 1009L";
  }
  (Dice.chance(70) ? H.Early : H.Late) = Draw;
  return H;
}

Hazard hiddenWriteHazard(UnitContext &Unit) {
  Random &Dice = Unit.Dice;
  return Dice.choose<Hazard>({{10, [&] { return changedObject(Unit); }},
                              {1, [&] { return aliasOfOtherType(Dice); }},
                              {1, [&] { return memoryStream(Dice); }},
                              {Unit.Lang.HasHeavyHeaders ? 5U : 2U,
                               [&] { return randomDraw(Unit); }}});
}

/// Declares `mine`, and makes `watched@` point at it.
static void watchNumber(UnitContext &Unit, Hazard &H) {
  auto Chosen = pickRow<Escape>(Unit, CEscapes, CxxEscapes, HeavyEscapes);
  if (Unit.Lang.hasCxx(2014) && Unit.Dice.chance(12)) {
    Unit.Includes.insert("<memory>");
    Chosen = {"std::make_unique<Watcher@>(mine);\n", Watcher};
  }
  H.Declarations += Chosen.Declarations;
  if (Unit.Dice.chance(25))
    H.Parameters.push_back({"long ", "mine", "n", "seed"});
  else
    H.Before += "long mine = n;\n";
  H.Before += Chosen.Statements;
  H.Late = "mine";
}

/// The local is an object that gives away its own address.
static void watchObject(Random &Dice, Hazard &H) {
  using Way = std::pair<const char *, const char *>;
  auto [Members, Use] = Dice.pick<Way>(
      {{"long *self = &value;\n", "watched@ = mine.self;\n"},
       {"bool known = (watched@ = &value) != nullptr;\n", ""},
       {"Mine@() { watched@ = &value; }\n", ""},
       {"void attach() { watched@ = &value; }\n", "mine.attach();\n"},
       {"operator long *() { return &value; }\n", "watched@ = mine;\n"}});
  H.Declarations += "struct Mine@ " +
                    braced(std::string("long value = 3;\n") + Members) + ";\n";
  H.Before += std::string("Mine@ mine;\n") + Use;
  H.Late = "mine.value";
}

Hazard escapeHazard(UnitContext &Unit) {
  Random &Dice = Unit.Dice;
  Hazard H;
  H.Declarations = "static long *watched@;\n";
  H.Before = "*watched@ = mix(*watched@, n);\nk = mix(k, *watched@);\n";
  H.Base = "mix(k, *watched@)";
  H.AllowsOneCall = true;
  if (Dice.chance(40)) {
    H.Before += "long *outer = watched@;\n";
    H.After = "watched@ = outer;\n";
    H.AllowsOneCall = false;
  }
  if (Unit.Lang.IsCxx && Dice.chance(25))
    watchObject(Dice, H);
  else
    watchNumber(Unit, H);
  if (Dice.chance(30))
    H.Late.clear();
  H.Setup = "long first = seed;\nwatched@ = &first;\n";
  H.Finish = "watched@ = NULL;\nnote(\"first\", first);\n";
  return H;
}

} // namespace unrecurse::fuzz
