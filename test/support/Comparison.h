// Rewrites a program that is built on probe.h, and runs it beside the original.
#ifndef UNRECURSE_TEST_SUPPORT_COMPARISON_H
#define UNRECURSE_TEST_SUPPORT_COMPARISON_H

#include "test/support/Findings.h"
#include "llvm/ADT/ArrayRef.h"
#include <map>

namespace unrecurse::test {

using Words = std::vector<std::string>;
using TextByName = std::map<std::string, std::string>;

class Comparison : private Scratch {
public:
  /// \p Main has the settings, and is one of \p Files.
  Comparison(Sample Main, TextByName Files);

  /// Fails the test wherever a rewrite behaves otherwise than the original.
  void check();

  Words Sizes;
  /// The size of the deep run, or "0" for none.
  std::string Depth;
  bool MayDecline = false;

  /// What check() found in each configuration.
  std::vector<std::vector<Finding>> Found;
  /// Whether the original overflowed the small stack.
  bool Overflows = false;

private:
  struct Configuration {
    Words Flags;
    /// The program that is built from the unchanged files with these flags.
    std::string Original;
  };

  void writeFiles(const TextByName &Texts) const;
  TextByName currentFiles() const;
  void appendSetting(Words &Command, llvm::StringRef Key) const;
  void appendSources(Words &Command) const;
  std::vector<Configuration> configurations() const;
  void build(const std::string &Program, Words Command,
             const Configuration &Config) const;
  void buildMetered(const std::string &Program,
                    const Configuration &Config) const;
  void buildOriginals(llvm::ArrayRef<Configuration> All) const;
  Outcome fix(const Configuration &Config) const;
  void expectPlain(const Outcome &Fix) const;
  bool rewrite(const Configuration &Config);
  Outcome execute(const std::string &Program, const std::string &Size,
                  const std::string &Stack = "8192") const;
  void expectHeapLimit(const Outcome &Before, const Outcome &After) const;
  void compareShallowRuns(const Configuration &Config) const;
  void compareDeepRuns(const Configuration &Config, bool IsLeft);
  void checkRewrite(const Configuration &Own,
                    llvm::ArrayRef<Configuration> All);

  const Sample Main;
  const TextByName Files;
};

} // namespace unrecurse::test

#endif
