#include "LinearFunction.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {

namespace {
struct NodeKind {
  const char *Pointer;
  /// Makes a node from a head $0 and a tail $1.
  const char *Make;
  /// Whether the head is evaluated before the tail.
  bool IsOrdered;
  bool Owns = false;
};
} // namespace

static NodeKind pickNodeKind(Context &C) {
  std::vector<NodeKind> Kinds = {{"Cell *", "cons($0, $1)", false},
                                 {"Cell *", "cons($0, $1)", false},
                                 {"Cell *", "consCounting($0, $1)", false}};
  if (C.Lang.IsCxx)
    Kinds.insert(
        Kinds.end(),
        {{"Cell *", "new Cell{$0, $1}", true},
         {"Cell *", "new Cell{$0, $1}", true},
         {"Node *", "new Node($0, $1)", false},
         {"Node *", "new Node{$0, $1}", true},
         {"Measured *", "new Measured($0, $1)", false},
         {"Summed *", "new Summed{$0, 0, $1}", true},
         {"Parcel *", "new Parcel{Item($0), $1}", true},
         {"Owned::Pointer ", "Owned::Pointer(new Owned{$0, $1})", true, true},
         {"std::unique_ptr<Owned> ", "own($0, $1)", false, true}});
  if (C.Lang.hasCxx(2014))
    Kinds.push_back({"std::unique_ptr<Owned> ",
                     "std::make_unique<Owned>($0, $1)", false, true});
  return C.Dice.pick(Kinds);
}

namespace {
class ListBuilder : public LinearFunction {
public:
  explicit ListBuilder(UnitContext &Unit)
      : LinearFunction(Unit), Kind(pickNodeKind(C)) {
    if (Kind.Owns)
      C.Includes.insert("\"owned.h\"");
  }

private:
  std::string node(const std::string &Tail) {
    return fill(Kind.Make, {Kind.IsOrdered ? ordered() : stable(), Tail});
  }

  std::string resultType() override { return Kind.Pointer; }

  std::string base() override {
    return C.Dice.chance(75) ? C.Lang.null() : node(C.Lang.null());
  }

  std::string step() override {
    return C.Dice.choose({{6, [&] { return node(recurse()); }},
                          {1, [&] { return node(node(recurse())); }},
                          {1, [&] { return recurse(); }}});
  }

  std::string stepInStatements() override {
    auto NodeFirst = [&] {
      return fill("$0cell = $1;\n$2cell->tail = $3;\n$4return cell;\n",
                  {Kind.Pointer, node(C.Lang.null()), disturbance(), recurse(),
                   disturbance()});
    };
    auto CallFirst = [&] {
      return fill("$0rest = $1;\n$2return $3;\n",
                  {Kind.Pointer, recurse(), disturbance(),
                   node(Kind.Owns ? "std::move(rest)" : "rest")});
    };
    auto FromTail = [&] {
      return fill("$0rest = $1;\n$2return $3;\n",
                  {Kind.Pointer, recurse(), disturbance(), nodeFromTail()});
    };
    return C.Dice.choose(
        {{3, NodeFirst},
         {2, CallFirst},
         {when(!Kind.Owns, holds("Summed") ? 20 : 3), FromTail}});
  }

  bool holds(llvm::StringRef Class) const {
    return llvm::StringRef(Kind.Pointer).starts_with(Class);
  }

  /// A node that depends on its finished tail, which is in `rest`.
  std::string nodeFromTail() {
    if (holds("Summed"))
      return fill("new Summed{$0, ($1) + (rest ? rest->sum : 0), rest}",
                  {ordered(), stable()});
    std::string Below =
        C.Dice.word({"rest ? rest->$0 : 0", "rest ? rest->$0 : 1",
                     "rest && rest->tail ? rest->tail->$0 : 0"});
    return fill(
        Kind.Make,
        {fill("mix($0, $1)",
              {stable(), fill(Below, {holds("Parcel") ? "head.id" : "head"})}),
         "rest"});
  }

  std::string show(const std::string &Call) override {
    bool IsMalloced = llvm::StringRef(Kind.Make).starts_with("cons");
    return fill(IsMalloced ? "showAndFree($0);\n" : "show($0);\n", {Call});
  }

  NodeKind Kind;
};
} // namespace

std::string listBuilderUnit(UnitContext &Unit) {
  return ListBuilder(Unit).write();
}

} // namespace unrecurse::fuzz
