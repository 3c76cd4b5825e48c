// Code that only some configurations compile.

#include "Hazard.h"
#include "Statements.h"
#include "Text.h"

namespace unrecurse::fuzz {

static void besideCall(UnitContext &Unit, Hazard &H) {
  Random &Dice = Unit.Dice;
  bool IsAfter = Dice.chance(75);
  if (!IsAfter || Dice.chance(30))
    H.Before = Dice.chance(50) ? configuredRead(Dice, Dice.word({"n", "k"}))
                               : configuredWrite(Dice, "k");
  if (IsAfter)
    H.After =
        configuredRead(Dice, Dice.word({"n", "k", "RESULT", "RESULT", "7"}));
}

/// A variable that only the other configuration changes, or needs afterwards.
static void variable(UnitContext &Unit, Hazard &H) {
  Random &Dice = Unit.Dice;
  unsigned Place = Dice.below(4);
  std::string Name = Place == 0 ? "level@" : "level";
  if (Place == 0)
    H.Declarations = "static long level@;\n";
  else if (Place == 1)
    H.Before = "long level = mix(k, n);\n";
  else
    H.pass("long ", "level", "seed");
  if (Dice.chance(65)) {
    H.Before += configuredWrite(Dice, Name);
    H.Late = Name;
  } else if (Dice.chance(60)) {
    H.After = configuredRead(Dice, Name);
  } else {
    H.Before += "assert(" + Name + " > -2000);\n";
  }
}

static void declaration(UnitContext &Unit, Hazard &H) {
  Random &Dice = Unit.Dice;
  if (Unit.Lang.IsCxx && Dice.chance(60)) {
    H.Before = Dice.chance(50) ? "LOG_SCOPE(n);\n"
                               : conditionally(Dice, "Scope guard(n);\n");
    return;
  }
  H.Before = "#ifdef TRACE\nlong saved = mix(n, k);\n#endif\n";
  H.After = Dice.word({"#ifdef TRACE\nnote(\"saved\", saved);\n#endif\n",
                       "LOG(saved);\n", "IF_TRACE(note(\"saved\", saved);)\n"});
}

/// A helper that has no effect in one configuration.
static void inHelper(UnitContext &Unit, Hazard &H) {
  Random &Dice = Unit.Dice;
  H.Declarations =
      fill("static long calls@;\nstatic long weight@(long v) $0\n",
           {braced((Dice.chance(60) ? configuredRead(Dice, "v")
                                    : configuredWrite(Dice, "calls@")) +
                   "return mix(v, calls@);\n")});
  (Dice.chance(65) ? H.Late : H.Early) = "weight@(n)";
}

static void inDestructor(UnitContext &Unit, Hazard &H) {
  H.Declarations =
      fill("struct Watch@ {\n  long id;\n$0};\n",
           {indent("~Watch@() " + braced(configuredRead(Unit.Dice, "id")))});
  H.Before = "Watch@ watch{n};\n";
}

/// The maker of a cell looks at the finished tail in one configuration.
static void inCellMaker(UnitContext &Unit, Hazard &H) {
  std::string Check = configuredRead(Unit.Dice, "(rest ? rest->head : -1)");
  if (Unit.Lang.IsCxx && Unit.Dice.chance(60)) {
    H.Declarations = fill(
        "struct Link@ {\n  long head;\n  Link@ *tail;\n$0};\n",
        {indent("Link@(long value, Link@ *rest) : head(value), tail(rest) " +
                braced(Check))});
    H.CellType = "Link@";
    H.MakeCell = "new Link@($0, $1)";
    H.ShowList = "show";
    return;
  }
  H.Declarations =
      fill("static Cell *link@(long value, Cell *rest) $0\n",
           {braced(Check + "Cell *made = (Cell *)malloc(sizeof *made);\n"
                           "made->head = value;\nmade->tail = rest;\n"
                           "return made;\n")});
  H.MakeCell = "link@($0, $1)";
  H.ShowList = "showAndFree";
}

static void simdLoop(UnitContext &Unit, Hazard &H) {
  H.Before = fill("long sum = 0;\n#pragma omp simd reduction(+ : sum)$0\n"
                  "for (int i = 0; i < 4; ++i)\n  sum += i * n;\n",
                  {Unit.Dice.word({"", " safelen(4)"})});
  if (Unit.Lang.IsCxx && Unit.Dice.chance(50))
    H.Before.insert(0, "Scope guard(n);\n");
  H.Late = "sum";
}

static void twoDefinitions(UnitContext &, Hazard &H) {
  H.HasTwoDefinitions = H.PrefersGroup = true;
}

/// The helper has an effect in only one of its definitions.
static void twoHelpers(UnitContext &Unit, Hazard &H) {
  H.Declarations =
      fill("#ifdef TRACE\nstatic long weight@(long v) { return tick(v); }\n"
           "#else\n$0\n#endif\n",
           {Unit.Dice.word({"static long weight@(long v) { return v; }",
                            "#define weight@(v) (v)"})});
  H.Late = "weight@(n)";
}

Hazard configurationHazard(UnitContext &Unit) {
  std::vector<void (*)(UnitContext &, Hazard &)> Rules = {
      besideCall, besideCall,  besideCall,     besideCall, variable,
      variable,   variable,    declaration,    inHelper,   inCellMaker,
      simdLoop,   declaration, twoDefinitions, twoHelpers};
  if (Unit.Lang.IsCxx)
    Rules.push_back(inDestructor);
  Hazard H;
  Unit.Dice.pick(Rules)(Unit, H);
  return H;
}

} // namespace unrecurse::fuzz
