#include "Expressions.h"
#include "Calls.h"
#include "Text.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::fuzz {

std::vector<Access> unordered(Context &C, Access Allowed, size_t Count) {
  if (Allowed != Access::Effects || C.Dice.chance(12))
    return std::vector<Access>(Count, std::min(Allowed, Access::Reads));
  std::vector<Access> Shares(Count, Access::Stable);
  Shares[C.Dice.below(Count)] = Access::Effects;
  return Shares;
}

static bool mayCall(Context &C, Access Allowed) {
  return C.wantsCall() && Allowed >= C.widest();
}

static Expression leaf(Context &C, Access Allowed) {
  auto IsReadable = [&](const Variable &V) { return V.Needs <= Allowed; };
  if (!C.Names.has(IsReadable) || C.Dice.chance(15))
    // No 2 or 10: compilers take `2 ^ 3` for a mistaken power.
    return {C.Dice.word({"0", "1", "3", "4", "5", "7", "12", "29"})};
  return {C.Names.use(C.Dice, IsReadable).Read};
}

static Expression arithmetic(Context &C, Access Allowed, unsigned Depth) {
  std::vector<Access> Shares = unordered(C, Allowed, 2);
  std::string Left = value(C, Shares[0], Depth).operand();
  std::string Right = value(C, Shares[1], Depth).operand();
  // Too many constants like `x - x` would leave branches untaken.
  if (Left == Right)
    Right = C.Dice.number(3, 9);
  return {fill(C.Dice.word({"$0 + $1", "$0 + $1", "$0 - $1", "$0 ^ $1",
                            "$0 | $1", "$0 & $1", "$0 * ($1 % 4)"}),
               {Left, Right}),
          false, false};
}

static Expression conditional(Context &C, Access Allowed, unsigned Depth) {
  return {fill("$0 ? $1 : $2", {condition(C, Allowed, Depth).operand(),
                                value(C, Allowed, Depth).reduced(),
                                value(C, Allowed, Depth).reduced()}),
          false};
}

static Expression comma(Context &C, unsigned Depth) {
  return {fill("(note(\"comma\", $0), $1)",
               {value(C, Access::Effects, Depth).Text,
                value(C, Access::Effects, Depth).reduced()})};
}

static Expression helperCall(Context &C, Access Allowed, unsigned Depth) {
  std::vector<Access> Shares = unordered(C, Allowed, 2);
  return {fill("mix($0, $1)", {value(C, Shares[0], Depth).Text,
                               value(C, Shares[1], Depth).Text})};
}

static Expression pairSum(Context &C, Access Allowed, unsigned Depth) {
  return {fill(C.Lang.IsCxx ? "sumOf(Pair{$0})" : "sumOf((Pair){$0})",
               {elements(C, Allowed, Depth, 2)})};
}

/// Wraps a value in something that is traced, changes state or throws.
static Expression effect(Context &C, unsigned Depth) {
  auto IsClosure = [](const Variable &V) { return V.Kind == Holds::Closure; };
  std::string Pattern = C.Dice.choose({
      {3, [] { return "tick($0)"; }},
      {1, [] { return "cells[$1 & 3]"; }},
      {when(C.Plan.Throws, 1), [] { return "risk($0)"; }},
      {when(C.Lang.IsCxx, 2), [] { return "Scope($0).id"; }},
      {when(C.Lang.IsCxx, 2),
       [&] { return "idOf(" + C.Plan.itemType() + "($0))"; }},
      {when(C.Names.has(IsClosure), 6),
       [&] { return C.Names.use(C.Dice, IsClosure).Name + "($0)"; }},
  });
  Expression Inner = value(C, Access::Effects, Depth);
  return {fill(Pattern, {Inner.reduced(), Inner.operand()})};
}

static Expression callValue(Context &C, const Signature &Callee,
                            unsigned Depth) {
  std::string Call = call(C, Callee, Depth);
  switch (Callee.Result) {
  case Returns::Long:
  case Returns::Int:
  case Returns::Reference:
    return {Call};
  case Returns::Bool:
    return {Call + " ? 3 : 8", false};
  case Returns::Pair:
    return {Call + C.Dice.word({".first", ".second"})};
  case Returns::Void:
    return {fill("($0, $1)", {Call, value(C, C.widest(), Depth).reduced()})};
  case Returns::Item:
  case Returns::Token:
    return {"idOf(" + Call + ")"};
  }
  llvm_unreachable("all results are covered");
}

