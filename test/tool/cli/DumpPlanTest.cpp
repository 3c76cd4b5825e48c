// Which plans --dump-plan prints, and how.
#include "test/tool/ToolTest.h"

namespace unrecurse::test {

using DumpPlan = ToolTest;

TEST_F(DumpPlan, PrintsThePlanAfterEachPassThatChangesIt) {
  write("f.cpp", "int f(int n) { return n ? f(n - 1) / n : 1; }\n");
  EXPECT_EQ(runTool({"--dump-plan", "f.cpp", "--"}).Err,
            R"(plan of 'f' after lower:
  %n: parameter, value
  %partial: result, value
  Enter:
    if `n`
      then:
        call f(`n - 1`), resume at AfterCall
      else:
        return `1`
  AfterCall:
    receive %partial
    return `%partial / n`

plan of 'f' after restructure:
  %n: parameter, value
  %partial: result, value
  Enter:
    if not `n`
      then:
        return `1`
    call f(`n - 1`), resume at AfterCall
  AfterCall:
    receive %partial
    return `%partial / n`

plan of 'f' after liveness:
  %n: parameter, value
  %partial: result, value
  Enter:
    if not `n`
      then:
        return `1`
    call f(`n - 1`), resume at AfterCall, live %n
  AfterCall:
    receive %partial
    return `%partial / n`

plan of 'f' after assign-storage:
  %n: parameter, value, spilled
  %partial: result, block-local
  Enter:
    if not `n`
      then:
        return `1`
    call f(`n - 1`), resume at AfterCall, live %n
  AfterCall:
    receive %partial
    return `%partial / n`

plan of 'f' after structure-loops:
  %n: parameter, value, spilled
  %partial: result, block-local
  loops:
    loop `n`
      body:
        pass f(`n - 1`), resume at AfterCall, live %n
    set-result `1`
    loop not no frames
      body:
        peek
        restore %n
        pop
        receive %partial
        set-result `%partial / n`
    exit

)");
}

TEST_F(DumpPlan, ChangesNothingElse) {
  write("f.cpp", treeWalk());
  Outcome Plain = runTool({"--diff", "f.cpp", "--"});
  Outcome Dumped = runTool({"--diff", "--dump-plan", "f.cpp", "--"});
  EXPECT_THAT(Plain.Err, Not(HasSubstr("plan of")));
  EXPECT_EQ(Dumped.Out, Plain.Out);
  EXPECT_EQ(occurrences("plan of 'walk' after lower", Dumped.Err), 1U);

  Outcome Fixed = runTool({"--fix", "--dump-plan", "f.cpp", "--"});
  EXPECT_EQ(Fixed.Err + Plain.Err, Dumped.Err);
  EXPECT_EQ(read("f.cpp"), fixed(treeWalk()));
}

TEST_F(DumpPlan, PrintsEachFunctionOnceAndInOrderWithManyJobs) {
  write("shared.h", treeWalk("shared"));
  for (std::string Name : {"a", "b", "c"})
    write(Name + ".cpp", "#include \"shared.h\"\n" + treeWalk(Name));
  auto Dump = [&](const std::string &Jobs) {
    return runTool({"--dump-plan", Jobs, "a.cpp", "b.cpp", "c.cpp", "--"}).Err;
  };
  std::string Parallel = Dump("-j3");
  EXPECT_EQ(occurrences("after lower", Parallel), 4U);
  EXPECT_EQ(Parallel, Dump("-j1"));
}

TEST_F(DumpPlan, PrintsThePlanOfThePreparedText) {
  write("f.cpp", "#define BOTH(n) f(n / 2); f(n / 3)\n"
                 "void f(int n) { if (n) { BOTH(n); } }\n");
  std::string Dump = runTool({"--dump-plan", "f.cpp", "--"}).Err;
  EXPECT_EQ(occurrences("after lower", Dump), 1U);
  EXPECT_THAT(Dump, HasSubstr("call f(`n / 2`)"));
}

TEST_F(DumpPlan, LeavesOutAnAbandonedPlan) {
  // A shared loop is planned for 'a', and given up at 'b'.
  write("f.cpp", "int b(int n);\n"
                 "int a(int n) { return n ? b(n - 1) : 1; }\n"
                 "int b(int n) { return a(n) / 2; }\n");
  std::string Dump = runTool({"--dump-plan", "f.cpp", "--"}).Err;
  EXPECT_EQ(occurrences("'a' after lower", Dump), 1U);
  EXPECT_EQ(occurrences("'b' after lower", Dump), 1U);
}

TEST_F(DumpPlan, LeavesOutAFunctionThatIsRefusedAfterLowering) {
  write("f.cpp",
        "void use(int);\n"
        "void f(int n) { [[deprecated]] int a = n; f(n - 1); use(a); }\n");
  Outcome Run = runTool({"--dump-plan", "f.cpp", "--"});
  EXPECT_THAT(Run.Out, HasSubstr("no frame can hold it"));
  EXPECT_EQ(Run.Err, "");
}

TEST_F(DumpPlan, LeavesOutACalleeThatIsPlannedForItsCaller) {
  write("f.cpp", R"(struct N { int v; N *next; };
N *append(const N *a, N *b) { return a ? new N{a->v, append(a->next, b)} : b; }
N *repeat(const N *a, int n) { return n ? append(a, repeat(a, n - 1)) : nullptr; }
)");
  std::string Dump = runTool({"--dump-plan", "f.cpp", "--"}).Err;
  EXPECT_EQ(occurrences("'append' after lower", Dump), 1U);
  EXPECT_EQ(occurrences("'repeat' after lower", Dump), 1U);
}

} // namespace unrecurse::test
