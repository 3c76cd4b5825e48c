#include "Traversal.h"
#include "Driver.h"
#include "Statements.h"
#include "Text.h"
#include "llvm/ADT/STLExtras.h"

namespace unrecurse::fuzz {

using enum NearMiss;

Traversal::Traversal(UnitContext &Unit, Shape Nodes)
    : Unit(Unit), Dice(Unit.Dice), Nodes(std::move(Nodes)),
      Order(perhapsShuffled(Dice, this->Nodes.Links)),
      MissAt(Dice.pick({Moment::Before, Moment::Between, Moment::After})),
      ShadowName(Dice.word({"pending", "hole", "frames", "total", "frame",
                            "Pending", "stack", "top", "depth"})),
      Indexes(Dice.chance(40)) {
  Unit.GoesDeep = true;
}

bool Traversal::allows(NearMiss Wanted) const {
  switch (Wanted) {
  case Throws:
    return Unit.Lang.Exceptions;
  case Guard:
    return Unit.Lang.IsCxx;
  case LocalInBaseCase:
    return Unit.Lang.IsCxx && TestsNull;
  case SharedSubtree:
    return Nodes.Owner != Ownership::Unique && Nodes.Links.size() != 1 &&
           Nodes.Form != Layout::Siblings;
  case HeavyWeights:
    return Nodes.Form != Layout::Siblings;
  default:
    return true;
  }
}

void Traversal::pickMiss(std::vector<NearMiss> Own) {
  if (Dice.chance(50))
    return;
  if (Own.empty() || Dice.chance(35))
    Own = {WritesGlobal,    Throws,  Throws,    Guard,
           LocalInBaseCase, Shadows, Configured};
  llvm::erase_if(Own, [&](NearMiss Each) { return !allows(Each); });
  Miss = Dice.pick(Own);
  Nodes.Logs = Miss == LoggingNodes ||
               (Nodes.owns() && (Miss == Throws || Miss == FilledHole ||
                                 Miss == ResultDropped));
  Nodes.LogsOperatorNew = Miss != Throws;
  Nodes.IsWeighted = Miss == HeavyWeights;
  WritesNode |= Miss == Relinks && Nodes.Form == Layout::Siblings;
}

void Traversal::pickReceiver() {
  if (Unit.Lang.IsCxx && Dice.chance(35))
    Takes = Dice.pick({Receiver::Reference, Receiver::This, Receiver::This});
  TestsNull = Takes == Receiver::Pointer && Dice.chance(80);
  GuardsCalls = !TestsNull || Dice.chance(20);
  // These loops never meet a null link.
  if (Nodes.isContainer() || Nodes.Form == Layout::Siblings)
    GuardsCalls = false;
  Key = at("key");
}

bool Traversal::missesResult() const {
  return Miss == ResultLogged || Miss == ResultDropped || Miss == ResultReused;
}

bool Traversal::hasEffects() const {
  return Miss != None && Miss != SharedSubtree && Miss != HeavyWeights;
}

std::string Traversal::at(const std::string &Member) const {
  if (Takes == Receiver::This)
    return Member;
  return (Takes == Receiver::Pointer ? "node->" : "node.") + Member;
}

std::string Traversal::address() const {
  if (Takes == Receiver::Pointer)
    return HoldsNode ? "node.get()" : "node";
  return Takes == Receiver::This ? "this" : "&node";
}

std::string Traversal::argument() {
  if (Miss == WritesGlobal)
    return "mix(k, ticks)";
  if (Miss == Shadows)
    return ShadowName;
  if (Miss == WritesParent || Dice.chance(12))
    return "mix(k, " + Key + ")";
  return Dice.chance(80) ? "k" : "k + 1";
}

std::string Traversal::callWith(const std::string &Link,
                                const std::string &Arguments) const {
  if (Takes == Receiver::This)
    return fill("$0->SELF($1)", {Link, Arguments});
  return fill(
      "SELF($0, $1)",
      {Takes == Receiver::Pointer ? Nodes.get(Link) : "*" + Link, Arguments});
}

std::string Traversal::call(const Child &Next) {
  return callWith(Next.Link, PassedOn + argument());
}

std::string Traversal::callOr(const Child &Next, const std::string &Fallback) {
  if (!GuardsCalls)
    return call(Next);
  return fill("($0 ? $1 : $2)", {Next.Link, call(Next), Fallback});
}

std::string Traversal::guarded(const Child &Next,
                               const std::string &Statements) const {
  return GuardsCalls ? controlled("if (" + Next.Link + ")", Statements)
                     : Statements;
}

/// Changes a link that the caller has yet to follow. A deep run is spared, as
/// that would cut its path.
std::string Traversal::relinking() {
  std::string When = fill("if (!isDeep && $0 % 3 == 0 && ", {Key});
  if (Nodes.Form == Layout::Siblings)
    return fill("$0$1)\n  $1 = $1->sibling;\n", {When, at("sibling")});
  std::string Parent = at("parent");
  std::string Leaf = Nodes.make("1", {}, Parent);
  if (Nodes.isContainer() && Indexes && !PairsChildren)
    return fill("$0$1 && !spent())\n  $2",
                {When, Parent, Nodes.append(Parent, Leaf)});
  std::string Last = Nodes.isContainer() ? Nodes.back(Parent + "->")
                                         : Parent + "->" + Order.back();
  return fill("$0$1 && $2 != $3)\n  $4 = $5;\n",
              {When, Parent, Nodes.get(Last), address(), Last,
               Nodes.isContainer() || Dice.chance(60) ? Leaf : "NIL"});
}

std::string Traversal::meddling() {
  switch (Miss) {
  case WritesGlobal:
    return fill("ticks = mix(ticks, $0);\n", {Key});
  case Throws:
    return fill("if (!isDeep && mix($0, k) % 11 == 0)\n  throw Fault($0);\n",
                {Key});
  case Guard:
    return fill("$0 guard{$1};\n", {Dice.word({"Scope", "Item"}), Key});
  case Shadows:
    return braced(fill("long $0 = $1 + 1;\ncells[1] = mix(cells[1], $0);\n",
                       {ShadowName, Key})) +
           "\n";
  case Configured:
    return configuredStatement(Dice);
  case WritesParent:
    return fill("if ($0)\n  $0->key = mix($0->key, $1);\n",
                {at("parent"), Key});
  case ReadsParent:
    return fill("if ($0)\n  cells[0] = mix(cells[0], $0->key);\n",
                {at("parent")});
  case Relinks:
    return relinking();
  default:
    return "";
  }
}

std::string Traversal::aside(Moment Now) {
  std::string Text;
  if (Miss == Shadows && Now == Moment::Before)
    Text = fill("long $0 = mix(k, $1);\n", {ShadowName, Key});
  return Now == MissAt ? Text + meddling() : Text;
}

std::string Traversal::asideFirst() {
  MissAt = Moment::Before;
  return aside(MissAt);
}

Exit Traversal::baseCase(const std::string &Value) const {
  return {Miss == LocalInBaseCase ? "Scope last(k);\n" : "", Value};
}

std::vector<Branch> Traversal::nullTest(const std::string &Value) {
  if (!TestsNull)
    return {};
  return {ifNull(Dice, "node", baseCase(Value))};
}

std::vector<Child> Traversal::children() const {
  std::vector<Child> All;
  for (const std::string &Field : Order)
    All.push_back({at(Field), Field, "part" + std::to_string(All.size())});
  return All;
}

std::pair<std::string, Child> Traversal::loopHead() {
  if (Nodes.Form == Layout::Siblings)
    return {fill("for (NODE *each = $0; each; each = each->sibling)",
                 {at("first")}),
            {"each", "", "part"}};
  std::string Member = Nodes.isContainer() ? "children" : "child";
  std::string Count =
      Nodes.isContainer() ? Nodes.count(at("")) : std::to_string(Order.size());
  if (Indexes || PairsChildren) {
    // Backwards, the link that a callee replaces would be a finished one.
    bool IsBackwards = Miss != Relinks && Dice.chance(20);
    return {fill(IsBackwards ? "for (size_t i = $0; i-- > 0;)"
                             : "for (size_t i = 0; i < $0; ++i)",
                 {Count}),
            {at(Member + "[i]"), Member + "[i]", "part"}};
  }
  if (!Unit.Lang.IsCxx)
    return {fill("for (NODE *const *it = $0; it && it != $0 + $1; ++it)",
                 {at(Member), Count}),
            {"(*it)", "", "part"}};
  if (Nodes.isContainer() && Dice.chance(35))
    return {
        fill("for (auto it = $0.begin(); it != $0.end(); ++it)", {at(Member)}),
        {"(*it)", "", "part"}};
  return {fill("for ($0each : $1)",
               {Nodes.owns() || Dice.chance(30) ? "const auto &" : "NODE *",
                at(Member)}),
          {"each", "", "part"}};
}

std::string Traversal::loopFilter(const Child &Next) {
  // The weights cancel only if no child is left out.
  if (Miss == HeavyWeights || Dice.chance(75))
    return "";
  return fill("if ($0 && $0->key == k)\n  $1;\n",
              {Next.Link, Dice.word({"continue", "break"})});
}

std::string Traversal::overChildren(ChildWriter Write,
                                    const std::string &Between) {
  if (Nodes.Form == Layout::Named ||
      (Nodes.Form == Layout::Array && (Miss == Relinks || Dice.chance(20)))) {
    std::string Text;
    for (const Child &Next : children())
      Text += Write(Next) + (Next.Field == Order.front() ? Between : "");
    return Text;
  }
  auto [Head, Next] = loopHead();
  return controlled(Head,
                    fill("$0$1$2", {loopFilter(Next), Write(Next), Between}));
}

std::string Traversal::nodeParameter() {
  if (Takes == Receiver::This)
    return "";
  return fill("$0NODE $1node, ", {WritesNode || Dice.chance(30) ? "" : "const ",
                                  Takes == Receiver::Reference ? "&"
                                  : Dice.chance(20)            ? "*const "
                                                               : "*"});
}

std::string Traversal::unit(const std::string &Result,
                            const std::string &Parameters,
                            const std::string &Body,
                            const std::string &Statements) {
  bool IsMember = Takes == Receiver::This;
  std::string Signature =
      fill("SELF($0$1k)$2",
           {Parameters,
            Dice.word({"long ", "long ", "long ", "long ", "const long ",
                       Unit.Lang.IsCxx ? "const long &" : "long "}),
            IsMember && !WritesNode ? " const" : ""});
  std::string Rounds =
      fill("for (long round = 0; round < 2; ++round) $0\n",
           {braced("long k = round ? 1008 : seed % 17;\n" + Statements)});
  return Nodes.expand(fill(
      "$0$1 $2$3 $4\n$5",
      {Nodes.declarations(IsMember ? Result + " " + Signature + ";\n" : ""),
       Result, IsMember ? "NODE::" : "", Signature, braced(Body),
       driver(Unit, Rounds, DeepRun, /*IsTemplate=*/false)}));
}

std::string Traversal::holder(const std::string &Name, const std::string &Value,
                              const std::string &Type) const {
  return fill(Nodes.owns() ? "$2 $0 = $1;\nSpare<$2> $0Spare{$0};\n"
                           : "$2 $0 = $1;\n",
              {Name, Value, Type});
}

std::string Traversal::grownRoot() const {
  std::string Text = holder("root", "grow_SELF(n, seed, -1)");
  if (Miss != SharedSubtree)
    return Text;
  if (Nodes.isContainer())
    return Text + controlled("if (" + Nodes.count("root->") + ")",
                             Nodes.append("root", "root->children[0]"));
  // In a deep tree, the link that is overwritten may lead to the long path.
  return Text + fill("if (!isDeep && root->$0)\n  root->$1 = root->$0;\n",
                     {Nodes.Links.front(), Nodes.Links.back()});
}

std::string Traversal::attempted(const std::string &Statements) const {
  return Miss == Throws ? attempt(/*Throws=*/true, Statements) : Statements;
}

} // namespace unrecurse::fuzz
