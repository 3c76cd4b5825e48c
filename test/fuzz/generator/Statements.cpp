#include "Statements.h"
#include "Calls.h"
#include "ControlFlow.h"
#include "Declarations.h"
#include "Expressions.h"
#include "Text.h"

namespace unrecurse::fuzz {

std::string observe(Context &C, const std::string &Value) {
  if (C.Plan.IsPure && C.Current)
    return fill("seen = mix(seen, $0);\n", {Value});
  return fill("note(\"p$0\", $1);\n", {C.Dice.number(10, 99), Value});
}

std::string closeScope(Context &C) {
  std::string Text;
  for (const std::string &Read : C.Names.close())
    Text += observe(C, Read);
  return Text;
}

static bool isAssignable(const Variable &V) { return V.isAssignable(); }

static std::string assignment(Context &C) {
  const Variable &Target = C.Names.pick(C.Dice, isAssignable);
  // Only since C++17 is the right side evaluated before the target is read.
  bool MayCombine = Target.Needs == Access::Stable || C.Lang.hasCxx(2017);
  Expression Value = anyValue(C);
  if (MayCombine && C.Dice.chance(40))
    return fill("$0 $1 $2 % 10;\n",
                {Target.Read, C.Dice.word({"+=", "-="}), Value.operand()});
  if (Value.Text == Target.Read)
    return fill("$0 = mix($0, 1);\n", {Target.Read});
  return fill("$0 = $1;\n", {Target.Read, Value.reduced()});
}

static std::string elementAssignment(Context &C) {
  std::vector<Access> Shares = C.Lang.hasCxx(2017)
                                   ? std::vector<Access>(2, Access::Effects)
                                   : unordered(C, Access::Effects, 2);
  return fill("cells[$0 & 3] = $1;\n", {value(C, Shares[0], 1).operand(),
                                        value(C, Shares[1], 1).reduced()});
}

static std::string callStatement(Context &C, const Signature &Callee) {
  if (Callee.takesObject())
    return call(C, Callee, 2) + ";\n";
  if (Callee.Result == Returns::Reference && C.Dice.chance(60))
    return fill("$0 = $1;\n",
                {call(C, Callee, 1), value(C, Access::Stable, 1).reduced()});
  if (C.Dice.chance(75))
    return call(C, Callee, 2) + ";\n";
  return fill("$0 ? (void)$1 : (void)0;\n",
              {condition(C, C.widest(), 1).operand(), call(C, Callee, 1)});
}

std::string simpleStatement(Context &C) {
  // A dropped result and a parameter would end in an unspecified order.
  auto MayDrop = [](const Signature &F) {
    return !(F.takesObject() && F.returnsObject());
  };
  const Signature *Callee =
      C.wantsCall() && C.hasEffects() ? pickCallee(C, MayDrop) : nullptr;
  return C.Dice.choose({
      {5, [&] { return observe(C, anyValue(C).Text); }},
      {when(C.Names.has(isAssignable), 5), [&] { return assignment(C); }},
      {when(C.hasEffects(), 1), [&] { return elementAssignment(C); }},
      {when(Callee != nullptr, 3), [&] { return callStatement(C, *Callee); }},
  });
}

std::string conditionally(Random &Dice, const std::string &Statements) {
  return fill("$0\n$1#endif\n",
              {Dice.word({"#ifdef TRACE", "#ifdef TRACE", "#ifndef TRACE",
                          "#ifndef NDEBUG", "#if defined(TRACE) && TRACE > 0"}),
               Statements});
}

std::string configuredRead(Random &Dice, const std::string &Value) {
  if (Dice.chance(35))
    return conditionally(Dice, "note(\"configured\", " + Value + ");\n");
  return fill(Dice.word({"LOG($0);\n", "LOG_VALUE($0);\n", "LOG_BLOCK($0);\n",
                         "assert(observed($0));\n", "assert(observed($0));\n",
                         "IF_TRACE(note(\"traced\", $0);)\n",
                         ("#ifdef TRACE\nnote(\"traced\", $0);\n#else\n"
                          "++ticks;\n#endif\n")}),
              {Value});
}

std::string configuredWrite(Random &Dice, const std::string &Place) {
  std::string Write = fill("$0 = mix($0, $1)", {Place, Dice.number(0, 99)});
  if (Dice.chance(55))
    return conditionally(Dice, Write + ";\n");
  return fill(
      Dice.word({"IF_TRACE($0;)\n", "LOG($0);\n", "assert(($0) < 1009);\n"}),
      {Write});
}

std::string configuredStatement(Random &Dice) {
  std::string Cell = "cells[" + Dice.number(0, 3) + "]";
  return Dice.chance(60) ? configuredRead(Dice, Cell)
                         : configuredWrite(Dice, Cell);
}

static std::string returnedObject(Context &C, Returns Type) {
  auto Fits = [&](const Variable &V) {
    return Type == Returns::Item ? V.Kind == Holds::Item
                                 : V.Kind == Holds::Token && V.Writable;
  };
  if (C.Names.has(Fits) && C.Dice.chance(50))
    return C.Names.use(C.Dice, Fits).Name;
  return temporary(C, Type, 2);
}

/// A pure function has no other way to show what it observed.
static std::string pureResult(Context &C) {
  std::string Value = fill("mix(seen, $0)", {anyValue(C).Text});
  if (C.Current->Result == Returns::Pair)
    return fill(C.Lang.IsCxx ? "Pair{$0, n}" : "(Pair){$0, n}", {Value});
  return C.Current->Result == Returns::Bool ? Value + " % 2 == 0" : Value;
}

/// What follows `return`; nothing, or a call, in a void function.
static std::string returned(Context &C) {
  Returns Type = C.Current->Result;
  auto GivesSame = [&](const Signature &F) { return F.Result == Type; };
  bool MayForward = C.wantsCall() && (C.Lang.IsCxx || Type != Returns::Void);
  if (C.Plan.OnlyForwards ? C.MayRecurse : MayForward && C.Dice.chance(35))
    return call(C, *pickCallee(C, GivesSame), 1, /*IsReturned=*/true);
  if (C.Plan.IsPure)
    return pureResult(C);
  switch (Type) {
  case Returns::Long:
  case Returns::Int:
    return anyValue(C).reduced();
  case Returns::Bool:
    return anyCondition(C);
  case Returns::Pair:
    return C.Lang.IsCxx && C.Dice.chance(40)
               ? "{" + elements(C, C.widest(), 1, 2) + "}"
               : temporary(C, Type, 2);
  case Returns::Void:
    return "";
  case Returns::Reference:
    return C.Dice.chance(50) ? lend(C, /*MustOutlive=*/true)
                             : fill("cells[$0 & 3]", {anyValue(C).operand()});
  case Returns::Item:
  case Returns::Token:
    return returnedObject(C, Type);
  }
  llvm_unreachable("all results are covered");
}

std::string returnStatement(Context &C) {
  std::string Value = returned(C);
  return Value.empty() ? "return;\n" : "return " + Value + ";\n";
}

static std::string macroReturn(Context &C) {
  std::string Condition = anyCondition(C);
  std::string Value = returned(C);
  return fill(Value.empty() ? "LEAVE_IF(($0));\n" : "RETURN_IF(($0), $1);\n",
              {Condition, Value});
}

std::string throwStatement(Context &C) {
  if (C.InHandler && C.Dice.chance(60))
    return "throw;\n";
  std::string Pattern = C.Dice.word(
      {"throw 0L + $0;\n", "throw Fault($0);\n", "throw Failure($0);\n"});
  return fill(Pattern, {value(C, C.widest(), 1).operand()});
}

static std::string gotoExit(Context &C) {
  return "goto " + C.Dice.pick(C.Exits) + ";\n";
}

std::string jump(Context &C) {
  return C.Dice.choose({
      {3, [&] { return returnStatement(C); }},
      {when(C.MayBreak, 4), [] { return "break;\n"; }},
      {when(C.MayContinue, 4), [] { return "continue;\n"; }},
      {when(!C.Exits.empty(), 8), [&] { return gotoExit(C); }},
      {when(C.InHandler, 3), [&] { return throwStatement(C); }},
  });
}

static std::string statement(Context &C, unsigned Depth) {
  auto Kept = [&] {
    return keepResult(C,
                      *pickCallee(C, [](const Signature &) { return true; }));
  };
  auto Guarded = [](const std::initializer_list<std::string> &Parts) {
    return fill("if ($0)\n  $1", Parts);
  };
  bool MayLeave = C.MayBreak || !C.Exits.empty();
  return C.Dice.choose({
      {12, [&] { return simpleStatement(C); }},
      {16, [&] { return declaration(C); }},
      {when(C.hasEffects(), 1), [&] { return configuredStatement(C.Dice); }},
      {when(C.wantsCall(), 4), Kept},
      {MayLeave ? 6U : 1U, [&] { return Guarded({anyCondition(C), jump(C)}); }},
      {when(C.Dice.chance(50), 1), [&] { return macroReturn(C); }},
      {when(C.Plan.Throws, 3),
       [&] { return Guarded({rareCondition(C), throwStatement(C)}); }},
      {Depth * 12, [&] { return compoundStatement(C, Depth - 1); }},
  });
}

std::string statements(Context &C, unsigned Depth, unsigned Most) {
  std::string Text;
  for (unsigned Left = C.Dice.between(1, Most); Left > 0; --Left)
    Text += statement(C, Depth);
  return Text;
}

std::string block(Context &C, unsigned Depth, unsigned JumpPercent) {
  C.Names.open();
  // The jump comes last, but is drawn first so that it counts as a use.
  return braced(fill("$0$2$1", {statements(C, Depth, 3),
                                C.Dice.chance(JumpPercent) ? jump(C) : "",
                                closeScope(C)}));
}

} // namespace unrecurse::fuzz
