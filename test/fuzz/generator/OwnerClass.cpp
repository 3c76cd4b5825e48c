#include "OwnerClass.h"
#include "Text.h"

namespace unrecurse::fuzz {

static void planLinks(Random &Dice, OwnerClass &Class) {
  using enum Ownership;
  if (Dice.chance(65)) {
    Class.Links = linkNames(Dice.pick({1, 1, 2, 2, 3}));
    Class.Owns = Dice.pick({Unique, Unique, Shared, Raw});
    return;
  }
  Class.Links = {"children"};
  Class.Holder = Dice.pick(
      {Container::Vector, Container::Vector, Container::List, Container::Map});
  Class.Owns = Dice.pick({Unique, Unique, Unique, Shared, Shared, Raw, Value});
}

static std::string releases(Random &Dice, const OwnerClass &Class) {
  Names Order = perhapsShuffled(Dice, Class.Links);
  if (Class.Owns != Ownership::Raw)
    return Dice.chance(50) ? ""
                           : forEach(Order, Class.Holder == Container::None
                                                ? "$0.reset();\n"
                                                : "$0.clear();\n");
  if (Class.Holder == Container::None)
    return forEach(Order, Dice.word({"delete $0;\n", "delete $0;\n",
                                     "if ($0)\n  delete $0;\n",
                                     "delete $0;\n$0 = nullptr;\n"}));
  return fill("for (auto &child : children)\n  delete child$0;\n",
              {Class.Holder == Container::Map ? ".second" : ""});
}

/// A statement that has an effect, for the start of a destructor.
static std::string opening(Random &Dice, const OwnerClass &Class) {
  if (Dice.chance(80))
    return Dice.word({"note(\"in\", id);\n", "note(\"in\", id);\n",
                      "total = mix(total, id);\n", "Scope guard(id);\n"});
  return fill(Class.Holder == Container::None ? "note(\"leaf\", !$0);\n"
                                              : "note(\"leaf\", $0.empty());\n",
              {Class.Links.front()});
}

static void planEffects(Random &Dice, OwnerClass &Class) {
  // No loop keeps the order in which these end, so most of them are silent.
  bool IsHard =
      Class.Holder == Container::Map || Class.Owns == Ownership::Value ||
      (Class.Holder != Container::None && Class.Owns == Ownership::Raw);
  bool IsTraced = Dice.chance(IsHard ? 15 : 80);
  bool IsWritten = Class.Ends == Destructor::Written;
  bool Opens = IsTraced && IsWritten && Dice.chance(35);
  auto Member = [&](unsigned Percent) {
    if (!IsTraced || !Dice.chance(Opens ? 10 : Percent))
      return Dice.pick({Payload::None, Payload::Number});
    return Dice.pick(
        {Payload::Item, Payload::Item, Payload::Boxed, Payload::Scope});
  };
  Class.Front = Member(80);
  Class.Back = Member(Class.Holder == Container::None ? 35 : 8);
  if (!IsWritten)
    return;
  bool Closes = IsTraced && Dice.chance(Opens ? 10 : 40);
  Class.Statements =
      fill("$0$1$2", {Opens ? opening(Dice, Class) : "", releases(Dice, Class),
                      Closes ? "note(\"out\", id);\n" : ""});
}

static bool has(const OwnerClass &Class, Payload Kind) {
  return Class.Front == Kind || Class.Back == Kind;
}

OwnerClass OwnerClass::plan(Random &Dice, const std::string &Name,
                            bool MayBeAggregate) {
  using enum Destructor;
  OwnerClass Class{Name};
  planLinks(Dice, Class);
  Class.Ends =
      Class.Owns == Ownership::Raw ? Written
      : Class.Owns == Ownership::Value
          ? Implicit
          : Dice.pick({Implicit, Implicit, Defaulted, Written, Written});
  planEffects(Dice, Class);
  // A container of values has to move them.
  for (Payload *Member : {&Class.Front, &Class.Back})
    if (Class.Owns == Ownership::Value && *Member == Payload::Scope)
      *Member = Payload::Item;
  bool IsPinned = has(Class, Payload::Scope);
  Class.IsAggregate = !IsPinned && Dice.chance(35) && MayBeAggregate;
  Class.CopiesList = Class.Links == linkNames(1) && !Class.IsAggregate &&
                     !IsPinned && !has(Class, Payload::Boxed) &&
                     Dice.chance(40);
  return Class;
}

bool OwnerClass::isMovable() const {
  return Ends == Destructor::Implicit && !CopiesList &&
         !has(*this, Payload::Scope);
}

std::string OwnerClass::pointer() const {
  if (Owns == Ownership::Raw)
    return Name + " *";
  return fill("std::$0_ptr<$1> ",
              {Owns == Ownership::Shared ? "shared" : "unique", Name});
}

static std::string linkType(const OwnerClass &Class) {
  std::string Child =
      Class.Owns == Ownership::Value ? Class.Name : Class.pointer();
  if (Class.Holder == Container::None)
    return Child;
  return fill(Class.Holder == Container::Map    ? "std::map<long, $0> "
              : Class.Holder == Container::List ? "std::list<$0> "
                                                : "std::vector<$0> ",
              {llvm::StringRef(Child).rtrim().str()});
}

namespace {
struct Member {
  std::string Type;
  std::string Name;
  /// What stands between the parentheses of its initializer.
  std::string Value;
  bool IsLink = false;
};
} // namespace

static void addPayload(std::vector<Member> &Members, Payload Kind,
                       const std::string &Name, const std::string &Number) {
  if (Kind == Payload::Number)
    Members.push_back({"long ", Name, Number});
  else if (Kind == Payload::Boxed)
    Members.push_back(
        {"std::unique_ptr<Scope> ", Name, "new Scope(" + Number + ")"});
  else if (Kind != Payload::None)
    Members.push_back(
        {Kind == Payload::Item ? "Item " : "Scope ", Name, Number});
}

static std::vector<Member> membersOf(const OwnerClass &Class) {
  std::vector<Member> Members = {{"long ", "id", "i"}};
  addPayload(Members, Class.Front, "front", "100 + i");
  for (const std::string &Link : Class.Links)
    Members.push_back({linkType(Class), Link, "", /*IsLink=*/true});
  addPayload(Members, Class.Back, "back", "200 + i");
  return Members;
}

std::string OwnerClass::create() const {
  std::string Values;
  for (const Member &Each : membersOf(*this))
    Values += Each.IsLink
                  ? ", {}"
                  : fill(", $0($1)", {llvm::StringRef(Each.Type).rtrim().str(),
                                      Each.Value});
  return "new " + Name + (IsAggregate ? "{" + Values.substr(2) + "}" : "(i)");
}

std::string OwnerClass::definition() const {
  std::string Body;
  std::string Made;
  std::string Copied;
  for (const Member &Each : membersOf(*this)) {
    Body += Each.Type + Each.Name + ";\n";
    Made += fill(", $0($1)", {Each.Name, Each.Value});
    Copied += fill(Each.IsLink ? ", $0(other.$0 ? new $1(*other.$0) : nullptr)"
                               : ", $0(other.$0)",
                   {Each.Name, Name});
  }
  if (!IsAggregate)
    Body += fill("explicit $0(long i) : $1 {}\n", {Name, Made.substr(2)});
  if (CopiesList)
    Body += fill("$0(const $0 &other) : $1 {}\n", {Name, Copied.substr(2)});
  if (Ends != Destructor::Implicit)
    Body += fill("~$0() $1\n",
                 {Name, Ends == Destructor::Written ? braced(Statements)
                                                    : "= default;"});
  return fill("struct $0 $1;\n", {Name, braced(Body)});
}

} // namespace unrecurse::fuzz
