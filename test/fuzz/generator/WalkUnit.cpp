// A function that visits, folds, compares, searches, frees or mirrors a tree.

#include "Text.h"
#include "Traversal.h"
#include "Units.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::fuzz {
namespace {

using enum NearMiss;

struct Fold {
  std::string Type;
  std::string Identity;
  /// Combines $0 and $1.
  std::string Operation;
  /// The compound assignment, if there is one.
  std::string Assignment;
  /// What a node with the number $0 contributes. Empty for a height.
  std::string Term;
};

/// What a search returns, and how it says that it goes on.
struct Verdict {
  std::string Type;
  std::string GoesOn;
  std::string Stops;
  /// Holds if the result $0 ends the search.
  std::string IsFinal;
  /// Joins results as the search does, if an operator can.
  std::string Operator;
};

class Walker : public Traversal {
public:
  using Traversal::Traversal;

  std::string visit();
  std::string fold();
  std::string compare();
  std::string search();
  std::string release();
  std::string mirror();

private:
  bool hasFixedLinks() const {
    return !Nodes.isContainer() && Nodes.Form != Layout::Siblings;
  }
  std::string callEach(const std::string &Between);
  std::string showing(const std::string &Statement) const;

  Fold pickFold();
  std::string term(const Fold &How) const;
  std::string absorb(const Fold &How, const std::string &Value);
  std::string absorbCall(const Fold &How, const Child &Next);
  Exit foldInLoop(const Fold &How);
  Exit foldAtOnce(const Fold &How);

  Verdict pickVerdict();
  std::string passUp(const Verdict &How, const Child &Next);
  Exit searchInTurn(const Verdict &How);
  Exit searchUntilFound(const Verdict &How);
  Exit searchAtOnce(const Verdict &How);

  std::string releaseEarly();
  std::string swapLinks();
};

} // namespace

std::string Walker::callEach(const std::string &Between) {
  return overChildren(
      [&](const Child &Next) { return guarded(Next, call(Next) + ";\n"); },
      Between);
}

/// Runs \p Statement on a new tree, and shows what is left of the tree.
std::string Walker::showing(const std::string &Statement) const {
  return grownRoot() + attempted(Statement) + "show_SELF(&*root);\n";
}

std::string Walker::visit() {
  pickReceiver();
  pickMiss({WritesParent, Relinks, Relinks, ReadsParent, SharedSubtree});
  std::string Pattern =
      Dice.word({"note(\"visit\", mix($0, k));\n", "note(\"visit\", $0);\n",
                 "total += $0;\n", "cells[2] = mix(cells[2], $0);\n",
                 "++frames;\n", "$0 = mix($0, k);\n", "*out += $0 % 20;\n"});
  WritesNode |= Pattern.starts_with("$0");
  bool HasOut = Pattern.starts_with("*out");
  PassedOn = HasOut ? "out, " : "";
  Moment When = Dice.pick({Moment::Before, Moment::Between, Moment::After});
  auto Work = [&](Moment Now) {
    bool Acts = Now == When || Dice.chance(8);
    return aside(Now) + (Acts ? fill(Pattern, {Key}) : "");
  };
  Exit Step{
      fill("$0$1$2", {Work(Moment::Before), callEach(Work(Moment::Between)),
                      Work(Moment::After)})};
  std::string Body = spellExits(Dice, "void", nullTest(""), Step);
  // The second makes the total one of the values that it adds up.
  std::string Out = HasOut ? Dice.word({"&total, ", "&root->key, "}) : "";
  return unit("void", nodeParameter() + (HasOut ? "long *out, " : ""), Body,
              showing(callWith("root", Out + "k") + ";\n"));
}

Fold Walker::pickFold() {
  if (Miss == HeavyWeights)
    return {"long", "0", "$0 + $1", "+=", at("weight")};
  std::string Larger = "larger($0, $1)";
  if (Unit.Lang.IsCxx && Dice.chance(50)) {
    Unit.Includes.insert("<algorithm>");
    Larger = "std::max<long>($0, $1)";
  }
  return Dice.pick<Fold>({
      {"long", "0", "$0 + $1", "+=", "$0"},
      {"long", "0", "$0 + $1", "+=", "$0 * k"},
      {"int", "0", "$0 + $1", "+=", "1"},
      {"unsigned long", "1", "$0 * $1", "*=", "(unsigned long)($0 | 1)"},
      {"long", "0", "($0 ^ $1)", "^=", "mix($0, k)"},
      {"long", "-1", "($0 & $1)", "&=", "~(1L << $0 % 40)"},
      {"long", "2000", "smaller($0, $1)", "", "mix($0, k)"},
      {"long", "0", Larger, "", "$0"},
      {"long", "0", Larger, "", ""},
      {"long", "0", Larger, "", ""},
  });
}

