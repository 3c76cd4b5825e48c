// A function that builds a tree with two or three children to a node, from
// another tree or from a number.

#include "Expressions.h"
#include "Links.h"
#include "Sketch.h"
#include "Text.h"
#include "Units.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::fuzz {
namespace {

enum class Maker : uint8_t {
  Aggregate,
  Constructor,
  /// A function that calls malloc.
  Helper
};

class TreeBuilder : public Sketch {
public:
  explicit TreeBuilder(UnitContext &Unit);
  std::string write();

private:
  std::string declarations();
  std::string shower() const;
  std::string make(const std::string &Key, const Names &Children) const;
  std::string leaf();
  Names sources();
  std::string recurse(const std::string &Source, Access Allowed);
  std::string inOneExpression();
  std::string childrenFirst();
  std::string freshNode();
  std::string nodeFirst();
  std::string afterChild(const std::string &Link);
  std::string function();

  std::string Type;
  Names Links;
  Maker How;
  bool CopiesTree;
  bool HasItem;
  /// The key is the last member and argument, not the first.
  bool KeyIsLast;
};

} // namespace

TreeBuilder::TreeBuilder(UnitContext &Unit)
    : Sketch(Unit, /*PurePercent=*/45), Type("Tree_" + Unit.Name),
      Links(linkNames(C.Dice.pick({2, 2, 3}))),
      How(C.Lang.IsCxx ? C.Dice.pick({Maker::Aggregate, Maker::Aggregate,
                                      Maker::Constructor, Maker::Helper})
                       : Maker::Helper),
      CopiesTree(C.Dice.chance(55)),
      HasItem(How == Maker::Aggregate && C.Dice.chance(20)),
      KeyIsLast(C.Dice.chance(20)) {
  C.Includes.insert("\"linked.h\"");
  // A number gives a tree that is either shallow or huge.
  Unit.GoesDeep = CopiesTree;
}

std::string TreeBuilder::declarations() {
  std::string Key = HasItem ? "Item key;\n" : "long key;\n";
  std::string Members = forEach(Links, "struct " + Type + " *$0;\n");
  Members = KeyIsLast ? Members + Key : Key + Members;
  std::string Parameters = forEach(Links, ", " + Type + " *$0_");
  Parameters = KeyIsLast ? Parameters.substr(2) + ", long key_"
                         : "long key_" + Parameters;
  // The second only looks as if it stored its arguments.
  std::string Stored =
      C.Dice.chance(80) ? "key_" : "right_ ? mix(key_, right_->key) : key_";
  if (How == Maker::Constructor) {
    std::string Linking = forEach(Links, ", $0($0_)");
    std::string Keying = "key(" + Stored + ")";
    Members +=
        fill("$0($1) : $2 {}\n", {Type, Parameters,
                                  KeyIsLast ? Linking.substr(2) + ", " + Keying
                                            : Keying + Linking});
  }
  std::string Text =
      fill("typedef struct $0 $1 $0;\n", {Type, braced(Members)});
  if (How != Maker::Helper)
    return Text;
  std::string Body =
      fill("$0 *made = ($0 *)malloc(sizeof *made);\nmade->key = $1;\n"
           "$2return made;\n",
           {Type, Stored, forEach(Links, "made->$0 = $0_;\n")});
  return Text + fill("$0 *make_$1($2) $3\n",
                     {Type, Unit.Name, Parameters, braced(Body)});
}

/// Traces and frees a tree without recursion.
std::string TreeBuilder::shower() const {
  std::string Visit = fill(
      "$0 *node = pending[--count];\nnote(\"node\", node ? node->$1 : -1);\n"
      "if (!node)\n  continue;\n$2$3;\n",
      {Type, HasItem ? "key.id" : "key",
       forEach(Links, "pending[count++] = node->$0;\n"),
       How == Maker::Helper ? "free(node)" : "delete node"});
  return fill("static void show_$0($1 *root) $2\n",
              {Unit.Name, Type,
               braced(fill("static $0 *pending[3 * DEEP];\npending[0] = root;\n"
                           "for (int count = 1; count > 0;) $1\n",
                           {Type, braced(Visit)}))});
}

std::string TreeBuilder::make(const std::string &Key,
                              const Names &Children) const {
  Names Arguments = Children;
  Arguments.insert(KeyIsLast ? Arguments.end() : Arguments.begin(),
                   HasItem ? "Item(" + Key + ")" : Key);
  return fill(How == Maker::Aggregate     ? "new $0{$2}"
              : How == Maker::Constructor ? "new $0($2)"
                                          : "make_$1($2)",
              {Type, Unit.Name, llvm::join(Arguments, ", ")});
}

