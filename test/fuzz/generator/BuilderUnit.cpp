// A function that builds a tree or a list, and stores each result in a link.

#include "Text.h"
#include "Traversal.h"
#include "Units.h"
#include "llvm/ADT/STLExtras.h"

namespace unrecurse::fuzz {
namespace {

using enum NearMiss;

enum class Input : uint8_t { Tree, TwoTrees, Tokens, Range };

/// When a new node learns of its parent.
enum class Parenting : uint8_t { Never, HandedDown, Afterwards };

/// What the builders share: the misses that concern a link and its result.
class Builder : public Traversal {
public:
  using Traversal::Traversal;

protected:
  /// Whether a call may be an operand of the expression that makes the node.
  bool mayNest() const {
    return !missesResult() && (!hasEffects() || Nodes.makesInOrder());
  }
  std::string inspect(const std::string &Link) const;
  std::string showing(const std::string &Call) const;
};

/// Makes a node for each node, token or number of its input.
class WholeBuilder : public Builder {
public:
  WholeBuilder(UnitContext &Unit, Shape Nodes, Input From)
      : Builder(Unit, std::move(Nodes)), From(From) {}

  std::string write();

private:
  bool readsTree() const {
    return From == Input::Tree || From == Input::TwoTrees;
  }
  void plan();
  std::string value();
  std::string recurse(const Child &Next);
  std::string target(const Child &Next) const;
  std::string freshNode(bool HasKey);
  std::string store(const Child &Next);
  Exit nodeFirst();
  Exit childrenFirst();
  std::vector<Branch> baseCases();
  std::string parameters();
  std::string entry() const;

  Input From;
  Parenting Parents = Parenting::Never;
  bool IsNodeFirst = true;
  bool Mirrors = false;
  /// Gives the cursor into the tokens, as an lvalue.
  std::string Cursor = "*at";
};

/// Makes one call at most, along a list or one path of a tree.
class PathBuilder : public Builder {
public:
  using Builder::Builder;

