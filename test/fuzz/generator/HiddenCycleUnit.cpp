// Recursion that no direct call shows. The tool must report it, or remove it.

#include "Driver.h"
#include "Text.h"
#include "Units.h"

namespace unrecurse::fuzz {

namespace {
/// A way for `visit@` to have `again@` called with its `job`.
struct Detour {
  const char *Declarations;
  const char *Statements;
  const char *Header = nullptr;
};
} // namespace

constexpr char Comparator[] =
    "static int compare@(const void *a, const void *b) {\n"
    "  again@(*(Job@ *const *)a);\n  return !b;\n}\n";

static Detour pickDetour(UnitContext &Unit) {
  std::vector<Detour> All = {
      {Comparator, "Job@ *pair[2] = {&job, &job};\nqsort(pair, 2, sizeof "
                   "*pair, compare@);\n"},
      {Comparator, "Job@ *key = &job;\n"
                   "total += !bsearch(&key, &key, 1, sizeof key, compare@);\n"},
      {Comparator,
       "Job@ *key = &job;\nsize_t count = 1;\n"
       "total += !lfind(&key, &key, &count, sizeof key, compare@);\n",
       "<search.h>"},
      {"", "job.run = again@;\njob.run(&job);\n"},
      {"static void perform@(Job@ *job) { job->run(job); }\n",
       "job.run = again@;\nperform@(&job);\n"},
      {"static struct { void (*run)(Job@ *); } hooks@ = {again@};\n",
       "hooks@.run(&job);\n"},
      {"static void (*table@[2])(Job@ *) = {again@, again@};\n",
       "table@[n % 2](&job);\n"},
  };
  if (Unit.Lang.HasHeavyHeaders)
    All.insert(
        All.end(),
        {{"", "std::once_flag once;\nstd::call_once(once, again@, &job);\n",
          "<mutex>"},
         {"", "std::function<void(Job@ *)>{again@}(&job);\n", "<functional>"}});
  return Unit.Dice.pick(All);
}

static std::string throughPointer(UnitContext &Unit) {
  Detour Way = pickDetour(Unit);
  if (Way.Header)
    Unit.Includes.insert(Way.Header);
  // A library may call a comparator more than once.
  return fill(R"(typedef struct Job@ {
  long n, result;
  void (*run)(struct Job@ *);
} Job@;
long $0(long n);
static void again@(Job@ *job) {
  if (job->result < 0)
    job->result = $0(job->n);
}
$1long $0(long n) {
  if (n <= 0)
    return $2;
  Job@ job = {n - 1, -1, NULL};
$3  return mix(job.result, n);
}
$4)",
              {Unit.Name, Way.Declarations, Unit.Dice.number(0, 9),
               indent(Way.Statements),
               driver(Unit, "note(\"result\", " + Unit.Name + "(n) + seed);\n",
                      DeepRun, /*IsTemplate=*/false)});
}

/// A destructor with a loop, which may or may not keep the depth bounded.
static std::string destructorLoop(UnitContext &Unit) {
  Unit.Includes.insert("<memory>");
  std::string Loop = Unit.Dice.word({
      "while (next)\n  next = std::move(next->next);\n",
      "while (next) {\n  auto rest = std::move(next->next);\n"
      "  next.reset();\n}\n",
      "while (next)\n  next.reset();\n",
      "while (next && next->id % 64 != 0)\n  next = std::move(next->next);\n",
      "for (int i = 0; i < 3 && next; ++i)\n  next = std::move(next->next);\n",
      "while (other)\n  other = std::move(other->other);\n",
      "while (next) {\n  next->other = std::move(next->next);\n"
      "  next = nullptr;\n}\n",
      "auto rest = std::move(next);\nwhile (rest)\n"
      "  rest = std::move(rest->other);\n",
  });
  std::string Pointer = fill("std::$0_ptr<Node@>",
                             {Unit.Dice.word({"unique", "unique", "shared"})});
  bool HasOther = Loop.find("other") != std::string::npos;
  std::string Build =
      fill("$0 head;\nfor (long i = 0; i < n; ++i) {\n"
           "  $0 node(new Node@());\n  node->id = i;\n"
           "  node->next = std::move(head);\n  head = std::move(node);\n}\n"
           "note(\"head\", head ? head->id : seed);\n",
           {Pointer});
  return fill("struct Node@ $0;\n$1",
              {braced(fill("long id = 0;\n$0 next$1;\n~Node@() $2\n",
                           {Pointer, HasOther ? ", other" : "", braced(Loop)})),
               driver(Unit, Build, DeepRun, /*IsTemplate=*/false)});
}

std::string hiddenCycleUnit(UnitContext &Unit) {
  Unit.GoesDeep = true;
  std::string Text = Unit.Lang.IsCxx && Unit.Dice.chance(40)
                         ? destructorLoop(Unit)
                         : throughPointer(Unit);
  return replaced(Text, "@", "_" + Unit.Name);
}

} // namespace unrecurse::fuzz
