#include "Declarations.h"
#include "Calls.h"
#include "Expressions.h"
#include "Text.h"

namespace unrecurse::fuzz {

static void declareNumber(Context &C, const std::string &Name) {
  bool IsShared = C.hasEffects() && C.Dice.chance(40);
  C.Names.declare(IsShared ? Variable::shared(Name, Name) : Variable::own(Name))
      .Capturable = IsShared;
}

static void declareLink(Context &C, const std::string &Name,
                        const std::string &Address) {
  C.Names.declare({.Name = Name,
                   .Read = "walk(" + Address + ")",
                   .Kind = Holds::Link,
                   .Address = Address});
}

static void declareConstReference(Context &C, const std::string &Name) {
  C.Names.declare({.Name = Name,
                   .Read = Name,
                   .Needs = std::min(C.widest(), Access::Reads)});
}

static std::string number(Context &C, const std::string &Name) {
  std::string Initial = anyValue(C).reduced();
  if (C.Dice.chance(20)) {
    C.Names.declare(Variable::constant(Name, Name));
    return fill("const long $0 = $1;\n", {Name, Initial});
  }
  declareNumber(C, Name);
  return fill(C.Lang.IsCxx
                  ? C.Dice.word({"long $0 = $1;\n", "long $0 = $1;\n",
                                 "long $0{$1};\n", "auto $0 = 0L + ($1);\n"})
                  : C.Dice.word({"long $0 = $1;\n", "long $0;\n$0 = $1;\n"}),
              {Name, Initial});
}

/// The alias has a new name, so that it hides nothing, and no frame needs it.
static std::string aliasedNumber(Context &C, const std::string &Name) {
  std::string Initial = anyValue(C).reduced();
  declareNumber(C, Name);
  std::string Alias = "Number" + std::to_string(++C.AliasCount);
  return fill(C.Lang.IsCxx && C.Dice.chance(60) ? "using $0 = long;\n"
                                                : "typedef long $0;\n",
              {Alias}) +
         fill(C.Lang.IsCxx ? "long $1 = $2;\n$1 += $0(1);\n"
                           : "long $1 = $2;\n$1 += ($0)1;\n",
              {Alias, Name, Initial});
}

static std::string twoNumbers(Context &C, const std::string &Name) {
  std::string First = anyValue(C).reduced();
  declareNumber(C, Name);
  std::string Other = C.Names.claimName(C.Dice);
  std::string Second = anyValue(C).reduced();
  declareNumber(C, Other);
  return fill("long $0 = $1, $2 = $3;\n", {Name, First, Other, Second});
}

static std::string staticNumber(Context &C, const std::string &Name) {
  C.Names.declare(Variable::shared(Name, Name)).Outlives = true;
  return fill("static long $0 = $1;\n",
              {Name, C.Lang.IsCxx && C.Dice.chance(50) ? "tick(n)" : "3"});
}

static std::string alias(Context &C, const std::string &Name) {
  std::string Place = lend(C, false);
  bool IsReference = C.Lang.IsCxx && C.Dice.chance(50);
  C.Names.declare(Variable::shared(Name, IsReference ? Name : "*" + Name));
  return fill(IsReference ? "long &$0 = $1;\n" : "long *$0 = &$1;\n",
              {Name, Place});
}

static std::string sequence(Context &C, const std::string &Name) {
  std::string List = elements(C, C.widest(), 1, 2);
  Variable Element = Variable::shared(Name, Name + "[1]");
  Element.Needs = std::min(C.widest(), Access::Reads);
  C.Names.declare(Element).Used = true;
  Element.Kind = Holds::Sequence;
  Element.Read = Name + "[0]";
  C.Names.declare(Element);
  bool IsVector = C.Lang.IsCxx && C.Dice.chance(10);
  if (IsVector)
    C.Includes.insert("<vector>");
  return fill(IsVector ? "std::vector<long> $0{$1};\n" : "long $0[2] = {$1};\n",
              {Name, List});
}

static std::string chainLink(Context &C, const std::string &Name) {
  std::string Text =
      fill("Frame $0 = {$1, $2};\n", {Name, anyValue(C).reduced(), link(C)});
  declareLink(C, Name, "&" + Name);
  return Text;
}

static std::string immovable(Context &C, const std::string &Name) {
  std::string Pattern = C.Dice.word(
      {"Scope $0($1);\n", "Scope $0{$1};\n", "const Scope &$0 = Scope($1);\n"});
  std::string Text = fill(Pattern, {Name, anyValue(C).reduced()});
  // A guard that is never named again must still end at the right time.
  C.Names.declare(Variable::constant(Name, Name + ".id")).Used =
      !Text.starts_with("const");
  return Text;
}

static std::string closure(Context &C, const std::string &Name) {
  auto IsLocal = [](const Variable &V) { return V.Capturable; };
  std::string Body = "[](long by) { return tick(by); }";
  if (C.Names.has(IsLocal)) {
    std::string Pattern =
        C.Dice.word({"[&](long by) { return $0 = mix($0, by); }",
                     "[&$0](long by) { return $0 = mix($0, by); }",
                     "[$0](long by) mutable { return $0 = mix($0, by); }"});
    Body = fill(Pattern, {C.Names.use(C.Dice, IsLocal).Name});
  }
  C.Names.declare({.Name = Name,
                   .Read = Name + "(1)",
                   .Kind = Holds::Closure,
                   .Needs = Access::Effects});
  return fill("auto $0 = $1;\n", {Name, Body});
}

static std::string keepObject(Context &C, const std::string &Name, Returns Type,
                              const std::string &Initial) {
  // Never a const value: returning one copies unless the copy is elided.
  bool Owned = C.Dice.chance(75);
  C.Names.declare(Variable::object(
      Name, Type == Returns::Item ? Holds::Item : Holds::Token, Owned));
  return fill(Owned ? C.Dice.word({"$0$1 = $2;\n", "auto $1 = $2;\n"})
                    : "const $0&$1 = $2;\n",
              {C.Plan.resultType(Type), Name, Initial});
}

static std::string keepPair(Context &C, const std::string &Name,
                            llvm::function_ref<std::string()> Initial) {
  if (!C.Lang.hasCxx(2017) || C.Dice.chance(30)) {
    std::string Text = fill("Pair $0 = $1;\n", {Name, Initial()});
    C.Names.declare(Variable::constant(Name, "sumOf(" + Name + ")"));
    return Text;
  }
  std::string Other = C.Names.claimName(C.Dice);
  std::string Text = fill("$0[$1, $2] = $3;\n",
                          {C.Dice.word({"auto ", "const auto &", "auto &&"}),
                           Name, Other, Initial()});
  C.Names.declare(Variable::constant(Name, Name));
  C.Names.declare(Variable::constant(Other, Other));
  return Text;
}

std::string declaration(Context &C) {
  std::string Name = C.Names.claimName(C.Dice);
  auto Object = [&](Returns Type) {
    return keepObject(C, Name, Type, temporary(C, Type, 2));
  };
  auto Pair = [&] { return temporary(C, Returns::Pair, 2); };
  // A local type is a reason to decline a group in C.
  bool MayAlias = C.Lang.IsCxx || C.Plan.Functions.size() == 1;
  return C.Dice.choose({
      {8, [&] { return number(C, Name); }},
      {when(MayAlias, 1), [&] { return aliasedNumber(C, Name); }},
      {1, [&] { return twoNumbers(C, Name); }},
      {3, [&] { return sequence(C, Name); }},
      {2, [&] { return keepPair(C, Name, Pair); }},
      {when(C.Plan.UsesLinks, 10), [&] { return chainLink(C, Name); }},
      {when(C.hasEffects(), 1), [&] { return staticNumber(C, Name); }},
      {when(C.hasEffects(), 2), [&] { return alias(C, Name); }},
      {when(C.hasObjects(), 5), [&] { return immovable(C, Name); }},
      {when(C.hasObjects(), 2), [&] { return closure(C, Name); }},
      {when(C.hasObjects(), 4), [&] { return Object(Returns::Item); }},
      {when(C.hasObjects(), 1), [&] { return Object(Returns::Token); }},
  });
}

std::string keepResult(Context &C, const Signature &Callee) {
  auto Call = [&] { return call(C, Callee, 1); };
  if (Callee.Result == Returns::Void)
    return Call() + ";\n";
  std::string Name = C.Names.claimName(C.Dice);
  if (Callee.Result == Returns::Pair)
    return keepPair(C, Name, Call);
  if (Callee.returnsObject())
    return keepObject(C, Name, Callee.Result, Call());
  std::string Initial = Call();
  if (Callee.Result == Returns::Reference) {
    C.Names.declare(Variable::shared(Name, Name));
    return fill("long &$0 = $1;\n", {Name, Initial});
  }
  declareNumber(C, Name);
  return fill("long $0 = $1;\n", {Name, Initial});
}

void declareParameter(Context &C, const Parameter &P) {
  switch (P.Kind) {
  case Takes::Number:
    declareNumber(C, P.Name);
    break;
  case Takes::ConstReference:
    declareConstReference(C, P.Name);
    break;
  case Takes::Link:
    declareLink(C, P.Name, P.Name);
    break;
  case Takes::Pointer:
    C.Names.declare(Variable::shared(P.Name, "*" + P.Name)).Outlives = true;
    break;
  case Takes::Reference:
    C.Names.declare(Variable::shared(P.Name, P.Name)).Outlives = true;
    break;
  case Takes::ItemReference:
  case Takes::Item:
    C.Names.declare(Variable::object(P.Name, Holds::Item, P.isObject()));
    break;
  case Takes::Token:
    C.Names.declare(Variable::object(P.Name, Holds::Token, true));
    break;
  }
}

} // namespace unrecurse::fuzz