std::string TreeBuilder::leaf() {
  return make(ordered(), Names(Links.size(), C.Lang.null()));
}

/// What each call recurses over. No node of the input is reached twice.
Names TreeBuilder::sources() {
  Names All;
  if (CopiesTree)
    for (const std::string &Link : Links)
      All.push_back("from->" + Link);
  else if (C.Dice.chance(50))
    All = {"n - 1", "n / 8", "n / 24"};
  else
    All = {"n / 2", "(n - 1) / 2", "n / 4"};
  All.resize(Links.size());
  return perhapsShuffled(C.Dice, All);
}

std::string TreeBuilder::recurse(const std::string &Source, Access Allowed) {
  return fill("$0($1, $2)",
              {Unit.Name, Source,
               C.Dice.chance(60) ? "k" : value(C, Allowed, 1).reduced()});
}

/// Only braces fix the order of the calls, so the others must be pure.
std::string TreeBuilder::inOneExpression() {
  Names Calls;
  for (const std::string &Source : sources())
    Calls.push_back(recurse(Source, C.widest()));
  return "return " + make(ordered(), Calls) + ";\n";
}

std::string TreeBuilder::childrenFirst() {
  std::string Text;
  Names Order = perhapsShuffled(C.Dice, Links);
  Names Sources = sources();
  for (size_t I = 0; I < Order.size(); ++I)
    Text +=
        fill("$0 *$1 = $2;\n$3",
             {Type, Order[I], recurse(Sources[I], C.widest()), disturbance()});
  std::string Key = ordered();
  if (C.Dice.chance(25))
    Key = fill("mix($0, $1 ? $1->$2 : 0)",
               {Key, C.Dice.pick(Links), HasItem ? "key.id" : "key"});
  return Text + "return " + make(Key, Links) + ";\n";
}

/// Declares `node`, whose links may not have been set yet.
std::string TreeBuilder::freshNode() {
  if (How == Maker::Constructor || HasItem || C.Dice.chance(40))
    return fill("$0 *node = $1;\n", {Type, leaf()});
  std::string Allocation = How == Maker::Helper
                               ? C.Dice.word({"($0 *)malloc(sizeof *node)",
                                              "($0 *)calloc(1, sizeof($0))"})
                               : C.Dice.word({"new $0", "new $0()"});
  return fill("$0 *node = $1;\nnode->key = $2;\n",
              {Type, fill(Allocation, {Type}), ordered()});
}

std::string TreeBuilder::afterChild(const std::string &Link) {
  if (C.Dice.chance(85))
    return disturbance();
  std::string Key = HasItem ? "key.id" : "key";
  return fill("if (node->$0)\n  node->$1 = mix(node->$1, node->$0->$1);\n",
              {Link, Key});
}

std::string TreeBuilder::nodeFirst() {
  std::string Text = freshNode();
  Names Order = perhapsShuffled(C.Dice, Links);
  Names Sources = sources();
  for (size_t I = 0; I < Order.size(); ++I)
    Text +=
        fill("node->$0 = $1;\n$2",
             {Order[I], recurse(Sources[I], C.widest()), afterChild(Order[I])});
  return Text + "return node;\n";
}

std::string TreeBuilder::function() {
  auto Base = [&] { return C.Dice.chance(80) ? C.Lang.null() : leaf(); };
  auto Step = [&] {
    bool Nests = Plan.IsPure || How == Maker::Aggregate;
    std::string Before = disturbance();
    return Before +
           C.Dice.choose({{when(Nests, 6), [&] { return inOneExpression(); }},
                          {2, [&] { return childrenFirst(); }},
                          {3, [&] { return nodeFirst(); }}});
  };
  Variable Extra = Variable::own("k");
  Variable Size = CopiesTree ? Variable::constant("from", "from->key")
                             : Variable::constant("n", "n");
  std::string Body = fill("(void)k;\nif ($0)\n  return $1;\n$2",
                          {CopiesTree ? "!from" : "n <= 0", with({Extra}, Base),
                           with({Extra, Size}, Step)});
  return fill("$0 *$1($2, long k) $3\n",
              {Type, Unit.Name, CopiesTree ? "const Tree *from" : "long n",
               braced(Body)});
}

std::string TreeBuilder::write() {
  std::string Input =
      CopiesTree ? fill("treeOf(n, seed, $0)", {std::to_string(Links.size())})
                 : "n";
  return fill("$0$1$2$3",
              {declarations(), function(), shower(),
               drive(fill("show_$0($0($1, seed));\n", {Unit.Name, Input}))});
}

std::string treeBuilderUnit(UnitContext &Unit) {
  return TreeBuilder(Unit).write();
}

} // namespace unrecurse::fuzz