std::string Walker::term(const Fold &How) const {
  return fill(How.Term, {Miss == WritesGlobal ? "ticks" : Key});
}

std::string Walker::absorb(const Fold &How, const std::string &Value) {
  if (!How.Assignment.empty() && Dice.chance(75))
    return fill("sum $0 $1;\n", {How.Assignment, Value});
  return fill("sum = $0;\n",
              {Dice.chance(70) ? fill(How.Operation, {"sum", Value})
                               : fill(How.Operation, {Value, "sum"})});
}

std::string Walker::absorbCall(const Fold &How, const Child &Next) {
  if (!missesResult() && Dice.chance(70))
    return absorb(How, call(Next));
  std::string Text =
      fill("$0$1 $2 = $3;\n",
           {Dice.word({"", "const "}), How.Type, Next.Local, call(Next)});
  if (Miss == ResultLogged)
    Text += fill("note(\"result\", (long)($0 % 1009));\n", {Next.Local});
  if (Miss == ResultReused)
    Text += absorb(How, "(" + Next.Local + " % 3)");
  if (Miss == ResultDropped)
    return Text +
           controlled("if (" + Key + " % 4 != 1)", absorb(How, Next.Local));
  if (How.Operation.starts_with("larger") && Dice.chance(50))
    return Text + fill("if ($0 > sum)\n  sum = $0;\n", {Next.Local});
  return Text + absorb(How, Next.Local);
}

Exit Walker::foldInLoop(const Fold &How) {
  bool IsHeight = How.Term.empty();
  bool StartsWithTerm = !IsHeight && Dice.chance(55);
  std::string Text = aside(Moment::Before);
  Text += fill("$0 sum = $1;\n",
               {How.Type, StartsWithTerm ? term(How) : How.Identity});
  Text += overChildren(
      [&](const Child &Next) { return guarded(Next, absorbCall(How, Next)); },
      aside(Moment::Between));
  Text += aside(Moment::After);
  if (IsHeight || StartsWithTerm)
    return {Text, IsHeight ? "sum + 1" : "sum"};
  if (Dice.chance(50))
    return {Text, fill(How.Operation, {"sum", term(How)})};
  return {Text + absorb(How, term(How)), "sum"};
}

/// One expression joins the results, which have names if their order matters.
Exit Walker::foldAtOnce(const Fold &How) {
  bool NamesResults = hasEffects() || Dice.chance(35);
  std::string Text = aside(Moment::Before);
  Names Operands;
  for (const Child &Next : children()) {
    std::string Value = callOr(Next, How.Identity);
    if (NamesResults)
      Text += fill("$0 $1 = $2;\n$3",
                   {How.Type, Next.Local, Value,
                    Operands.empty() ? aside(Moment::Between) : ""});
    Operands.push_back(NamesResults ? Next.Local : Value);
  }
  if (!How.Term.empty())
    Operands.insert(Operands.begin() + Dice.below(Operands.size() + 1),
                    term(How));
  std::string Value = Operands.front();
  for (const std::string &Operand : llvm::drop_begin(Operands))
    Value = fill(How.Operation, {Value, Operand});
  return {Text + aside(Moment::After),
          How.Term.empty() ? "1 + " + Value : Value};
}

std::string Walker::fold() {
  pickReceiver();
  pickMiss({WritesParent, Relinks, SharedSubtree, HeavyWeights, HeavyWeights,
            ResultLogged, ResultDropped, ResultReused});
  Fold How = pickFold();
  Exit Step = hasFixedLinks() && !missesResult() && Dice.chance(60)
                  ? foldAtOnce(How)
                  : foldInLoop(How);
  // A null child need not count as nothing.
  bool IsOdd = Miss != HeavyWeights && Dice.chance(15);
  std::string Body =
      spellExits(Dice, How.Type, nullTest(IsOdd ? "3" : How.Identity), Step);
  return unit(How.Type, nodeParameter(), Body,
              showing(fill("note(\"fold\", (long)($0 % 1000003));\n",
                           {callWith("root", "k")})));
}

Verdict Walker::pickVerdict() {
  return Dice.pick<Verdict>({
      {"const NODE *", "NIL", address(), "$0", ""},
      {"const NODE *", "NIL", address(), "$0 != NIL", ""},
      {"bool", "false", "true", "$0", " || "},
      {"bool", "true", "false", "!$0", " && "},
      {"long", "-1", "mix(" + Key + ", k)", "$0 >= 0", ""},
      // Only the sign of this one is passed up unchanged.
      {"long", "0", Key + " % 3 - 1", "$0 > 0", ""},
  });
}

