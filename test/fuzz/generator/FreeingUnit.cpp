// A function that frees a list or a tree, and sometimes does more than that.

#include "Links.h"
#include "Sketch.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {
namespace {

class Freer : public Sketch {
public:
  explicit Freer(UnitContext &Unit)
      : Sketch(Unit, /*PurePercent=*/55), Type("Node_" + Unit.Name),
        Links(linkNames(C.Dice.pick({1, 2, 2, 3}))),
        UsesNew(C.Lang.IsCxx && C.Dice.chance(70)),
        HasItem(UsesNew && C.Dice.chance(40)), HasBuffer(C.Dice.chance(30)) {
    C.Includes.insert("\"linked.h\"");
  }

  std::string write() {
    std::string Members =
        fill("$0 key;\n$1$2",
             {HasItem ? "Item" : "long", HasBuffer ? "char *buffer;\n" : "",
              forEach(Links, "struct " + Type + " *$0;\n")});
    return fill(
        "typedef struct $0 $1 $0;\nvoid $2($0 *node) $3\n$4",
        {Type, braced(Members), Unit.Name, braced(body()), drive(entry())});
  }

private:
  std::string key() const { return HasItem ? "key.id" : "key"; }
  std::string release() const {
    return UsesNew ? "delete node;\n" : "free(node);\n";
  }

  /// A disturbance, which may read the node or a link that is still valid.
  std::string aside(const std::string &Link) {
    if (!Plan.IsPure && !Link.empty() && C.Dice.chance(12))
      return fill("note(\"below\", node->$0 ? node->$0->$1 : -1);\n",
                  {Link, key()});
    return with({Variable::constant("node", "node->" + key())},
                [&] { return disturbance(); });
  }

  std::string recurse(const std::string &Link) {
    std::string Call = fill("$0(node->$1);\n", {Unit.Name, Link});
    return C.Dice.choose({
        {14, [&] { return Call; }},
        {3, [&] { return "if (node->" + Link + ")\n  " + Call; }},
        {2, [&] { return Call + "node->" + Link + " = NULL;\n"; }},
        // Some children are left to leak.
        {1, [&] { return "if (node->" + key() + " % 8 != 7)\n  " + Call; }},
    });
  }

  /// The node is freed after some of the calls, most often after all of them.
  std::string step() {
    Names Order = perhapsShuffled(C.Dice, Links);
    size_t Early =
        C.Dice.chance(70) ? Order.size() : C.Dice.below(Order.size());
    Names Late(Order.begin() + Early, Order.end());
    Order.resize(Early);
    std::string Buffer = HasBuffer ? "free(node->buffer);\n" : "";
    bool BufferFirst = C.Dice.chance(50);
    std::string Text = BufferFirst ? Buffer : "";
    for (const std::string &Link : Order)
      Text += fill("$0$1", {aside(Link), recurse(Link)});
    return Text + forEach(Late, Type + " *$0 = node->$0;\n") + aside("") +
           (BufferFirst ? "" : Buffer) + release() +
           forEach(Late, Unit.Name + "($0);\n");
  }

  std::string body() {
    std::string Step = step();
    return C.Dice.chance(30) ? "if (node) " + braced(Step) + "\n"
                             : "if (!node)\n  return;\n" + Step;
  }

  std::string entry() const {
    std::string Create =
        UsesNew
            ? fill("$0 *node = new $0{$1$2$3};\n",
                   {Type, HasItem ? "Item(i)" : "i",
                    HasBuffer ? ", nullptr" : "", forEach(Links, ", nullptr")})
            : fill("$0 *node = ($0 *)calloc(1, sizeof *node);\n"
                   "node->key = i;\n",
                   {Type});
    if (HasBuffer)
      Create += "node->buffer = (char *)malloc(3);\n";
    Names Adoptions;
    for (const std::string &Link : Links)
      Adoptions.push_back("node->" + Link + " = roots[--count]");
    return growForest(Type + " *", Create, Adoptions, "node") +
           fill("$0(NULL);\nwhile (count > 0)\n  $0(roots[--count]);\n",
                {Unit.Name});
  }

  std::string Type;
  Names Links;
  bool UsesNew;
  bool HasItem;
  /// Each node owns a block besides its children.
  bool HasBuffer;
};

} // namespace

std::string freeingUnit(UnitContext &Unit) { return Freer(Unit).write(); }

} // namespace unrecurse::fuzz
