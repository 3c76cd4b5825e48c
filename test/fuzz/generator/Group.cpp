#include "Group.h"
#include "Text.h"
#include "llvm/ADT/STLExtras.h"

namespace unrecurse::fuzz {

bool Signature::takesObject() const {
  return llvm::any_of(Parameters,
                      [](const Parameter &P) { return P.isObject(); });
}

static Returns planResult(Random &Dice, const Dialect &Lang,
                          const Group &Plan) {
  using enum Returns;
  if (Plan.OnlyForwards && !Plan.Functions.empty())
    return Plan.Functions.front().Result;
  std::vector<Returns> Choices = {Long, Long, Long, Int, Bool, Pair};
  // C cannot return a void call.
  if (!Plan.IsPure && (Lang.IsCxx || !Plan.OnlyForwards))
    Choices.insert(Choices.end(), {Void, Void});
  if (!Plan.IsPure && Lang.IsCxx)
    Choices.insert(Choices.end(), {Reference, Item, Item, Token});
  return Dice.pick(Choices);
}

static Takes planParameter(Random &Dice, const Dialect &Lang, const Group &Plan,
                           const Signature &Function) {
  using enum Takes;
  std::vector<Takes> Choices = {Number, Number, Number};
  if (Plan.UsesLinks)
    Choices.insert(Choices.end(), {Link, Link, Link});
  if (Lang.IsCxx)
    Choices.push_back(ConstReference);
  if (Plan.IsPure)
    return Dice.pick(Choices);
  Choices.push_back(Pointer);
  if (Lang.IsCxx)
    Choices.push_back(Reference);
  // Making a traced argument is an effect, and a call has room for only one.
  bool HasTraced = llvm::any_of(Function.Parameters, [](const Parameter &P) {
    return P.isObject() || P.Kind == ItemReference;
  });
  if (Lang.IsCxx && !HasTraced)
    Choices.insert(Choices.end(),
                   {ItemReference, Dice.pick({Item, Item, Token})});
  return Dice.pick(Choices);
}

static void planDefault(Random &Dice, const Group &Plan, Parameter &Last) {
  if (Last.Kind == Takes::Number || Last.Kind == Takes::ConstReference)
    Last.Default = Plan.IsPure ? "7" : Dice.word({"7", "tick(7)"});
  else if (Last.Kind == Takes::ItemReference || Last.Kind == Takes::Item)
    Last.Default = Plan.itemType() + "(7)";
}

static Signature planFunction(Random &Dice, const Dialect &Lang,
                              const Group &Plan, std::string Name) {
  Signature Function{std::move(Name), planResult(Dice, Lang, Plan)};
  Scopes Names;
  Names.open();
  if (Plan.UsesLinks)
    Names.forbidName("Frame");
  for (unsigned Left = Dice.between(0, 3); Left > 0; --Left)
    Function.Parameters.push_back(
        {planParameter(Dice, Lang, Plan, Function), Names.claimName(Dice)});
  if (Lang.IsCxx && !Function.Parameters.empty() && Dice.chance(25))
    planDefault(Dice, Plan, Function.Parameters.back());
  return Function;
}

Group Group::plan(Random &Dice, const Dialect &Lang, const std::string &Name,
                  unsigned Size) {
  Group Plan;
  if (Lang.IsCxx && Dice.chance(30))
    Plan.Owner = "Owner_" + Name;
  Plan.IsPure = Dice.chance(20);
  Plan.IsTemplate = Lang.IsCxx && !Plan.IsPure && Dice.chance(20);
  Plan.IsConst = Plan.isMember() && Dice.chance(40);
  Plan.IsStatic = !Plan.isMember() && Dice.chance(30);
  Plan.Throws = Lang.Exceptions && !Plan.IsPure && Dice.chance(50);
  Plan.IsNoexcept = Lang.IsCxx && !Plan.Throws && Dice.chance(25);
  Plan.UsesFuel = !Plan.IsPure && Dice.chance(40);
  Plan.UsesLinks = Dice.chance(25);
  Plan.OnlyForwards = Dice.chance(Size > 1 ? 15 : 8);
  for (unsigned I = 0; I < Size; ++I) {
    std::string Suffix(Size > 1 ? 1 : 0, static_cast<char>('a' + I));
    Plan.Functions.push_back(planFunction(Dice, Lang, Plan, Name + Suffix));
  }
  return Plan;
}

std::string Group::resultType(Returns Result) const {
  switch (Result) {
  case Returns::Long:
    return "long ";
  case Returns::Int:
    return "int ";
  case Returns::Bool:
    return "bool ";
  case Returns::Pair:
    return "Pair ";
  case Returns::Void:
    return "void ";
  case Returns::Reference:
    return "long &";
  case Returns::Item:
    return itemType() + " ";
  case Returns::Token:
    return "Token ";
  }
  llvm_unreachable("all results are covered");
}

static std::string parameterType(const Group &Plan, Takes Kind) {
  switch (Kind) {
  case Takes::Number:
    return "long ";
  case Takes::ConstReference:
    return "const long &";
  case Takes::Link:
    return "const Frame *";
  case Takes::Pointer:
    return "long *";
  case Takes::Reference:
    return "long &";
  case Takes::ItemReference:
    return "const " + Plan.itemType() + " &";
  case Takes::Item:
    return Plan.itemType() + " ";
  case Takes::Token:
    return "Token ";
  }
  llvm_unreachable("all parameters are covered");
}

std::string Group::declaration(const Signature &Function, bool IsFirst) const {
  std::string List = "long n";
  for (const Parameter &P : Function.Parameters) {
    List += fill(", $0$1", {parameterType(*this, P.Kind), P.Name});
    if (IsFirst && !P.Default.empty())
      List += " = " + P.Default;
  }
  bool InClass = isMember() && IsFirst;
  return fill("$0$1$2$3$4($5)$6$7",
              {IsTemplate && !InClass ? "template <typename T>\n" : "",
               IsStatic ? "static " : "", resultType(Function.Result),
               isMember() && !InClass ? ownerType() + "::" : "", Function.Name,
               List, IsConst ? " const" : "", IsNoexcept ? " noexcept" : ""});
}

} // namespace unrecurse::fuzz
