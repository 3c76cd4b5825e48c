#include "test/bench/tool/Programs.h"
#include "llvm/Support/FormatVariadic.h"

namespace unrecurse::bench {

using llvm::formatv;

std::string heavyHeaders() {
  std::string Text;
  for (const char *Header :
       {"algorithm", "chrono", "filesystem", "functional", "future", "iostream",
        "map", "memory", "random", "ranges", "regex", "sstream", "string",
        "unordered_map", "variant", "vector"})
    Text += formatv("#include <{0}>\n", Header);
  return Text + R"(
std::map<std::string, int> tally(std::vector<std::string> words) {
  std::sort(words.begin(), words.end());
  std::map<std::string, int> counts;
  for (const std::string &word : words)
    if (std::regex_match(word, std::regex("[a-z]+")))
      ++counts[word];
  return counts;
}
)";
}

static constexpr char Node[] =
    "struct Node { int value; Node *left, *right; };\n";

static constexpr const char *Functions[] = {
    R"(
int gcd{0}(int a, int b) {{
  if (b == 0)
    return a;
  return gcd{0}(b, a % b);
}
)",
    R"(
int length{0}(const Node *node) {{
  if (!node)
    return 0;
  return 1 + length{0}(node->right);
}
)",
    R"(
Node *spine{0}(const Node *node) {{
  if (!node)
    return nullptr;
  return new Node{{node->value, nullptr, spine{0}(node->right)};
}
)",
    R"(
int height{0}(const Node *node) {{
  if (!node)
    return 0;
  int left = height{0}(node->left);
  int right = height{0}(node->right);
  return 1 + (left > right ? left : right);
}
)"};

std::string recursiveFunctions(int Count) {
  std::string Text = Node;
  for (int I = 0; I < Count; ++I)
    Text += formatv(Functions[I % std::size(Functions)], I);
  return Text;
}

static std::string withCallSites(const std::string &Name, int Count) {
  std::string Text = "int " + Name +
                     "(int n) {\n"
                     "  int total = 0;\n";
  for (int I = 1; I <= Count; ++I)
    Text += formatv("  if (n > {0})\n"
                    "    total = total / 2 + {1}(n - {0});\n",
                    I, Name);
  return Text + "  return total / 3;\n}\n";
}

std::string callSites(int Count) {
  std::string Text;
  for (int I = 0; I < 50; ++I)
    Text += withCallSites("sum" + std::to_string(I), Count);
  return Text;
}

} // namespace unrecurse::bench
