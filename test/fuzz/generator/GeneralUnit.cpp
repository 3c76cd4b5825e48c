#include "Declarations.h"
#include "Driver.h"
#include "Expressions.h"
#include "Statements.h"
#include "Text.h"
#include "Units.h"
#include "llvm/Support/SaveAndRestore.h"

namespace unrecurse::fuzz {

static void declareDepth(Context &C) {
  C.Names.declare({.Name = "n", .Read = "n", .Used = true});
}

static void openFunction(Context &C) {
  if (C.Plan.isMember()) {
    C.Names.open();
    Variable Field = Variable::shared("step", "step");
    Field.Needs = std::min(C.widest(), Access::Reads);
    Field.Writable = C.hasEffects() && !C.Plan.IsConst;
    Field.Outlives = true;
    C.Names.declare(Field);
  }
  C.Names.open();
  declareDepth(C);
  for (const Parameter &P : C.Current->Parameters)
    declareParameter(C, P);
}

/// Statements that are sure to call the next function of the cycle, unless that
/// is left to the last return.
static std::string recursivePart(Context &C, unsigned Depth) {
  llvm::SaveAndRestore Recurse(C.MayRecurse, true);
  std::string Text = statements(C, Depth, 3);
  if (C.Plan.OnlyForwards)
    return Text;
  if (C.Owed)
    Text += statements(C, Depth, 2);
  if (C.Owed)
    Text += keepResult(C, *C.Owed);
  return Text;
}

static std::string baseCaseFirst(Context &C, unsigned Depth) {
  std::string Text = fill("if (n <= 0$0)\n  $1$2",
                          {C.Plan.UsesFuel ? " || spent()" : "",
                           returnStatement(C), recursivePart(C, Depth)});
  C.MayRecurse = true;
  return Text;
}

static std::string baseCaseLast(Context &C, unsigned Depth) {
  C.Names.open();
  return fill("if (n > 0$0) $1\n",
              {C.Plan.UsesFuel ? " && !spent()" : "",
               braced(fill("$0$1", {recursivePart(C, Depth), closeScope(C)}))});
}

static std::string body(Context &C) {
  openFunction(C);
  bool IsAlone = C.Plan.Functions.size() == 1;
  unsigned Depth = IsAlone ? C.Dice.pick({0, 1, 1, 2, 2, 3}) : C.Dice.below(3);
  if (!C.Plan.OnlyForwards)
    C.WantedFanout = C.Dice.pick({1, 2, 3, 4, 6, 8});
  std::string Text = C.Plan.IsPure ? "long seen = n;\n" : "";
  if (C.Dice.chance(30))
    Text += statements(C, 0, 2);
  // A throw from the deepest level has the most frames to unwind.
  if (C.Plan.Throws && C.Dice.chance(40))
    Text +=
        fill("if (n <= 0 && $0)\n  $1", {rareCondition(C), throwStatement(C)});
  Text += C.Plan.OnlyForwards || C.Dice.chance(75) ? baseCaseFirst(C, Depth)
                                                   : baseCaseLast(C, Depth);
  std::string Last = returnStatement(C);
  Text += closeScope(C);
  return braced(Last == "return;\n" ? Text : Text + Last);
}

/// The greatest depth at which the number of calls stays small.
static unsigned safeDepth(const Group &Plan, unsigned Fanout) {
  constexpr unsigned MostCalls = 2000;
  if (Plan.UsesFuel || Fanout <= 1)
    return DeepRun;
  unsigned Depth = 0;
  for (unsigned Calls = Fanout; Calls <= MostCalls; Calls *= Fanout)
    ++Depth;
  return Depth;
}

/// Calls every function of the group from outside.
static std::string entries(UnitContext &Unit, const Group &Plan) {
  std::string Text;
  if (Plan.isMember())
    Text = fill("$0 first = {seed, nullptr}, second = {5, &first};\n"
                "first.other = &second;\n",
                {Plan.ownerType()});
  for (const Signature &Function : Plan.Functions) {
    Context C(Unit, Plan);
    C.Names.open();
    declareDepth(C);
    C.Names.declare(Variable::constant("seed", "seed"));
    Text += attempt(Plan.Throws,
                    fill("$0$1", {keepResult(C, Function), closeScope(C)}));
  }
  if (Plan.isMember())
    Text += "note(\"fields\", mix(first.step, second.step));\n";
  return Text;
}

static std::string layOut(Random &Dice, const Group &Plan,
                          const std::vector<std::string> &Bodies) {
  bool DeclaresFirst =
      (Bodies.size() > 1 && !Plan.isMember()) || Dice.chance(35);
  std::string First;
  std::string Later;
  for (size_t I = 0; I < Bodies.size(); ++I) {
    const Signature &Function = Plan.Functions[I];
    First += Plan.declaration(Function, /*IsFirst=*/true);
    First += DeclaresFirst ? ";\n" : fill(" $0\n", {Bodies[I]});
    if (DeclaresFirst)
      Later += fill("$0 $1\n",
                    {Plan.declaration(Function, /*IsFirst=*/false), Bodies[I]});
  }
  if (!Plan.isMember())
    return First + Later;
  return fill("$0struct $1 {\n  long step;\n  $1 *other;\n$2};\n$3",
              {Plan.IsTemplate ? "template <typename T>\n" : "", Plan.Owner,
               indent(First), Later});
}

std::string generalUnit(UnitContext &Unit, unsigned Size) {
  Group Plan = Group::plan(Unit.Dice, Unit.Lang, Unit.Name, Size);
  std::vector<std::string> Bodies;
  unsigned Fanout = 0;
  for (unsigned I = 0; I < Size; ++I) {
    Context C(Unit, Plan);
    C.Current = &Plan.Functions[I];
    C.Owed = &Plan.Functions[(I + 1) % Size];
    Bodies.push_back(body(C));
    Fanout = std::max(Fanout, C.Fanout);
  }
  // Each level would walk all the links above it.
  Unit.GoesDeep = (Plan.UsesFuel || Fanout <= 1) && !Plan.UsesLinks;
  // The call from outside takes one level too.
  return fill("$0$1", {layOut(Unit.Dice, Plan, Bodies),
                       driver(Unit, entries(Unit, Plan),
                              safeDepth(Plan, Fanout) + 1, Plan.IsTemplate)});
}

} // namespace unrecurse::fuzz
