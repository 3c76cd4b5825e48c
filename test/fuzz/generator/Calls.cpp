#include "Calls.h"
#include "Expressions.h"
#include "Text.h"

namespace unrecurse::fuzz {

const Signature *pickCallee(Context &C,
                            llvm::function_ref<bool(const Signature &)> Fits) {
  if (C.Owed && Fits(*C.Owed))
    return C.Owed;
  std::vector<const Signature *> Fitting;
  for (const Signature &Function : C.Plan.Functions)
    if (Fits(Function))
      Fitting.push_back(&Function);
  return Fitting.empty() ? nullptr : C.Dice.pick(Fitting);
}

std::string lend(Context &C, bool MustOutlive) {
  auto Fits = [&](const Variable &V) {
    return V.isLendable() && (V.Outlives || !MustOutlive);
  };
  return C.Names.use(C.Dice, Fits).Read;
}

std::string link(Context &C) {
  auto IsLink = [](const Variable &V) { return V.Kind == Holds::Link; };
  return C.Names.has(IsLink) ? C.Names.use(C.Dice, IsLink).Address
                             : C.Lang.null();
}

static std::string addressOf(const std::string &Place) {
  return Place.starts_with('*') ? Place.substr(1) : "&" + Place;
}

static std::string objectArgument(Context &C, const Parameter &P,
                                  unsigned Depth) {
  bool IsToken = P.Kind == Takes::Token;
  auto IsItem = [](const Variable &V) { return V.Kind == Holds::Item; };
  auto IsMovable = [&](const Variable &V) {
    return V.Writable && V.Kind == (IsToken ? Holds::Token : Holds::Item);
  };
  auto Move = [&] {
    C.Includes.insert("<utility>");
    return "std::move(" + C.Names.use(C.Dice, IsMovable).Name + ")";
  };
  return C.Dice.choose({
      {2,
       [&] {
         return temporary(C, IsToken ? Returns::Token : Returns::Item, Depth);
       }},
      {when(!IsToken && C.Names.has(IsItem), 2),
       [&] { return C.Names.use(C.Dice, IsItem).Name; }},
      {when(P.isObject() && C.Names.has(IsMovable), 2), Move},
  });
}

static std::string argument(Context &C, const Parameter &P, Access Allowed,
                            unsigned Depth, bool MustOutlive) {
  switch (P.Kind) {
  case Takes::Number:
  case Takes::ConstReference:
    return value(C, Allowed, Depth).reduced();
  case Takes::Link:
    return link(C);
  case Takes::Pointer:
    return addressOf(lend(C, MustOutlive));
  case Takes::Reference:
    return lend(C, MustOutlive);
  case Takes::ItemReference:
  case Takes::Item:
  case Takes::Token:
    return objectArgument(C, P, Depth);
  }
  llvm_unreachable("all parameters are covered");
}

/// The access of each argument; a traced object takes the one effect.
static std::vector<Access> argumentShares(Context &C, const Signature &Callee) {
  size_t Count = Callee.Parameters.size();
  std::vector<Access> Shares(Count, Access::Stable);
  for (size_t I = 0; I < Count; ++I) {
    const Parameter &P = Callee.Parameters[I];
    if (P.isObject() || P.Kind == Takes::ItemReference) {
      Shares[I] = Access::Effects;
      return Shares;
    }
  }
  return Count == 0 ? Shares : unordered(C, C.widest(), Count);
}

static std::string receiver(Context &C, bool MustOutlive) {
  if (!C.Plan.isMember())
    return "";
  if (!C.Current)
    return "first.";
  // Only since C++17 is the object evaluated before the arguments.
  Access Allowed = C.Lang.hasCxx(2017) ? C.widest() : Access::Stable;
  auto Choice = [&] {
    return fill("($0 ? this : other)->", {condition(C, Allowed, 0).operand()});
  };
  auto Temporary = [&] {
    return fill("$0{$1, other}.",
                {C.Plan.Owner, value(C, Allowed, 0).reduced()});
  };
  return C.Dice.choose({
      {6, [&] { return C.Dice.word({"", "this->", "other->", "other->"}); }},
      {1, Choice},
      {when(!MustOutlive, 1), Temporary},
  });
}

std::string call(Context &C, const Signature &Callee, unsigned Depth,
                 bool IsReturned) {
  C.Fanout += C.Trips;
  if (C.Owed == &Callee)
    C.Owed = nullptr;
  bool GivesReference = Callee.Result == Returns::Reference;
  std::string Text =
      fill("$0$1$2($3", {receiver(C, GivesReference), Callee.Name,
                         C.Plan.IsTemplate && !C.Plan.isMember() ? "<T>" : "",
                         C.Dice.chance(85) ? "n - 1" : "n / 2"});
  std::vector<Access> Shares = argumentShares(C, Callee);
  for (size_t I = 0; I < Shares.size(); ++I) {
    const Parameter &P = Callee.Parameters[I];
    // A default argument may have an effect.
    if (!P.Default.empty() && Shares[I] == C.widest() && C.Dice.chance(60))
      break;
    Text += ", ";
    Text += argument(C, P, Shares[I], Depth, GivesReference && IsReturned);
  }
  return Text + ")";
}

} // namespace unrecurse::fuzz
