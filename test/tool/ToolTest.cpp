#include "test/tool/ToolTest.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

namespace unrecurse::test {

namespace json = llvm::json;

std::string tailCall(const std::string &Name) {
  return "inline int " + Name +
         "(int a, int b) {\n"
         "  if (b == 0)\n"
         "    return a;\n"
         "  return " +
         Name +
         "(b, a % b);\n"
         "}\n";
}

std::string treeWalk(const std::string &Name) {
  return "inline void " + Name +
         "(int n, void (*visit)(int)) {\n"
         "  if (n == 0)\n"
         "    return;\n"
         "  " +
         Name +
         "(n / 2, visit);\n"
         "  visit(n);\n"
         "  " +
         Name +
         "(n / 3, visit);\n"
         "  visit(-n);\n"
         "}\n";
}

std::string hopeless(const std::string &Name) {
  return "inline int " + Name + "(int n, ...) { return n ? " + Name +
         "(n - 1, n) / 2 : 0; }\n";
}

size_t occurrences(llvm::StringRef Part, llvm::StringRef Text) {
  return Text.count(Part);
}

static const json::Value *childOf(const json::Value &Parent,
                                  llvm::StringRef Step) {
  if (const json::Object *Fields = Parent.getAsObject())
    return Fields->get(Step);
  const json::Array *Items = Parent.getAsArray();
  size_t Index = 0;
  return Items && llvm::to_integer(Step, Index) && Index < Items->size()
             ? &(*Items)[Index]
             : nullptr;
}

std::string valueAt(llvm::StringRef Json, llvm::StringRef Path) {
  llvm::Expected<json::Value> Root = json::parse(Json);
  if (!Root)
    return "not JSON: " + toString(Root.takeError());
  const json::Value *Value = &*Root;
  for (llvm::StringRef Step : llvm::split(Path, '/'))
    if (Value = childOf(*Value, Step); !Value)
      return "missing";
  if (std::optional<llvm::StringRef> Text = Value->getAsString())
    return Text->str();
  return llvm::formatv("{0}", *Value);
}

void ToolTest::writeDatabase(const std::vector<std::string> &Files,
                             const std::string &Flags) const {
  json::Array Entries;
  for (const std::string &File : Files)
    Entries.push_back(
        json::Object{{"directory", path("build")},
                     {"file", "../" + File},
                     {"command", "g++ " + Flags + " -c ../" + File}});
  write("build/compile_commands.json",
        llvm::formatv("{0}", json::Value(std::move(Entries))).str());
}

std::string ToolTest::fixed(const std::string &Text,
                            std::vector<std::string> Options) {
  Scratch Apart;
  Apart.write("f.cpp", Text);
  Options.insert(Options.end(), {"--fix", "f.cpp", "--"});
  EXPECT_THAT(Apart.runTool(Options), exitsSaying(0, "rewritten"));
  return Apart.read("f.cpp");
}

void ToolTest::expectIterative(const std::string &File) const {
  EXPECT_THAT(
      run({"g++", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", File}),
      exitsWith(0));
  EXPECT_THAT(runTool({File, "--"}), exitsSaying(0, "no recursion"));
}

void ToolTest::commitAll() const {
  ASSERT_THAT(shell("git init -q; git add -A; git -c user.name=T -c "
                    "user.email=t@example.com "
                    "-c commit.gpgsign=false commit -qm change"),
              exitsWith(0));
}

} // namespace unrecurse::test