std::string Walker::passUp(const Verdict &How, const Child &Next) {
  std::string IsFinal = fill(How.IsFinal, {Next.Local});
  if (!missesResult() && How.Type == "bool" && Dice.chance(70))
    return fill("if ($0)\n  return $1;\n",
                {fill(How.IsFinal, {call(Next)}), How.Stops});
  std::string Declaration =
      fill("$0 $1 = $2", {How.Type, Next.Local, call(Next)});
  if (!missesResult() && Unit.Lang.IsCxx && How.IsFinal == "$0")
    return fill("if ($0)\n  return $1;\n", {Declaration, Next.Local});
  std::string Text = Declaration + ";\n";
  if (Miss == ResultLogged)
    Text += fill("note(\"result\", $0 ? 1 : 0);\n", {IsFinal});
  if (Miss == ResultDropped)
    IsFinal += " && " + Key + " % 4 != 1";
  std::string Leave = "return " + Next.Local + ";\n";
  if (Miss == ResultReused)
    Leave = fill("cells[3] = mix(cells[3], $0);\n$1", {Key, Leave});
  return Text + controlled("if (" + IsFinal + ")", Leave);
}

Exit Walker::searchInTurn(const Verdict &How) {
  std::string Text = aside(Moment::Before);
  Text += overChildren(
      [&](const Child &Next) { return guarded(Next, passUp(How, Next)); },
      aside(Moment::Between));
  return {Text + aside(Moment::After), How.GoesOn};
}

Exit Walker::searchUntilFound(const Verdict &How) {
  std::string Text = aside(Moment::Before);
  Text += fill("$0 found = $1;\n", {How.Type, How.GoesOn});
  std::string Test = How.IsFinal == "$0" ? "if (!found)"
                     : How.IsFinal == "!$0"
                         ? "if (found)"
                         : "if (!(" + fill(How.IsFinal, {"found"}) + "))";
  Text += overChildren(
      [&](const Child &Next) {
        return controlled(Test, guarded(Next, "found = " + call(Next) + ";\n"));
      },
      aside(Moment::Between));
  return {Text + aside(Moment::After), "found"};
}

Exit Walker::searchAtOnce(const Verdict &How) {
  Names Operands;
  for (const Child &Next : children())
    Operands.push_back(callOr(Next, How.GoesOn));
  return {asideFirst(), llvm::join(Operands, How.Operator)};
}

std::string Walker::search() {
  pickReceiver();
  pickMiss({WritesParent, Relinks, ReadsParent, SharedSubtree, ResultLogged,
            ResultDropped, ResultReused});
  Verdict How = pickVerdict();
  bool MayChain = !How.Operator.empty() && hasFixedLinks() && !missesResult();
  Exit Step = Dice.choose<Exit>({
      {4, [&] { return searchInTurn(How); }},
      {when(!missesResult(), 2), [&] { return searchUntilFound(How); }},
      {when(MayChain, 8), [&] { return searchAtOnce(How); }},
  });
  std::vector<Branch> Branches = nullTest(How.GoesOn);
  Branches.push_back({Key + " == k", Key + " != k", {"", How.Stops}});
  std::string Body = spellExits(Dice, How.Type, Branches, Step);
  std::string Show =
      fill("$0 got = $1;\nnote(\"found\", $2);\n",
           {How.Type, callWith("root", "k"),
            How.GoesOn == "NIL" ? "got ? got->key : -1" : "got"});
  if (How.GoesOn == "NIL")
    Show += "show_SELF(got);\n";
  return unit(How.Type, nodeParameter(), Body, showing(Show));
}

std::string Walker::compare() {
  PairsChildren = true;
  pickMiss({WritesParent, Relinks, ReadsParent, SharedSubtree, ResultLogged,
            ResultDropped});
  auto Pair = [&](const Child &Next) {
    PassedOn = Nodes.get("other->" + Next.Field) + ", ";
    return Next;
  };
  Verdict How{"bool", "true", "false", "!$0", " && "};
  std::vector<Branch> Branches = {
      {"!node || !other", "node && other", baseCase("node == other")}};
  if (Nodes.isContainer())
    Branches.push_back({Nodes.count("node->") + " != " + Nodes.count("other->"),
                        Nodes.count("node->") + " == " + Nodes.count("other->"),
                        {"", "false"}});
  Exit Step{aside(Moment::Before), "node->key == other->key"};
  if (hasFixedLinks() && !missesResult() && Dice.chance(70)) {
    Step.Statements = asideFirst();
    Names Operands;
    for (const Child &Next : children())
      Operands.push_back(call(Pair(Next)));
    Operands.insert(Dice.chance(70) ? Operands.begin() : Operands.end(),
                    Step.Value);
    Step.Value = llvm::join(Operands, How.Operator);
  } else {
    Step.Statements +=
        overChildren([&](const Child &Next) { return passUp(How, Pair(Next)); },
                     aside(Moment::Between));
    Step.Statements += aside(Moment::After);
  }
  std::string Body = spellExits(Dice, "bool", Branches, Step);
  return unit("bool", nodeParameter() + "const NODE *other, ", Body,
              holder("second", "grow_SELF(n, seed, round ? -1 : n / 2)") +
                  showing("note(\"same\", SELF(&*root, &*second, k));\n"));
}

