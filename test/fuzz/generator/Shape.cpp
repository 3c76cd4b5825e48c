#include "Shape.h"
#include "Text.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::fuzz {

static Ownership pickOwner(UnitContext &Unit, Layout Form, bool MayOwn) {
  using enum Ownership;
  if (!Unit.Lang.IsCxx)
    return Malloc;
  if (MayOwn && Form != Layout::Siblings && Unit.Dice.chance(45) &&
      !Unit.Lang.movesToCxx20())
    return Unit.Dice.pick({Unique, Unique, Shared});
  return Form != Layout::Container && Unit.Dice.chance(15) ? Malloc : New;
}

static Names linksOf(Random &Dice, Layout Form, unsigned Arity) {
  if (Form == Layout::Siblings ||
      (Form == Layout::Named && Arity == 2 && Dice.chance(15)))
    return {"first", "sibling"};
  if (Form == Layout::Named)
    return linkNames(Arity);
  Names Elements;
  for (unsigned I = 0; Form == Layout::Array && I < Arity; ++I)
    Elements.push_back("child[" + std::to_string(I) + "]");
  return Elements;
}

Shape::Shape(UnitContext &Unit, Layout Form, unsigned Arity, bool MayOwn)
    : Form(Form), Owner(pickOwner(Unit, Form, MayOwn)),
      Links(linksOf(Unit.Dice, Form, Arity)), Unit(Unit),
      UsesFactory(Unit.Dice.chance(60)) {
  Unit.Includes.insert("\"linked.h\"");
  if (owns())
    Unit.Includes.insert("<memory>");
  if (isContainer() && Unit.Lang.IsCxx)
    Unit.Includes.insert("<vector>");
}

std::string Shape::get(const std::string &Link) const {
  return owns() ? Link + ".get()" : Link;
}

std::string Shape::moved(const std::string &Link) const {
  return owns() ? "std::move(" + Link + ")" : Link;
}

std::string Shape::count(const std::string &Node) const {
  return Node + (Unit.Lang.IsCxx ? "children.size()" : "count");
}

std::string Shape::back(const std::string &Node) const {
  return fill(Unit.Lang.IsCxx ? "$0children.back()" : "$0children[$0count - 1]",
              {Node});
}

std::string Shape::append(const std::string &Pointer,
                          const std::string &Link) const {
  return fill(Unit.Lang.IsCxx ? "$0->children.push_back($1);\n"
                              : "append_SELF($0, $1);\n",
              {Pointer, Link});
}

std::string Shape::make(const std::string &Key, Names Children,
                        const std::string &Parent) const {
  Children.resize(Links.size(), "NIL");
  if (Owner == Ownership::Malloc)
    return fill("make_SELF($0$1, $2)",
                {Key, forEach(Children, ", $0"), Parent});
  std::string Object = fill(
      Form == Layout::Named || Form == Layout::Siblings
          ? "NODE{$0, $1, $2$3}"
          : "NODE{$0, {$1}, $2$3}",
      {Key, llvm::join(Children, ", "), Parent, IsWeighted ? ", 0, 0" : ""});
  if (!owns())
    return "new " + Object;
  // A traced destructor would also report the temporary.
  if (UsesFactory && !Logs && Owner == Ownership::Shared)
    return "std::make_shared<NODE>(" + Object + ")";
  if (UsesFactory && !Logs && Unit.Lang.hasCxx(2014))
    return "std::make_unique<NODE>(" + Object + ")";
  return "LINK(new " + Object + ")";
}

std::string Shape::blank() const {
  if (Owner == Ownership::Malloc)
    return Logs ? make("0") : "(NODE *)calloc(1, sizeof(NODE))";
  if (Owner == Ownership::Shared && UsesFactory)
    return "std::make_shared<NODE>()";
  if (Owner == Ownership::Unique && UsesFactory && Unit.Lang.hasCxx(2014))
    return "std::make_unique<NODE>()";
  return owns() ? "LINK(new NODE())" : "new NODE()";
}

bool Shape::makesInOrder() const {
  return Owner != Ownership::Malloc && (!Logs || Unit.Lang.hasCxx(2017));
}

std::string Shape::release() const {
  if (Owner != Ownership::Malloc)
    return "delete node;\n";
  return fill("$0$1free(node);\n",
              {Logs ? "note(\"gone\", node->key);\n" : "",
               isContainer() ? "free(node->children);\n" : ""});
}

std::string Shape::linkType() const {
  if (!owns())
    return "NODE *";
  return Owner == Ownership::Unique ? "std::unique_ptr<NODE> "
                                    : "std::shared_ptr<NODE> ";
}

std::string Shape::members() const {
  std::string Text = "long key;\n";
  if (isContainer())
    Text += Unit.Lang.IsCxx ? "std::vector<LINK> children;\n"
                            : "NODE **children;\nsize_t count;\n";
  else if (Form == Layout::Array)
    Text += fill("LINK child[$0];\n", {std::to_string(Links.size())});
  else
    Text += forEach(Links, "LINK $0;\n");
  Text += "NODE *parent;\n";
  if (IsWeighted)
    Text += "long weight, adopted;\n";
  if (!Logs || Owner == Ownership::Malloc)
    return Text;
  Text += "~NODE() { note(\"gone\", key); }\n";
  if (!LogsOperatorNew)
    return Text;
  return Text + R"(static void *operator new(size_t size) {
  note("new", 0);
  return malloc(size);
}
static void operator delete(void *block) { free(block); }
)";
}

