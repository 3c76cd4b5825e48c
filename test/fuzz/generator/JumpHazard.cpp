// A callee that leaves by longjmp, past all levels of the recursion.

#include "Hazard.h"
#include "Text.h"

namespace unrecurse::fuzz {

/// A statement that ends in a call of `bail@`.
static std::string wayOut(Random &Dice, Hazard &H) {
  auto Declaring = [&](const char *Declarations, const char *Statement) {
    H.Declarations += Declarations;
    return Statement;
  };
  switch (Dice.below(7)) {
  case 0:
    return "bail@();\n";
  case 1:
    return Declaring("static void verify@(long v) {\n  if (v >= 0)\n"
                     "    bail@();\n}\n",
                     "verify@(n);\n");
  case 2:
    return Declaring("static void (*handler@)(void) = bail@;\n",
                     "handler@();\n");
  case 3:
    H.Declarations += "typedef struct { void (*fail)(void); } Hooks@;\n";
    H.Setup = "Hooks@ hooks = {bail@};\n";
    H.pass("const Hooks@ *", "hooks", "&hooks");
    return "hooks->fail();\n";
  case 4:
    return Declaring("static int compare@(const void *a, const void *b) {\n"
                     "  if (a && b)\n    bail@();\n  return 0;\n}\n",
                     "total += !bsearch(cells, cells, 1, 1, compare@);\n");
  default:
    H.Declarations += "typedef void (*Fail@)(void);\n";
    H.pass("Fail@ ", "fail", "bail@");
    return "fail();\n";
  }
}

Hazard jumpHazard(UnitContext &Unit) {
  Random &Dice = Unit.Dice;
  Unit.Includes.insert("<setjmp.h>");
  Hazard H;
  H.PrefersGroup = true;
  H.Declarations = "static jmp_buf recovery@;\n"
                   "static void bail@(void) { longjmp(recovery@, 1); }\n";
  std::string Leave = indent(wayOut(Dice, H));
  if (Dice.chance(60))
    H.AtBase = "if (k % 4 != 0)\n" + Leave;
  else
    (Dice.chance(50) ? H.Before : H.After) = "if (n == 3)\n" + Leave;
  H.Entries = {"if (setjmp(recovery@))\n  note(\"jumped\", 1);\nelse\n  $0"};
  return H;
}

} // namespace unrecurse::fuzz
