// What the effect and use analyses say about small functions.
#include "test/support/Snippet.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse::test {
namespace {

std::string wordsFor(ArrayRef<std::pair<bool, std::string>> Facts) {
  std::vector<std::string> Words;
  for (const auto &[Holds, Word] : Facts)
    if (Holds)
      Words.push_back(Word);
  return llvm::join(Words, ", ");
}

/// Memory that is known only by its type appears as `*`.
std::string namesOf(const Places &All) {
  std::set<std::string> Names;
  for (const Place &Each : All)
    Names.insert(Each.Name ? Each.Name->getNameAsString() : "*");
  return llvm::join(Names, " ");
}

std::string describe(const Effects &Does) {
  if (Does.Opaque)
    return Does.MayThrow ? "anything, throws" : "anything";
  return wordsFor({{!Does.Reads.empty(), "reads " + namesOf(Does.Reads)},
                   {!Does.Writes.empty(), "writes " + namesOf(Does.Writes)},
                   {Does.Observable, "observable"},
                   {Does.Frees, "frees"},
                   {Does.MayThrow, "throws"}});
}

struct CallEffects : Table {};

TEST_P(CallEffects, AreSummarised) {
  Snippet Code(GetParam().Code);
  EXPECT_EQ(describe(Code.function().effectsOfCalling()), GetParam().Expected);
}

const Row Calls[] = {
    {"LocalsAreInvisible", "int f(int n) { int m = n; return ++m; }", ""},
    {"ReadOfAGlobal", "int g; int f() { return g; }", "reads g"},
    {"FieldsAreToldApart",
     "struct N { int a, b; }; void f(N *n) { n->a = n->b; }",
     "reads b, writes a"},
    {"WriteThroughAPointer", "void f(int *p) { *p = 1; }", "writes *"},
    {"UnevaluatedOperand", "int g; int f() { return sizeof(g++); }", ""},
    {"Throw", "void f() { throw 1; }", "throws"},
    {"VisibleCallee", "int g; void set() { g = 1; } void f() { set(); }",
     "writes g"},
    {"InvisibleCallee", "void other(); void f() { other(); }",
     "anything, throws"},
    {"InvisibleNoexceptCallee", "void other() noexcept; void f() { other(); }",
     "anything"},
    {"PureLibraryFunction",
     "extern \"C\" int abs(int); int f(int n) { return abs(n); }", ""},
    {"LibraryOutput",
     // The line markers make the declaration come from a system header.
     "# 1 \"stdio.h\" 1 3\n"
     "extern \"C\" int putchar(int);\n"
     "# 3 \"input.cc\" 2\n"
     "void f() { putchar('x'); }",
     "observable"},
};
INSTANTIATE_TEST_SUITE_P(, CallEffects, testing::ValuesIn(Calls),
                         testing::PrintToStringParamName());

struct Conflicts : Table {};

TEST_P(Conflicts, AreFoundInBothOrders) {
  Snippet Code(GetParam().Code);
  Effects A = Code.function("a").effectsOfCalling();
  Effects B = Code.function("b").effectsOfCalling();
  EXPECT_STREQ(A.conflictsWith(B) ? "conflict" : "commute",
               GetParam().Expected);
  EXPECT_EQ(A.conflictsWith(B), B.conflictsWith(A));
}

const Row Pairs[] = {
    {"TwoReads", "int g; int a() { return g; } int b() { return g; }",
     "commute"},
    {"WriteAndRead", "int g; void a() { g = 1; } int b() { return g; }",
     "conflict"},
    {"DifferentGlobals", "int g, h; void a() { g = 1; } void b() { h = 1; }",
     "commute"},
    {"PointerMayAlias",
     "int g; void a(int *p) { *p = 1; } int b() { return g; }", "conflict"},
    {"ThrowAndWrite", "int g; void a() { throw 1; } void b() { g = 1; }",
     "conflict"},
};
INSTANTIATE_TEST_SUITE_P(, Conflicts, testing::ValuesIn(Pairs),
                         testing::PrintToStringParamName());

struct Destruction : Table {};

TEST_P(Destruction, HasEffects) {
  Snippet Code(GetParam().Code + std::string(" void f(T &) {}"));
  QualType T =
      Code.function().decl()->getParamDecl(0)->getType()->getPointeeType();
  EffectAnalysis &Analysis = Code.unit().Effects;
  EXPECT_EQ((Analysis.hasPureDestructor(T) ? "pure: " : "impure: ") +
                describe(Analysis.ofDestroying(T)),
            GetParam().Expected);
}

const Row Types[] = {
    {"Trivial", "struct T { int n; };", "pure: "},
    {"EmptyBody", "struct T { ~T() {} };", "pure: "},
    {"WritesAGlobal", "int g; struct T { ~T() { g = 0; } };",
     "impure: writes g"},
    {"ThroughAMember",
     "int g; struct M { ~M() { g = 0; } }; struct T { M m[2]; };",
     "impure: writes g"},
    {"Invisible", "struct T { ~T(); };", "impure: anything"},
};
INSTANTIATE_TEST_SUITE_P(, Destruction, testing::ValuesIn(Types),
                         testing::PrintToStringParamName());

struct ParameterUses : Table {};

TEST_P(ParameterUses, AreFollowed) {
  Snippet Code(GetParam().Code);
  const Function &F = Code.function();
  Use Found = F.usesOf(F.decl()->getParamDecl(0));
  EXPECT_EQ(
      wordsFor({{Found.Modified, "modified"}, {Found.Escapes, "escapes"}}),
      GetParam().Expected);
}

const Row Uses[] = {
    {"Read", "int f(int n) { return n + 1; }", ""},
    {"Incremented", "void f(int n) { ++n; }", "modified"},
    {"CalleeOnlyReads",
     "int get(const int &r) { return r; } int f(int n) { return get(n); }", ""},
    {"CalleeWrites", "void set(int *p) { *p = 1; } void f(int n) { set(&n); }",
     "modified"},
    {"AddressIsStored", "int *g; void f(int n) { g = &n; }",
     "modified, escapes"},
    {"AddressReachesARecursiveCall",
     "void f(int n, int *p) { if (n) f(*p, &n); }", "modified, escapes"},
};
INSTANTIATE_TEST_SUITE_P(, ParameterUses, testing::ValuesIn(Uses),
                         testing::PrintToStringParamName());

} // namespace
} // namespace clang::unrecurse::test