  std::string copyPath();
  std::string insert();
  std::string trie();
  std::string filter();
  std::string split();
  std::string checkedCopy();

private:
  Exit copiedStep(size_t Side);
  Exit insertedStep(const std::string &Field, const std::string &Arguments);
  std::string searchBody(const Exit &Left, const Exit &Right);
  std::string checkedStore(const Child &Next);
  std::string twoLists(const std::string &First,
                       const std::string &Second) const;
};

} // namespace

/// What the miss does with the result in \p Link.
std::string Builder::inspect(const std::string &Link) const {
  if (Miss == ResultLogged)
    return fill("note(\"result\", $0 ? $0->key : -1);\n", {Link});
  if (Miss == ResultDropped)
    return fill("if (!isDeep && $0 % 4 == 1)\n  $1 = NIL;\n", {Key, Link});
  if (Miss == ResultReused)
    return fill("if ($0)\n  $0->key = mix($0->key, $1);\n", {Link, Key});
  return "";
}

std::string Builder::showing(const std::string &Call) const {
  return attempted(
      fill("$0show_SELF($1);\n", {holder("built", Call), Nodes.get("built")}));
}

void WholeBuilder::plan() {
  if (From == Input::Tree)
    pickReceiver();
  if (!readsTree())
    Key = From == Input::Tokens ? "token" : "middle";
  if (Unit.Lang.IsCxx && Dice.chance(60))
    Cursor = "at";
  PairsChildren = !Nodes.isContainer() || Dice.chance(20);
  std::vector Own = {ResultLogged, ResultDropped, ResultReused, LoggingNodes,
                     ReadsHole,    ReadsHole,     FilledHole};
  if (readsTree())
    Own.insert(Own.end(), {WritesParent, Relinks, Relinks, SharedSubtree});
  pickMiss(Own);
  IsNodeFirst = Nodes.isContainer() || Miss == ReadsHole ||
                Miss == FilledHole || Dice.chance(55);
  if (IsNodeFirst)
    Parents = Miss == ReadsHole
                  ? Parenting::HandedDown
                  : Dice.pick({Parenting::Never, Parenting::Never,
                               Parenting::HandedDown, Parenting::Afterwards});
  Mirrors = Nodes.Form == Layout::Named && Dice.chance(15);
}

/// The key of the new node.
std::string WholeBuilder::value() {
  if (Miss == WritesGlobal)
    return "ticks";
  if (From == Input::TwoTrees)
    return "mix(node->key, other->key)";
  return Dice.chance(60) ? Key : "mix(" + Key + ", k)";
}

std::string WholeBuilder::recurse(const Child &Next) {
  PassedOn = Parents == Parenting::HandedDown ? Nodes.get("made") + ", " : "";
  if (From == Input::TwoTrees)
    PassedOn = Nodes.get("other->" + Next.Field) + ", " + PassedOn;
  if (readsTree())
    return callOr(Next, "NIL");
  std::string Part = From == Input::Tokens               ? "tokens, at"
                     : Next.Field == Nodes.Links.front() ? "low, middle - 1"
                                                         : "middle + 1, high";
  return fill("SELF($0, $1$2)", {Part, PassedOn, argument()});
}

/// The link of the new node that takes the result for \p Next.
std::string WholeBuilder::target(const Child &Next) const {
  if (!Mirrors)
    return Next.Field;
  return Nodes.Links
      .rbegin()[llvm::find(Nodes.Links, Next.Field) - Nodes.Links.begin()];
}

std::string WholeBuilder::freshNode(bool HasKey) {
  std::string Type = Unit.Lang.IsCxx && Dice.chance(40) ? "auto" : "LINK";
  bool TakesParent = Parents == Parenting::HandedDown;
  if (HasKey && Dice.chance(55))
    return fill("$0 made = $1;\n",
                {Type, Nodes.make(value(), {}, TakesParent ? "above" : "NIL")});
  return fill("$0 made = $1;\n$2$3",
              {Type, Nodes.blank(),
               HasKey ? "made->key = " + value() + ";\n" : "",
               TakesParent ? "made->parent = above;\n" : ""});
}

std::string WholeBuilder::store(const Child &Next) {
  std::string Link =
      Nodes.isContainer() ? Nodes.back("made->") : "made->" + target(Next);
  auto Put = [&](const std::string &Value) {
    return Nodes.isContainer() ? Nodes.append("made", Value)
                               : Link + " = " + Value + ";\n";
  };
  auto Finish = [&](const std::string &Result) {
    if (Parents != Parenting::Afterwards)
      return inspect(Result);
    return inspect(Result) +
           fill("if ($0)\n  $0->parent = $1;\n", {Result, Nodes.get("made")});
  };
  std::string Text = Miss == FilledHole ? Put(Nodes.make("7")) : "";
  if (Dice.chance(25))
    return Text + fill("LINK $0 = $1;\n$2$3",
                       {Next.Local, recurse(Next), Finish(Next.Local),
                        Put(Nodes.moved(Next.Local))});
  if (!GuardsCalls || Dice.chance(50))
    return Text + Put(recurse(Next)) + Finish(Link);
  // The guard becomes a statement, so the call needs none of its own.
  GuardsCalls = false;
  std::string Stored = Put(recurse(Next)) + Finish(Link);
  GuardsCalls = true;
  return Text + guarded(Next, Stored);
}

Exit WholeBuilder::nodeFirst() {
  bool HasKey = Dice.chance(80);
  std::string Text = aside(Moment::Before);
  Text += freshNode(HasKey);
  if (Miss == ReadsHole)
    Text += fill("if (above)\n  made->key += $0;\n",
                 {Nodes.isContainer()
                      ? "(long)" + Nodes.count("above->")
                      : "above->" + Dice.pick(Nodes.Links) + " ? 100 : 0"});
  auto Store = [&](const Child &Next) { return store(Next); };
  if (readsTree()) {
    Text += overChildren(Store, aside(Moment::Between));
  } else {
    for (auto [I, Next] : llvm::enumerate(children()))
      Text += fill("$0$1", {Store(Next), I ? "" : aside(Moment::Between)});
  }
  if (!HasKey)
    Text += "made->key += " + value() + ";\n";
  return {Text + aside(Moment::After), "made", Nodes.owns()};
}

Exit WholeBuilder::childrenFirst() {
  bool Nests = mayNest() && (From != Input::Tokens || Nodes.makesInOrder()) &&
               // The calls of one expression run as the links are declared.
               Miss != Relinks && Dice.chance(65);
  std::string Text = Nests ? asideFirst() : aside(Moment::Before);
  Names Results(Nodes.Links.size());
  for (auto [I, Next] : llvm::enumerate(children())) {
    std::string Value = recurse(Next);
    if (!Nests)
      Text +=
          fill("LINK $0 = $1;\n$2$3", {Next.Local, Value, inspect(Next.Local),
                                       I ? "" : aside(Moment::Between)});
    Results[llvm::find(Nodes.Links, target(Next)) - Nodes.Links.begin()] =
        Nests ? Value : Nodes.moved(Next.Local);
  }
  Text += aside(Moment::After);
  return {Text, Nodes.make(value(), Results)};
}

std::vector<Branch> WholeBuilder::baseCases() {
  if (From == Input::TwoTrees)
    return {{"!node || !other", "node && other", baseCase("NIL")}};
  if (From == Input::Tokens)
    return {{"token < 0", "token >= 0", baseCase("NIL")}};
  if (From == Input::Range)
    return {{"low > high", "low <= high",
             baseCase(Dice.chance(80) ? "NIL" : Nodes.make("k"))}};
  std::vector<Branch> All = nullTest("NIL");
  if (Dice.chance(25))
    All.push_back({Key + " == k", Key + " != k", {"", "NIL"}});
  return All;
}

std::string WholeBuilder::parameters() {
  std::string Above = Parents == Parenting::HandedDown ? "NODE *above, " : "";
  if (From == Input::Tokens)
    return fill("const long *tokens, long $0at, $1",
                {Cursor == "at" ? "&" : "*", Above});
  if (From == Input::Range)
    return fill("$0long low, $0long high, $1",
                {Dice.word({"", "const "}), Above});
  return nodeParameter() + (From == Input::Tree ? "" : "const NODE *other, ") +
         Above;
}

std::string WholeBuilder::entry() const {
  std::string Rest = Parents == Parenting::HandedDown ? "NIL, k" : "k";
  if (From == Input::Range)
    return "(void)seed;\n" + showing("SELF(1, n, " + Rest + ")");
  if (From == Input::Tokens)
    return fill("long at = 0;\n$0note(\"at\", at);\n",
                {showing(fill("SELF(tokensOf(n, seed, $0), $1at, $2)",
                              {std::to_string(Nodes.Links.size()),
                               Cursor == "at" ? "" : "&", Rest}))});
  if (From == Input::Tree)
    return grownRoot() + showing(callWith("root", Rest));
  return grownRoot() + holder("second", "grow_SELF(n - n / 8, seed, n / 2)") +
         showing(callWith("root", "&*second, " + Rest));
}

std::string WholeBuilder::write() {
  plan();
  Exit Step = IsNodeFirst ? nodeFirst() : childrenFirst();
  // The second makes a path with leaves, which goes deep.
  if (From == Input::Range)
    Step.Statements.insert(0, fill("long middle = $0;\n",
                                   {Dice.word({"low + (high - low) / 2",
                                               "high - (high - low) % 2"})}));
  std::string Body = spellExits(Dice, "LINK", baseCases(), Step);
  if (From == Input::Tokens)
    Body.insert(0, "long token = tokens[(" + Cursor + ")++];\n");
  return unit("LINK", parameters(), Body, entry());
}

/// A binary search for `k`, which ends in a new leaf or in `node` itself.
std::string PathBuilder::searchBody(const Exit &Left, const Exit &Right) {
  bool IsUnique = Nodes.Owner == Ownership::Unique;
  return spellExits(Dice, "LINK",
                    {ifNull(Dice, "node", baseCase(Nodes.make("k"))),
                     {"k < node->key", "k >= node->key", Left},
                     {"k > node->key", "k <= node->key", Right}},
                    {"", "node", IsUnique});
}

Exit PathBuilder::copiedStep(size_t Side) {
  Names Children = {"node->" + Nodes.Links[0], "node->" + Nodes.Links[1]};
  std::string Call =
      fill("SELF($0, $1)", {Children[Side], hasEffects() ? argument() : "k"});
  if (mayNest() && Dice.chance(70)) {
    Children[Side] = Call;
    return {asideFirst(), Nodes.make(Key, Children)};
  }
  Children[Side] = Nodes.moved("part");
  return {fill("$0LINK part = $1;\n$2$3$4",
               {aside(Moment::Before), Call, inspect("part"),
                aside(Moment::Between), aside(Moment::After)}),
          Nodes.make(Key, Children)};
}

std::string PathBuilder::copyPath() {
  if (Nodes.Owner == Ownership::Unique)
    Nodes.Owner = Ownership::Shared;
  Nodes.IsOrdered = true;
  HoldsNode = Nodes.owns();
  pickMiss({WritesParent, Relinks, ResultLogged, ResultDropped, ResultReused,
            LoggingNodes});
  Exit Left = copiedStep(0);
  std::string Body = searchBody(Left, copiedStep(1));
  return unit("LINK",
              HoldsNode ? Dice.word({"const LINK &node, ", "LINK node, "})
                        : "NODE *node, ",
              Body,
              grownRoot() + showing("SELF(root, round ? 500 : k)") +
                  "show_SELF(&*root);\n");
}

/// Replaces the link \p Field of `node` by the result for it.
Exit PathBuilder::insertedStep(const std::string &Field,
                               const std::string &Arguments) {
  bool IsUnique = Nodes.Owner == Ownership::Unique;
  std::string Link = "node->" + Field;
  return {
      fill("$0$1 = SELF($2, $3$4);\n$5$6$7",
           {aside(Moment::Before), Link, IsUnique ? Nodes.moved(Link) : Link,
            Arguments, hasEffects() ? argument() : "k", inspect(Link),
            aside(Moment::Between), aside(Moment::After)}),
      "node", Nodes.owns()};
}

std::string PathBuilder::insert() {
  Nodes.IsOrdered = true;
  HoldsNode = Nodes.owns();
  pickMiss({WritesParent, Relinks, ResultLogged, ResultDropped, ResultReused});
  Exit Left = insertedStep(Nodes.Links[0], "");
  std::string Body = searchBody(Left, insertedStep(Nodes.Links[1], ""));
  bool IsUnique = Nodes.Owner == Ownership::Unique;
  return unit("LINK", "LINK node, ", Body,
              fill("$0$1show_SELF($2);\n",
                   {grownRoot(),
                    attempted(fill("root = SELF($0, round ? 500 : k);\n",
                                   {IsUnique ? "std::move(root)" : "root"})),
                    Nodes.get("root")}));
}

/// Adds two words with a common start, each of `rest` letters.
std::string PathBuilder::trie() {
  HoldsNode = Nodes.owns();
  pickMiss({ResultLogged, ResultDropped, ResultReused, LoggingNodes});
  Exit Step = insertedStep("child[letter]", "rest - 1, ");
  Step.Statements.insert(
      0, fill("long letter = scatter(rest, rest < 4 ? k : 0) % $0;\n",
              {std::to_string(Nodes.Links.size())}));
  Exit End = baseCase("node");
  End.Statements += "node->key = k;\n";
  End.NeedsMove = Nodes.owns();
  std::string Body =
      fill("if (!node)\n  node = $0;\n$1",
           {Nodes.make("rest"),
            spellExits(Dice, "LINK", {{"rest == 0", "rest != 0", End}}, Step)});
  std::string Root =
      Nodes.Owner == Ownership::Unique ? "std::move(root)" : "root";
  return unit("LINK", "LINK node, long rest, ", Body,
              holder("root", "NIL") +
                  fill("$0show_SELF($1);\n",
                       {attempted(fill("root = SELF($0, n, k);\n"
                                       "root = SELF($0, n, seed);\n",
                                       {Root})),
                        Nodes.get("root")}));
}

std::string PathBuilder::filter() {
  pickMiss(
      {WritesParent, ResultLogged, ResultDropped, ResultReused, LoggingNodes});
  Child Next = children().front();
  std::vector<Branch> Branches = nullTest("NIL");
  Exit Step;
  if (mayNest() && Miss != Shadows && Dice.chance(50)) {
    Branches.push_back(
        {Key + " % 3 == 0", Key + " % 3 != 0", {"", call(Next)}});
    Step = {asideFirst(), Nodes.make(Key, {call(Next)})};
  } else {
    Step = {
        fill("$0LINK rest = $1;\n$2$3$4",
             {aside(Moment::Before), call(Next), inspect("rest"),
              aside(Moment::Between), aside(Moment::After)}),
        fill("$0 % 3 ? $1 : $2", {Key, Nodes.make(Key, {Nodes.moved("rest")}),
                                  Nodes.moved("rest")})};
  }
  std::string Body = spellExits(Dice, "LINK", Branches, Step);
  return unit("LINK", nodeParameter(), Body,
              grownRoot() + showing(callWith("root", "k")));
}

std::string PathBuilder::twoLists(const std::string &First,
                                  const std::string &Second) const {
  return fill(Unit.Lang.IsCxx ? "Lists_SELF{$0, $1}" : "(Lists_SELF){$0, $1}",
              {First, Second});
}

std::string PathBuilder::split() {
  pickMiss(
      {WritesParent, ResultLogged, ResultDropped, ResultReused, LoggingNodes});
  bool Binds = Unit.Lang.hasCxx(2017) && Dice.chance(50);
  std::string Low = Binds ? "low" : "rest.first";
  std::string High = Binds ? "high" : "rest.second";
  Exit Step{fill("$0$1 = $2;\n$3$4$5",
                 {aside(Moment::Before),
                  Binds ? "auto [low, high]" : "Lists_SELF rest",
                  call(children().front()), inspect(Low),
                  aside(Moment::Between), aside(Moment::After)})};
  Low = Nodes.moved(Low);
  High = Nodes.moved(High);
  // The second deals the nodes out in turn, so the two holes change places.
  if (Dice.chance(70))
    Step.Statements += fill("if ($0 < 10)\n  return $1;\n",
                            {Key, twoLists(Nodes.make(Key, {Low}), High)});
  else
    std::swap(Low, High);
  Step.Value = twoLists(Low, Nodes.make(Key, {High}));
  std::string Body =
      spellExits(Dice, "Lists_SELF", nullTest(twoLists("NIL", "NIL")), Step);
  std::string Show =
      fill("$0show_SELF($1);\nshow_SELF($2);\n",
           {holder("built", callWith("root", "k"), "Lists_SELF"),
            Nodes.get("built.first"), Nodes.get("built.second")});
  bool IsPair = Unit.Lang.IsCxx && Dice.chance(60);
  if (IsPair)
    Unit.Includes.insert("<utility>");
  return Nodes.expand(
             IsPair
                 ? "struct NODE;\nusing Lists_SELF = std::pair<LINK, LINK>;\n"
                 : fill("struct NODE;\ntypedef struct Lists_SELF {\n"
                        "  $0LINK first;\n  $0LINK second;\n} Lists_SELF;\n",
                        {Unit.Lang.IsCxx ? "" : "struct "})) +
         unit("Lists_SELF", nodeParameter(), Body,
              grownRoot() + attempted(Show));
}

/// A null result for a child that exists is a failure. It leaks the subtrees
/// that were finished before it.
std::string PathBuilder::checkedStore(const Child &Next) {
  std::string Link = "made->" + Next.Field;
  std::string GiveUp =
      fill("$0free(made);\nreturn NIL;\n",
           {Miss == ResultLogged ? "note(\"undo\", made->key);\n" : ""});
  std::string Store = Link + " = " + call(Next) + ";\n";
  if (GuardsCalls)
    return guarded(Next, Store + controlled("if (!" + Link + ")", GiveUp));
  return Store + controlled(fill("if ($0 && !$1)", {Next.Link, Link}), GiveUp);
}

std::string PathBuilder::checkedCopy() {
  Nodes.Owner = Ownership::Malloc;
  GuardsCalls = Dice.chance(60);
  TestsNull = !GuardsCalls;
  pickMiss({WritesParent, Relinks, ResultLogged, LoggingNodes});
  std::string Step = fill(
      "$0NODE *made = (NODE *)$1(sizeof *made);\nif (!made)\n  return NIL;\n"
      "made->key = node->key;\nmade->parent = NIL;\n$2",
      {aside(Moment::Before), Nodes.Logs ? "scarceMalloc" : "malloc",
       forEach(Nodes.Links, "made->$0 = NIL;\n")});
  for (auto [I, Next] : llvm::enumerate(children()))
    Step += fill("$0$1", {checkedStore(Next), I ? "" : aside(Moment::Between)});
  std::vector<Branch> Branches = nullTest("NIL");
  Branches.push_back({"node->key == k", "node->key != k", {"", "NIL"}});
  std::string Body =
      spellExits(Dice, "LINK", Branches, {Step + aside(Moment::After), "made"});
  return unit("LINK", nodeParameter(), Body,
              grownRoot() + showing("SELF(root, k)"));
}

std::string builderUnit(UnitContext &Unit) {
  using enum Layout;
  Random &Dice = Unit.Dice;
  auto Whole = [&](Input From, std::initializer_list<Layout> Forms,
                   std::initializer_list<unsigned> Arities) {
    Layout Form = Dice.pick(Forms);
    return WholeBuilder(Unit, Shape(Unit, Form, Dice.pick(Arities)), From)
        .write();
  };
  auto Path = [&](Layout Form, std::initializer_list<unsigned> Arities) {
    return PathBuilder(Unit, Shape(Unit, Form, Dice.pick(Arities)));
  };
  return Dice.choose({
      {6,
       [&] {
         return Whole(Input::Tree, {Named, Named, Array}, {1, 2, 2, 2, 3});
       }},
      {3, [&] { return Whole(Input::Tree, {Container}, {0}); }},
      {1, [&] { return Whole(Input::TwoTrees, {Named, Array}, {1, 2, 2}); }},
      {2,
       [&] { return Whole(Input::Tokens, {Named, Named, Array}, {2, 2, 3}); }},
      {2, [&] { return Whole(Input::Range, {Named, Named, Array}, {2}); }},
      {2, [&] { return Path(Named, {2}).copyPath(); }},
      {1, [&] { return Path(Named, {2}).insert(); }},
      {1, [&] { return Path(Array, {2, 3}).trie(); }},
      {1, [&] { return Path(Named, {1}).filter(); }},
      {2, [&] { return Path(Named, {1}).split(); }},
      {Unit.Lang.IsCxx ? 1U : 4U,
       [&] { return Path(Named, {1, 1, 2}).checkedCopy(); }},
  });
}

} // namespace unrecurse::fuzz