/// Reads the links, frees the node, and then makes the calls.
std::string Walker::releaseEarly() {
  std::string Text = asideFirst();
  std::string Calls;
  for (const Child &Next : children()) {
    Text += fill("NODE *$0 = $1;\n", {Next.Local, Next.Link});
    Calls += guarded({Next.Local}, callWith(Next.Local, "k") + ";\n");
  }
  return Text + Nodes.release() + Calls;
}

std::string Walker::release() {
  WritesNode = true;
  GuardsCalls = hasFixedLinks() && Dice.chance(30);
  TestsNull = !GuardsCalls || Dice.chance(50);
  bool IsEarly = hasFixedLinks() && Dice.chance(15);
  pickMiss(IsEarly ? std::vector{LoggingNodes}
                   : std::vector{LoggingNodes, LoggingNodes, ReadsParent,
                                 WritesParent, Relinks});
  std::string Step = IsEarly ? releaseEarly() : aside(Moment::Before);
  if (Nodes.Form == Layout::Siblings)
    Step +=
        fill("for (NODE *each = node->first, *next; each; each = next) $0\n",
             {braced(fill("next = each->sibling;\n$0;\n$1",
                          {call({"each"}), aside(Moment::Between)}))});
  else if (!IsEarly)
    Step += callEach(aside(Moment::Between));
  if (!IsEarly)
    Step += aside(Moment::After) + Nodes.release();
  std::string Body = spellExits(Dice, "void", nullTest(""), {Step});
  return unit("void", nodeParameter(), Body,
              grownRoot() + attempted("SELF(root, k);\n"));
}

std::string Walker::swapLinks() {
  if (Nodes.isContainer() && Unit.Lang.IsCxx) {
    Unit.Includes.insert("<algorithm>");
    return fill("std::reverse($0.begin(), $0.end());\n", {at("children")});
  }
  std::string First =
      at(Nodes.isContainer() ? "children[0]" : Nodes.Links.front());
  std::string Last =
      Nodes.isContainer() ? Nodes.back(at("")) : at(Nodes.Links.back());
  if (Unit.Lang.IsCxx && Dice.chance(60)) {
    Unit.Includes.insert("<utility>");
    return fill("std::swap($0, $1);\n", {First, Last});
  }
  std::string Swap = fill("LINK held = $0;\n$1 = $2;\n$3 = $4;\n",
                          {Nodes.moved(First), First, Nodes.moved(Last), Last,
                           Nodes.moved("held")});
  return Nodes.isContainer() ? controlled("if (" + at("count") + ")", Swap)
                             : Swap;
}

std::string Walker::mirror() {
  WritesNode = true;
  pickReceiver();
  pickMiss({WritesParent, Relinks, ReadsParent, SharedSubtree});
  bool SwapsFirst = Dice.chance(55);
  std::string Swap = swapLinks();
  Exit Step{fill("$0$1$2$3$4", {aside(Moment::Before), SwapsFirst ? Swap : "",
                                callEach(aside(Moment::Between)),
                                SwapsFirst ? "" : Swap, aside(Moment::After)})};
  std::string Body = spellExits(Dice, "void", nullTest(""), Step);
  return unit("void", nodeParameter(), Body,
              showing(callWith("root", "k") + ";\n"));
}

std::string walkUnit(UnitContext &Unit) {
  using enum Layout;
  auto Write = Unit.Dice.pick({&Walker::visit, &Walker::visit, &Walker::fold,
                               &Walker::fold, &Walker::fold, &Walker::search,
                               &Walker::search, &Walker::compare,
                               &Walker::release, &Walker::mirror});
  Layout Form = Unit.Dice.pick(
      {Named, Named, Named, Named, Siblings, Array, Container, Container});
  if (Form == Siblings &&
      (Write == &Walker::compare || Write == &Walker::mirror))
    Form = Named;
  unsigned Arity = Unit.Dice.pick({2, 2, 2, 3});
  Walker Writer(Unit, Shape(Unit, Form, Arity, Write != &Walker::release));
  return (Writer.*Write)();
}

} // namespace unrecurse::fuzz