Expression value(Context &C, Access Allowed, unsigned Depth) {
  const Signature *Callee =
      mayCall(C, Allowed)
          ? pickCallee(C, [](const Signature &F) { return !F.takesObject(); })
          : nullptr;
  if (Depth == 0)
    return Callee && C.Dice.chance(20) ? callValue(C, *Callee, 0)
                                       : leaf(C, Allowed);
  --Depth;
  bool Effects = Allowed == Access::Effects;
  return C.Dice.choose<Expression>({
      {8, [&] { return leaf(C, Allowed); }},
      {7, [&] { return arithmetic(C, Allowed, Depth); }},
      {2, [&] { return conditional(C, Allowed, Depth); }},
      {1, [&] { return helperCall(C, Allowed, Depth); }},
      {1, [&] { return pairSum(C, Allowed, Depth); }},
      {when(Effects, 1), [&] { return comma(C, Depth); }},
      {when(Effects, 4), [&] { return effect(C, Depth); }},
      {when(Callee != nullptr, 8),
       [&] { return callValue(C, *Callee, Depth); }},
  });
}

/// Compares remainders, of which no compiler says that they are tautological.
static Expression comparison(Context &C, Access Allowed, unsigned Depth) {
  if (C.Dice.chance(70))
    return {
        fill("$1 % $0", {C.Dice.word({"2 == 0", "3 != 1", "5 < 3", "4 > 1"}),
                         value(C, Allowed, Depth).operand()}),
        false};
  std::vector<Access> Shares = unordered(C, Allowed, 2);
  return {fill("$0 % 7 < $1 % 9", {value(C, Shares[0], Depth).operand(),
                                   value(C, Shares[1], Depth).operand()}),
          false};
}

Expression condition(Context &C, Access Allowed, unsigned Depth) {
  auto IsPredicate = [](const Signature &F) {
    return F.Result == Returns::Bool && !F.takesObject();
  };
  const Signature *Callee =
      mayCall(C, Allowed) ? pickCallee(C, IsPredicate) : nullptr;
  auto Inner = [&] { return condition(C, Allowed, Depth - 1).operand(); };
  return C.Dice.choose<Expression>({
      {7, [&] { return comparison(C, Allowed, Depth); }},
      {when(Depth > 0, 3),
       [&] {
         return Expression{
             fill("$0 $1 $2", {Inner(), C.Dice.word({"&&", "||"}), Inner()}),
             false};
       }},
      {when(Depth > 0, 1), [&] { return Expression{"!" + Inner()}; }},
      {when(Callee != nullptr, 6),
       [&] { return Expression{call(C, *Callee, Depth / 2)}; }},
  });
}

std::string elements(Context &C, Access Allowed, unsigned Depth, size_t Count) {
  std::vector<std::string> List;
  for (Access Share : C.Lang.IsCxx ? std::vector<Access>(Count, Allowed)
                                   : unordered(C, Allowed, Count))
    List.push_back(value(C, Share, Depth).reduced());
  return llvm::join(List, ", ");
}

static std::string construction(Context &C, Returns Type, unsigned Depth) {
  if (Type == Returns::Pair)
    return fill(C.Lang.IsCxx ? "Pair{$0}" : "(Pair){$0}",
                {elements(C, C.widest(), Depth, 2)});
  return fill("$0($1)", {Type == Returns::Item ? C.Plan.itemType() : "Token",
                         value(C, C.widest(), Depth).reduced()});
}

std::string temporary(Context &C, Returns Type, unsigned Depth) {
  auto Gives = [&](const Signature &F) {
    return F.Result == Type && !F.takesObject();
  };
  const Signature *Callee =
      Depth > 0 && C.wantsCall() ? pickCallee(C, Gives) : nullptr;
  auto Choice = [&] {
    return fill("$0 ? $1 : $2", {condition(C, C.widest(), Depth - 1).operand(),
                                 construction(C, Type, Depth - 1),
                                 temporary(C, Type, Depth - 1)});
  };
  return C.Dice.choose({
      {5, [&] { return construction(C, Type, Depth); }},
      {when(Depth > 1, 1), Choice},
      {when(Callee != nullptr, 5), [&] { return call(C, *Callee, Depth - 1); }},
  });
}

Expression anyValue(Context &C) {
  return value(C, C.widest(), C.Dice.pick({1, 1, 2, 2, 3}));
}

std::string anyCondition(Context &C) {
  return condition(C, C.widest(), C.Dice.pick({0, 1, 1, 2})).Text;
}

std::string rareCondition(Context &C) {
  return fill("mix($0, $1) % $2 == 0",
              {value(C, C.widest(), 1).Text, C.Dice.number(0, 99),
               C.Dice.word({"3", "7", "13"})});
}

} // namespace unrecurse::fuzz
