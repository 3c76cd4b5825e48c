// Builds a forest of objects that own each other, and lets it end.

#include "Driver.h"
#include "OwnerClass.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {

static void includeHeaders(UnitContext &Unit, const OwnerClass &Class) {
  Unit.Includes.insert({"\"linked.h\"", "<memory>"});
  if (Class.Holder != Container::None)
    Unit.Includes.insert(Class.Holder == Container::Map    ? "<map>"
                         : Class.Holder == Container::List ? "<list>"
                                                           : "<vector>");
}

/// The newest root. A shared one may stay a root too, and get a second parent.
static std::string takeRoot(Random &Dice, const OwnerClass &Class) {
  if (Class.Owns == Ownership::Value)
    return "std::move(*roots[--count])";
  if (Class.Owns == Ownership::Shared && Dice.chance(25))
    return "i % 4 == 3 && i < 64 ? roots[count - 1] : "
           "std::move(roots[--count])";
  return "std::move(roots[--count])";
}

static Names adoptions(Random &Dice, const OwnerClass &Class) {
  Names All;
  if (Class.Holder == Container::None) {
    for (const std::string &Link : Class.Links)
      All.push_back("node->" + Link + " = " + takeRoot(Dice, Class));
    return All;
  }
  for (const char *Key : {"2", "0", "1"})
    All.push_back(fill(Class.Holder == Container::Map
                           ? "node->children.emplace($0, $1)"
                           : "node->children.push_back($1)",
                       {Key, takeRoot(Dice, Class)}));
  return All;
}

/// Uses the constructors that a declared destructor would take away or change.
static std::string useOfRoot(Random &Dice, const OwnerClass &Class) {
  bool Moves = Class.isMovable() && Dice.chance(60);
  if (!Moves && !Class.CopiesList)
    return "";
  std::string Use =
      fill("$0 second($1);\nnote(\"second\", second.id);\n",
           {Class.Name, Moves ? "std::move(*roots[0])" : "*roots[0]"});
  return "if (count > 0 && seed % 2 == 0) " + braced(Use) + "\n";
}

/// Shows that the nodes with other owners are still whole.
static std::string inspectKept(const OwnerClass &Class) {
  std::string Links =
      forEach(Class.Links, Class.Holder == Container::None
                               ? "note(\"link\", node->$0.use_count());\n"
                               : "note(\"links\", (long)node->$0.size());\n");
  return fill("for (auto &node : kept) $0\n",
              {braced("if (!node)\n  continue;\n"
                      "note(\"owners\", node.use_count());\n" +
                      Links + "node.reset();\n")});
}

static std::string entry(Random &Dice, const OwnerClass &Class) {
  bool Keeps = Class.Owns == Ownership::Shared && Dice.chance(75);
  std::string Create = fill("$0node($1);\n", {Class.pointer(), Class.create()});
  if (Keeps)
    Create += "if (scatter(i, seed) % 6 == 0)\n  kept[i % 3] = node;\n";
  std::string End = Class.Owns == Ownership::Raw ? "delete roots[--count];\n"
                                                 : "roots[--count].reset();\n";
  return fill("$0$1$2while (count > 0) $3\n$4",
              {Keeps ? Class.pointer() + "kept[3];\n" : "",
               growForest(Class.pointer(), Create, adoptions(Dice, Class),
                          "std::move(node)"),
               useOfRoot(Dice, Class), braced("note(\"root\", count);\n" + End),
               Keeps ? inspectKept(Class) : ""});
}

std::string destructorUnit(UnitContext &Unit) {
  if (!Unit.Lang.IsCxx)
    return freeingUnit(Unit);
  OwnerClass Class = OwnerClass::plan(Unit.Dice, "Owner_" + Unit.Name,
                                      !Unit.Lang.movesToCxx20());
  includeHeaders(Unit, Class);
  Unit.GoesDeep = true;
  return Class.definition() +
         driver(Unit, entry(Unit.Dice, Class), DeepRun, /*IsTemplate=*/false);
}

} // namespace unrecurse::fuzz