std::string Shape::maker() const {
  if (Owner != Ownership::Malloc)
    return "";
  std::string Parameters;
  std::string Body = "NODE *made = (NODE *)calloc(1, sizeof *made);\n"
                     "made->key = key;\nmade->parent = parent;\n";
  for (auto [I, Link] : llvm::enumerate(Links)) {
    Parameters += fill(", NODE *link$0", {std::to_string(I)});
    Body += fill("made->$0 = link$1;\n", {Link, std::to_string(I)});
  }
  if (Logs)
    Body += "note(\"new\", key);\n";
  return fill("static NODE *make_SELF(long key$0, NODE *parent) $1\n",
              {Parameters, braced(Body + "return made;\n")});
}

std::string Shape::appender() const {
  if (!isContainer() || Unit.Lang.IsCxx)
    return "";
  return R"(static void append_SELF(NODE *to, NODE *link) {
  to->children = (NODE **)realloc(to->children, (to->count + 1) * sizeof link);
  to->children[to->count++] = link;
}
)";
}

/// Moves `at` down to a node that has room for a child, and gives it one.
std::string Shape::descent() const {
  std::string Leaf = make("key", {}, "at");
  if (isContainer())
    return fill("for (; (long)$0 > way % 3; way = scatter(way, 1))\n"
                "  at = $1;\n$2NODE *made = $3;\n",
                {count("at->"), get("at->children[(size_t)way % 3]"),
                 append("at", Leaf), get(back("at->"))});
  std::string Step =
      fill("LINK *slots[] = {$0};\nslot = slots[$1 % $2];\n"
           "if (!*slot)\n  break;\nat = &**slot;\n",
           {forEach(Links, "&at->$0, "),
            // No walk would reach a sibling of the root.
            Form == Layout::Siblings ? "(at->parent ? way : 0)" : "way",
            std::to_string(Links.size())});
  return fill("LINK *slot;\nfor (;; way = scatter(way, 1)) $0\n*slot = $1;\n"
              "NODE *made = &**slot;\n",
              {braced(Step), Leaf});
}

std::string Shape::attacher() const {
  std::string Body = descent();
  if (Form == Layout::Siblings)
    Body += "if (made == at->sibling)\n  made->parent = at->parent;\n";
  if (IsWeighted)
    Body += "if (at->adopted++ == 0) {\n  at->weight += HEAVY;\n"
            "  made->weight = -HEAVY;\n}\n";
  return fill("static NODE *attach_SELF(NODE *at, long key, long way) $0\n",
              {braced(Body + "return made;\n")});
}

/// A deep tree is a path with leaves on both sides, so that work is pending.
std::string Shape::grower() const {
  std::string Steer = IsOrdered
                          ? fill("    if (isPath(seed))\n"
                                 "      at->key = $0 == last ? 900 : 100;\n",
                                 {get("at->" + Links.front())})
                          : "";
  return fill(R"(LINK grow_SELF(long n, long seed, long odd) {
  LINK root = $0;
  NODE *last = &*root;
  for (long i = 1; i < n; ++i) {
    NODE *at = isPath(seed) ? last : &*root;
    long way = scatter(i, seed);
    if (isPath(seed) && i % 3 == 0)
      attach_SELF(at, i % 20, way + 1);
    last = attach_SELF(at, scatter(seed, i) % 20 + (i == odd), way);
    if (isPath(seed) && i % 3 == 1)
      attach_SELF(at, i % 20, way + 1);
$1  }
  return root;
}
)",
              {make("seed % 20"), Steer});
}

/// The queue is bounded, because shared subtrees are shown once for each path.
std::string Shape::shower() const {
  std::string Push = "if (count < 4 * DEEP)\n  queue[count++] = $0;\n";
  std::string Children =
      isContainer()
          ? fill("note(\"children\", (long)$0);\n"
                 "for (size_t i = 0; i < $0; ++i)\n$1",
                 {count("at->"), indent(fill(Push, {get("at->children[i]")}))})
          : forEach(Links, fill(Push, {get("at->$0")}));
  return fill(R"(void show_SELF(const NODE *root) {
  static const NODE *queue[4 * DEEP];
  queue[0] = root;
  for (long next = 0, count = 1; next < count; ++next) {
    const NODE *at = queue[next];
    note("node", at ? at->key : -1);
    if (!at)
      continue;
    note("parent", at->parent ? at->parent->key : -1);
$0  }
}
)",
              {indent(indent(Children))});
}

std::string Shape::declarations(const std::string &Method) const {
  return fill("$0struct NODE $1;\n$2$3$4$5$6",
              {Unit.Lang.IsCxx ? "" : "typedef struct NODE NODE;\n",
               braced(members() + Method), maker(), appender(), attacher(),
               grower(), shower()});
}

std::string Shape::expand(const std::string &Text) const {
  std::string Type = linkType();
  std::string Result = replaced(Text, "LINK ", Type);
  Result = replaced(Result, "LINK", llvm::StringRef(Type).rtrim());
  Result = replaced(Result, "NODE", "Node_SELF");
  Result = replaced(Result, "SELF", Unit.Name);
  return replaced(Result, "NIL", Unit.Lang.null());
}

} // namespace unrecurse::fuzz
