// Parses a few lines of C++ in this process, for the unit tests of matchers/.
#ifndef UNRECURSE_TEST_SUPPORT_SNIPPET_H
#define UNRECURSE_TEST_SUPPORT_SNIPPET_H

#include "matchers/legality/Recursion.h"
#include <gtest/gtest.h>

namespace clang {
class ASTUnit;
} // namespace clang

namespace clang::unrecurse::test {

/// The constructor and the accessors throw if the code is not as they expect,
/// which fails the test.
class Snippet {
public:
  explicit Snippet(StringRef Code, const Settings &Wanted = {});
  ~Snippet();

  Unit &unit() { return *TheUnit; }

  /// The definition of the function \p Name, which need not be recursive.
  const Function &function(StringRef Name = "f");

  /// The first recursive group, which must have no obstacle.
  const Recursion &recursion();

private:
  std::unique_ptr<ASTUnit> AST;
  std::optional<Unit> TheUnit;
  std::deque<Function> Functions;
  std::optional<Recursion> Cycle;
};

/// A row of a table: some code, and what an analysis must say about it.
struct Row {
  const char *Name;
  const char *Code;
  const char *Expected;
};

inline void PrintTo(const Row &Each, std::ostream *Out) { *Out << Each.Name; }

using Table = testing::TestWithParam<Row>;

} // namespace clang::unrecurse::test

#endif
