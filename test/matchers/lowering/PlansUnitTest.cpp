// The plans that lowering and the passes produce, and the verifier of plans.
#include "matchers/passes/Passes.h"
#include "matchers/passes/Planning.h"
#include "test/support/Snippet.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse::test {
namespace {

/// The bodies of `use` and `~L` are not visible, so they may do anything.
constexpr StringRef Declarations = "struct T { T *left, *right; int v; }; "
                                   "struct L { ~L(); }; void use(int);\n";

/// A snippet with the finished plan of its recursive function.
struct Planned : Snippet {
  explicit Planned(StringRef Code, const Settings &Wanted = {})
      : Snippet(Declarations.str() + Code.str(), Wanted),
        P(planFrames(recursion().functions().front(), recursion(), Runner::Own,
                     /*Forced=*/false, Outcome)) {}

  Verdict Outcome;
  std::unique_ptr<Plan> P;
};

struct Spills : Table {};

TEST_P(Spills, AreTheVariablesLiveAcrossACall) {
  Planned Code(GetParam().Code);
  ASSERT_FALSE(Code.Outcome.refused());
  std::vector<std::string> Spilled;
  for (const Variable &V : Code.P->Vars)
    if (V.Spilled)
      Spilled.push_back(V.Hint);
  EXPECT_EQ(llvm::join(Spilled, " "), GetParam().Expected);
}

const Row Liveness[] = {
    {"UsedAfterTheCall",
     "void f(int n) { int a = n * 2, b = n; use(b); if (n) f(n - 1); use(a); }",
     "a"},
    {"UnchangedParameter",
     "void f(int n, int k) { if (n) f(n - 1, k); use(n + k); }", "n"},
    {"KilledByAnInitialization",
     "void f(int n) { while (n) { int a = n; use(a); f(a - 1); } }", "n"},
    {"AroundTheBackEdge", "void f(int n) { for (int i = 0; i < n; ++i) f(i); }",
     "n i"},
    {"ResultsShareAField",
     "int f(T *t) { if (t->v) return f(t->left) - f(t->right); return "
     "f(t->left) / f(t->right); }",
     "t left"},
    {"OperandThatTheCallChanges",
     "int g; int f(int n) { return n ? g - f(++g) : 0; }", "g"},
    {"OperandThatTheCallLeavesAlone",
     "int g; int f(int n) { return n ? g - f(n - 1) : 0; }", ""},
};
INSTANTIATE_TEST_SUITE_P(, Spills, testing::ValuesIn(Liveness),
                         testing::PrintToStringParamName());

struct PrintedPlans : Table {};

TEST_P(PrintedPlans, ReadAsExpected) {
  Planned Code(GetParam().Code);
  ASSERT_FALSE(Code.Outcome.refused());
  // Loops would be printed in place of the steps.
  Code.P->Loops.clear();
  EXPECT_EQ("\n" + printPlan(*Code.P), GetParam().Expected);
}

const Row Plans[] = {
    {"TailCallNeedsNoStep",
     "void f(T *t) { if (!t) return; f(t->left); use(t->v); f(t->right); }", R"(
  %t: parameter, value, spilled
  Enter:
    if `!t`
      then:
        return
    call f(`t->left`), resume at AfterLeft, live %t
  AfterLeft:
    source `use(t->v);`
    tail-call f(`t->right`)
)"},
    {"ShortCircuit", "int f(T *t) { if (t && f(t->left)) use(1); return 2; }",
     R"(
  %t: parameter, value
  %left: result, block-local
  Enter:
    if not `t`
      then:
        return `2`
    call f(`t->left`), resume at AfterLeft
  AfterLeft:
    receive %left
    if not %left
      then:
        return `2`
    source `use(1);`
    return `2`
)"},
    {"DestructorRunsAtTheEndOfItsScope",
     "void f(int n) { { L lock; f(n - 1); } use(0); }", R"(
  %n: parameter, value
  %lock: local, slot
  Enter:
    initialize %lock = `lock`
    call f(`n - 1`), resume at AfterCall
  AfterCall:
    destroy %lock
    source `use(0);`
    return
)"},
    {"RangeFor",
     "struct N { N *kids[2]; }; void f(N *n) { for (N *kid : n->kids) f(kid); "
     "}",
     R"(
  %n: parameter, value
  %it: iterator, value, spilled
  %end: end, value, spilled
  %kid: local, block-local
  Enter:
    initialize %it = begin %it
    initialize %end = end %end
    jump NextKid
  NextKid:
    if not more %it
      then:
        return
    initialize %kid = element %it
    call f(`kid`), resume at AfterKid, live %it, live %end
  AfterKid:
    advance %it
    jump NextKid
)"},
    {"Switch",
     "void f(int n) { switch (n) { case 1: case 2: f(0); use(n); } use(0); }",
     R"(
  %n: parameter, value, spilled
  Enter:
    switch `n`
      case `1`, case `2`:
        call f(`0`), resume at AfterCall, live %n
      default:
        jump AfterSwitch
  AfterCall:
    source `use(n);`
    jump AfterSwitch
  AfterSwitch:
    source `use(0);`
    return
)"},
};
INSTANTIATE_TEST_SUITE_P(, PrintedPlans, testing::ValuesIn(Plans),
                         testing::PrintToStringParamName());

struct ResumePoints : Table {};

TEST_P(ResumePoints, AreLeftAfterSimplifying) {
  Snippet Code(Declarations.str() + GetParam().Code);
  std::unique_ptr<Plan> P = planSimplified(Code.recursion());
  ASSERT_TRUE(P);
  EXPECT_EQ(std::to_string(P->resumePoints().size()), GetParam().Expected);
}

const Row Simplified[] = {
    {"Total", "int f(T *t) { return t ? f(t->left) + f(t->right) + 1 : 0; }",
     "1"},
    {"Difference", "int f(T *t) { return t ? f(t->left) / f(t->right) : 1; }",
     "2"},
    {"EarlyExit",
     "T *f(T *t) { if (!t || t->v) return t; if (T *x = f(t->left)) return x; "
     "return f(t->right); }",
     "1"},
    {"WorkThatIsSeen",
     "void f(T *t) { if (t) { f(t->left); f(t->right); use(t->v); } }", "2"},
    {"CasesOfAnEvaluator",
     "int f(const T *t) { switch (t->v) { case 1: return f(t->left) / "
     "f(t->right); case 2: return f(t->left) % f(t->right); } return 1; }",
     "2"},
};
INSTANTIATE_TEST_SUITE_P(, ResumePoints, testing::ValuesIn(Simplified),
                         testing::PrintToStringParamName());

struct Damage {
  const char *Name;
  /// \p Call is the first call, which ends the entry step.
  void (*Apply)(Plan &P, Op &Call);
  const char *Complaint;
};

void PrintTo(const Damage &Each, std::ostream *Out) { *Out << Each.Name; }

struct Verifier : testing::TestWithParam<Damage> {};

TEST_P(Verifier, RejectsABrokenPlan) {
  Planned Code(
      "int f(T *t) { if (!t) return 0; return f(t->left) - f(t->right); }");
  Plan &P = *Code.P;
  ASSERT_EQ(verifyPlan(P, PlanStage::StorageAssigned), "");
  GetParam().Apply(P, P.Steps.front().Ops.back());
  EXPECT_EQ(verifyPlan(P, PlanStage::StorageAssigned), GetParam().Complaint);
}

Step ForeignStep;
Variable ForeignVariable;

const Damage Damages[] = {
    {"ForeignTarget", [](Plan &, Op &Call) { Call.Next = &ForeignStep; },
     "a target is not in the plan in step Enter"},
    {"ForeignVariable",
     [](Plan &, Op &Call) { Call.Arguments[0] = Value::of(&ForeignVariable); },
     "a variable is not in the plan in step Enter"},
    {"MissingArgument", [](Plan &, Op &Call) { Call.Arguments.clear(); },
     "an operation lacks a field of its kind in step Enter"},
    {"MissingTerminator", [](Plan &P, Op &) { P.Steps.back().Ops.pop_back(); },
     "control falls off the end in step AfterRight"},
    {"CodeAfterATerminator",
     [](Plan &P, Op &) { P.Steps.front().Ops.push_back({Op::Kind::Return}); },
     "an operation follows a terminator in step Enter"},
    {"MissingReceive", [](Plan &, Op &Call) { Call.Next->Ops.pop_front(); },
     "a result is not received in step Enter"},
    {"UnreachableStep", [](Plan &P, Op &) { P.Steps.emplace_back(); },
     "a step is unreachable"},
    {"LiveButNotSpilled", [](Plan &P, Op &) { P.Vars[0].Spilled = false; },
     "a live variable is not spilled in step Enter"},
    {"SpilledAndBlockLocal", [](Plan &P, Op &) { P.Vars[0].BlockLocal = true; },
     "a block-local variable is spilled"},
};
INSTANTIATE_TEST_SUITE_P(, Verifier, testing::ValuesIn(Damages),
                         testing::PrintToStringParamName());

} // namespace
} // namespace clang::unrecurse::test
