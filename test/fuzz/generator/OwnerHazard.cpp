// An owner that must live until the call has returned.

#include "Hazard.h"
#include "Text.h"

namespace unrecurse::fuzz {

namespace {
/// An object whose `get()` points at a number that it owns.
struct Owner {
  std::string Type;
  /// The arguments of its constructor.
  std::string Arguments;
  std::string Declarations = {};
  bool IsMovable = true;
};
} // namespace

/// What the end of an owner does. Each level adds one to `live@`.
static std::string ending(Random &Dice) {
  return Dice.word({"--live@;\n", "--live@;\n", "note(\"end\", live@--);\n",
                    "seen@ = mix(seen@, reached@);\n", "assert(reached@);\n",
                    "if (!reached@)\n  abort();\n"});
}

static Owner guard(Random &Dice) {
  bool IsMovable = Dice.chance(60);
  std::string Class =
      fill("long value;\nbool armed;\n"
           "explicit Guard@(long number) : value(number), armed(true) {}\n$0"
           "~Guard@() $1\nconst long *get() const { return &value; }\n",
           {IsMovable ? "Guard@(Guard@ &&from) noexcept\n"
                        "    : value(from.value), armed(from.armed) {\n"
                        "  from.armed = false;\n}\n"
                      : "Guard@(const Guard@ &) = delete;\n",
            braced("if (!armed)\n  return;\n" + ending(Dice))});
  std::string Text = "struct Guard@ " + braced(Class) + ";\n";
  if (Dice.chance(65))
    return {"Guard@", "n", Text, IsMovable};
  // The destructor that matters is one of a member or a base.
  return {"Outer@", "n",
          Text + Dice.word({"struct Outer@ : Guard@ {\n"
                            "  explicit Outer@(long v) : Guard@(v) {}\n};\n",
                            "struct Outer@ {\n  Guard@ inner;\n"
                            "  explicit Outer@(long v) : inner(v) {}\n"
                            "  const long *get() const { return inner.get(); }"
                            "\n};\n"}),
          IsMovable};
}

static Owner withDeleter(Random &Dice) {
  std::string Body = braced(ending(Dice) + "delete held;\n");
  std::string Function = "static void close@(long *held) " + Body + "\n";
  std::string Functor =
      "struct Close@ " +
      braced("void operator()(long *held) const " + Body + "\n") + ";\n";
  return Dice.pick<Owner>({
      {"std::unique_ptr<long, Close@>", "new long(n)", Functor},
      {"std::unique_ptr<long, void (*)(long *)>", "new long(n), close@",
       Function},
      {"std::shared_ptr<long>", "new long(n), close@", Function},
      {"std::shared_ptr<long>", "new long(n), Close@()", Functor},
      {"std::shared_ptr<long>", "new long(n), [](long *p) { close@(p); }",
       Function},
  });
}

static Owner withOperatorDelete(Random &Dice) {
  std::string Pooled =
      fill("static void *operator new(size_t bytes) { return malloc(bytes); }\n"
           "static void operator delete(void *memory) $0\n",
           {braced(ending(Dice) + "free(memory);\n")});
  std::string Pattern = Dice.word(
      {"struct Block@ {\n$0  long value;\n",
       "struct Pooled@ {\n$0};\nstruct Block@ : Pooled@ {\n  long value;\n"});
  return {fill("std::$0_ptr<Block@>", {Dice.word({"unique", "shared"})}),
          "new Block@(n)",
          fill(Pattern, {indent(Pooled)}) +
              "  explicit Block@(long number) : value(number) {}\n};\n"};
}

static Owner plainOwner(Random &Dice) {
  return Dice.pick<Owner>(
      {{"std::unique_ptr<long>", "new long(n)"},
       {"std::unique_ptr<long[]>", "new long[1]{n}"},
       {"std::shared_ptr<long>", "new long(n)"},
       {"std::shared_ptr<long>", "std::make_shared<long>(n)"}});
}

/// Makes \p Made a local, a parameter or a temporary.
static void place(Random &Dice, Hazard &H, const Owner &Made) {
  std::string Temporary = Made.Type + "(" + Made.Arguments + ")";
  H.Declarations += Made.Declarations;
  unsigned Place = Dice.below(10);
  if (Place < 6) {
    H.Before += fill("$0$1 owner($2);\n", {Dice.word({"", "", "const "}),
                                           Made.Type, Made.Arguments});
    return;
  }
  bool ByValue = Place < 8 && Made.IsMovable;
  H.Parameters.push_back(
      {ByValue ? Made.Type + " " : "const " + Made.Type + " &", "owner",
       Temporary, Temporary});
  H.IsolatesCall = true;
}

/// The end of the owner can be observed.
static Hazard observedEnd(Random &Dice) {
  Hazard H;
  H.Declarations = "static long live@, seen@, reached@;\n";
  H.Before = "++live@;\n";
  place(Dice, H,
        Dice.choose<Owner>({{4, [&] { return guard(Dice); }},
                            {4, [&] { return withDeleter(Dice); }},
                            {2, [&] { return withOperatorDelete(Dice); }}}));
  H.AtBase = "reached@ = 1;\n";
  H.Base = "mix(k, live@)";
  H.Setup = "live@ = seen@ = reached@ = 0;\n";
  H.Finish = "note(\"seen\", mix(live@, seen@));\n";
  return H;
}

/// The next level reads what the owner holds, through a raw pointer.
static Hazard rawPointer(Random &Dice) {
  Hazard H;
  Owner Made = plainOwner(Dice);
  H.Setup = "long first = seed;\n";
  if (Dice.chance(35)) {
    H.Declarations = "static const long *current@;\n";
    H.Before = fill("k = mix(k, *current@);\n$0 owner($1);\n"
                    "current@ = owner.get();\n",
                    {Made.Type, Made.Arguments});
    H.Base = "mix(k, *current@)";
    H.Setup += "current@ = &first;\n";
    H.Finish = "current@ = nullptr;\n";
    H.AllowsOneCall = true;
    return H;
  }
  H.Before = "k = mix(k, *raw);\n";
  H.Base = "mix(k, *raw)";
  std::string Next = Dice.word({"owner.get()", "next"});
  if (Dice.chance(20)) {
    Next = fill("$0($1).get()", {Made.Type, Made.Arguments});
  } else if (Dice.chance(30)) {
    H.Before += "long *next = new long(n);\n"
                "std::unique_ptr<long> owner(next);\n";
    Next = "next";
  } else {
    H.Before +=
        fill("$0 owner($1);\n$2",
             {Made.Type, Made.Arguments,
              Next == "next" ? "const long *next = owner.get();\n" : ""});
  }
  H.Parameters.push_back({"const long *", "raw", Next, "&first"});
  return H;
}

static Hazard keepAlive(Random &Dice) {
  Hazard H;
  H.Declarations =
      "static std::shared_ptr<long> registered@;\nstatic long *current@;\n";
  H.Before = Dice.word(
      {"std::shared_ptr<long> owner = registered@;\nregistered@.reset();\n",
       "auto owner = std::move(registered@);\n",
       "std::shared_ptr<long> owner;\nowner.swap(registered@);\n"});
  H.Before += "*current@ = mix(*current@, n);\n";
  H.Base = "mix(k, *current@)";
  H.Setup = "registered@ = std::make_shared<long>(seed);\n"
            "current@ = registered@.get();\n";
  H.Finish = "registered@.reset();\n";
  return H;
}

static Hazard weakCache(Random &Dice) {
  Hazard H;
  bool IsGlobal = Dice.chance(50);
  std::string Cache = IsGlobal ? "cache@" : "cache";
  std::string Read =
      fill(Dice.word({"$0.use_count()", "$0.expired()", "($0.lock() ? 5 : 1)"}),
           {Cache});
  H.Before = fill("k = mix(k, $0);\nauto owner = std::make_shared<long>(n);\n"
                  "$1 = owner;\n",
                  {Read, Cache});
  H.Base = "mix(k, " + Read + ")";
  H.Finish = Cache + ".reset();\n";
  if (IsGlobal) {
    H.Declarations = "static std::weak_ptr<long> cache@;\n";
    return H;
  }
  H.Setup = "std::weak_ptr<long> cache;\n";
  H.pass("std::weak_ptr<long> &", "cache", "cache");
  return H;
}

/// The owner of the next level points back at that of this one.
static Hazard backPointer(Random &Dice) {
  Hazard H;
  H.Declarations = "struct Level@ {\n  long value;\n  const Level@ *up;\n};\n";
  std::string Type =
      fill("std::$0_ptr<Level@>", {Dice.word({"unique", "shared"})});
  std::string Make = Type + "(new Level@{n, owner.get()})";
  H.Base = "mix(k, owner->up ? owner->up->value : 0)";
  H.Before = "k = " + H.Base + ";\n";
  if (Dice.chance(50)) {
    H.Before += "auto next = " + Make + ";\n";
    Make = "std::move(next)";
    H.AllowsOneCall = true;
  }
  H.Parameters.push_back(
      {Type + " ", "owner", Make, Type + "(new Level@{seed, nullptr})"});
  H.IsolatesCall = true;
  return H;
}

/// C has only automatic objects to own what an argument points at.
static Hazard automaticOwner(Random &Dice) {
  Hazard H;
  using Local = std::pair<const char *, const char *>;
  auto [Declaration, Address] = Dice.pick<Local>(
      {{"long owner[1] = {n};\n", "owner"},
       {"Pair owner = {k, n};\n", "&owner.second"},
       {"long owner = n;\n", "&owner"},
       {"Pair owner[2] = {{k, n}, {n, k}};\n", "&owner[n % 2].first"},
       {"long owner[2] = {k, n};\nconst long *next = owner;\n", "next + 1"},
       {"const long *next = (long[]){n, k};\n", "next + 1"},
       {"long owner = n;\nconst long *next = n % 2 ? &owner : raw;\n",
        "next"}});
  H.Before = std::string("k = mix(k, *raw);\n") + Declaration;
  H.Base = "mix(k, *raw)";
  H.Parameters.push_back({"const long *", "raw", Address, "&seed"});
  return H;
}

Hazard ownerHazard(UnitContext &Unit) {
  Random &Dice = Unit.Dice;
  if (!Unit.Lang.IsCxx)
    return automaticOwner(Dice);
  Unit.Includes.insert("<memory>");
  return Dice.choose<Hazard>({{7, [&] { return observedEnd(Dice); }},
                              {3, [&] { return rawPointer(Dice); }},
                              {1, [&] { return keepAlive(Dice); }},
                              {1, [&] { return weakCache(Dice); }},
                              {1, [&] { return backPointer(Dice); }}});
}

} // namespace unrecurse::fuzz
